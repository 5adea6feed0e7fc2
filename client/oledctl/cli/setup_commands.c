#include "oledctl/cli/setup_commands.h"

#include <errno.h>
#include <unistd.h>

#include "bus/settings.h"
#include "common/program.h"

/* Replaces this process. `argv[0]` stays, so that ps still shows what the user typed. */
static void exec_setup_program(char *const *argv)
{
	char path[PATH_MAX];

	/* The build tree, an installed tree that may have been moved, then the install path. */
	if (find_near_program(path, "../setup/oled-setup") ||
	    find_near_program(path, "../" SETUP_PROGRAM))
		execv(path, argv);
	else
		execv(SETUP_PROGRAM_PATH, argv);
}

void explain_with_setup_program(const char *socket)
{
	exec_setup_program((char *[]){"oledctl", EXPLAIN_COMMAND, (char *)socket, NULL});
}

/* These commands have no operands, so the words are still as main() got them. */
static int run_in_setup_program(struct context *context)
{
	exec_setup_program(context->operands - 1);
	return error_set(&context->error, -ENOENT, "cannot run %s: %m; reinstall oledd",
	                 SETUP_PROGRAM_PATH);
}

const struct command command_boards = {
	.name = "boards",
	.options = OPT(JSON),
	.summary = "List the ready-made boards that a panel file can name",
	.run = run_in_setup_program,
	.connects_itself = true,
};

const struct command command_models = {
	.name = "models",
	.options = OPT(JSON),
	.summary = "List the modules that the daemon can drive",
	.run = run_in_setup_program,
	.connects_itself = true,
};

static const struct key doctor_options[] = {
	[DOCTOR_CONFIG] = OPTION("config", "PATH", "A panel file, or a folder of them (/etc/oledd)",
                                 &key_argument, PATH_LIMITS),
	[DOCTOR_REPORT] = FLAG("report", "Also print all that a bug report needs"),
	{0},
};

const struct command command_doctor = {
	.name = "doctor",
	.own_options = doctor_options,
	.summary = "Check the set-up, and say how to fix it",
	.details =
		"It checks the service, your group, the panel files, device nodes, GPIO lines,\n"
		"the I2C clock and fonts. It needs no daemon, and writes to no bus. The exit status\n"
		"is 1 if there is a problem.",
	.example = "sudo oledctl doctor --report >report.txt",
	.run = run_in_setup_program,
	.connects_itself = true,
};

static const struct choice buses[] = {
	{"i2c", BUS_I2C},
	{"spi", BUS_SPI},
	{"spi-3wire", BUS_SPI_3WIRE},
	{"framebuffer", BUS_FRAMEBUFFER},
	{"virtual", BUS_VIRTUAL},
	{0},
};

static const struct choice addresses[] = {
	{"0x3c", 0x3c}, {"0x3d", 0x3d}, {"3c", 0x3c, true}, {"3d", 0x3d, true}, {0},
};

static const struct choice turns[] = {{"0", 0}, {"90", 90}, {"180", 180}, {"270", 270}, {0}};

static const struct choice pages[] = {
	{"status", PAGES_STATUS},
	{"now-playing", PAGES_NOW_PLAYING},
	{"clock", PAGES_CLOCK},
	{"disks", PAGES_DISKS},
	{"network", PAGES_NETWORK},
	{"spectrum", PAGES_SPECTRUM},
	{"vu", PAGES_VU},
	{"none", PAGES_NONE},
	{0},
};

#define TEXT(size) &key_argument, .min = 1, .max = ((size)-1)

static const struct key setup_options[] = {
	[SETUP_BOARD] =
		OPTION("board", "NAME", "A ready-made board: see 'oledctl boards'", TEXT(64)),
	[SETUP_MODEL] = OPTION("model", "NAME", "A module, such as ssd1306-128x64", TEXT(64)),
	[SETUP_BUS] = OPTION("bus", "TYPE", "Its bus", &key_choice, .choices = buses),
	[SETUP_DEVICE] = OPTION("device", "PATH", "Such as /dev/i2c-1 or /dev/spidev0.0",
                                TEXT(BUS_PATH_SIZE)),
	[SETUP_ADDRESS] = OPTION("address", "N", "On I2C", &key_choice, .choices = addresses),
	[SETUP_DC] = OPTION("dc", "LINE", "The GPIO line of D/C (GPIO24)", TEXT(BUS_LINE_SIZE)),
	[SETUP_RESET] = OPTION("reset", "LINE", "That of reset, or none (GPIO25 on SPI)",
                               TEXT(BUS_LINE_SIZE)),
	[SETUP_BACKLIGHT] =
		OPTION("backlight", "LINE", "That of an LCD's backlight, or pwm:CHIP:CHANNEL",
                       TEXT(BUS_PATH_SIZE)),
	[SETUP_ROTATE] = OPTION("rotate", "DEGREES", "Clockwise", &key_choice, .choices = turns),
	[SETUP_YES] = FLAG("yes", "Ask nothing, and take the usual answers"),
	[SETUP_REPLACE] = FLAG("replace", "Replace a panel file that is in the way"),
	[SETUP_CONFIG] =
		OPTION("config", "DIR", "Write the panel file there, and touch nothing else",
                       &key_argument, PATH_LIMITS),
	[SETUP_PAGES] = OPTION("pages", "NAME", "The stock page", &key_choice, .choices = pages),
	{0},
};

const struct command command_setup = {
	.name = "setup",
	.own_options = setup_options,
	.summary = "Set up a panel that is wired, as root",
	.details =
		"It finds the panel or asks what it is, switches the bus on, writes the panel file,\n"
		"adds you to the group 'oled' and starts the service. Then it shows the test card,\n"
		"and corrects the file from what you see. Last, it starts a status page, or another\n"
		"stock page. --panel names the file.",
	.example = "sudo oledctl setup --model ssd1306-128x64 --bus i2c --yes",
	.run = run_in_setup_program,
	.connects_itself = true,
};
