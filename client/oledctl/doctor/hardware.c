#include <arpa/inet.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/parse.h"
#include "doctor/doctor.h"

#define CHIP_PREFIX "gpiochip"
#define OUR_CONSUMER "oledd:" /* and the panel's name, cut to the kernel's size */
#define I2C_FAST_HZ 400000
#define PI_CONFIG "/boot/firmware/config.txt"

struct line_search {
	const char *name;
	char chip[PATH_MAX]; /* a label or a path; empty for a search by name */
	int offset;
	int chips, matches;
	bool denied;
	char found_on[PATH_MAX];
	struct gpio_v2_line_info info;
};

static bool panel_works(const struct doctor *doctor, const char *name)
{
	for (int i = 0; i < doctor->panel_count; i++)
		if (strcmp(doctor->panels[i].name, name) == 0)
			return doctor->panels[i].state == OLED_PANEL_OK;
	return false;
}

/* The service runs as a user of its own, which reaches devices through their group. */
static void check_access(struct doctor *doctor, const char *panel, const char *path,
                         const struct stat *node)
{
	if (panel_works(doctor, panel) || (node->st_mode & 006) == 006 || node->st_uid != 0 ||
	    (node->st_gid != 0 && (node->st_mode & 060) == 060))
		return;
	doctor_say(doctor, VERDICT_NOTE, "%s: %s is root's alone, and the service is not root",
	           panel, path);
	doctor_fix("apply oledd's udev rules: sudo udevadm control --reload; sudo udevadm trigger");
}

/* The clock is fixed at boot, by the device tree. */
static void check_i2c_clock(struct doctor *doctor, const char *panel, const char *path)
{
	char real[PATH_MAX], property[PATH_MAX];
	uint32_t hertz = 0;
	int fd;

	snprintf(property, sizeof(property), "/sys/bus/i2c/devices/%s/of_node/clock-frequency",
	         basename(realpath(path, real) ? real : path));
	fd = open(property, O_RDONLY | O_CLOEXEC);
	if (fd >= 0) {
		hertz = read(fd, &hertz, sizeof(hertz)) == sizeof(hertz) ? ntohl(hertz) : 0;
		close(fd);
	}
	if (hertz >= I2C_FAST_HZ) {
		doctor_say(doctor, VERDICT_OK, "%s: the I2C clock is %u kHz", panel, hertz / 1000);
		return;
	}
	if (hertz)
		doctor_say(doctor, VERDICT_NOTE,
		           "%s: the I2C clock is %u kHz; the panel is faster at 400 kHz", panel,
		           hertz / 1000);
	else
		doctor_say(doctor, VERDICT_NOTE,
		           "%s: the system does not tell the I2C clock, which is often 100 kHz",
		           panel);
	doctor_fix("on a Raspberry Pi, add dtparam=i2c_arm_baudrate=400000 to " PI_CONFIG
	           " and reboot; elsewhere set the adapter's clock-frequency in the device tree");
}

static void suggest_nodes(const char *prefix)
{
	struct error list = {""};
	struct dirent **nodes = NULL;
	int count = scandir("/dev", &nodes, NULL, versionsort);

	for (int i = 0; i < count; i++) {
		if (strncmp(nodes[i]->d_name, prefix, strlen(prefix)) == 0)
			error_format(&list, "%s /dev/%s", list.message, nodes[i]->d_name);
		free(nodes[i]);
	}
	free(nodes);
	if (list.message[0])
		doctor_fix("or set 'device' to the one that is wired, out of%s", list.message);
}

void doctor_check_device(struct doctor *doctor, const char *panel, const char *path, bool i2c)
{
	struct stat node;

	if (stat(path, &node) < 0) {
		doctor_say(doctor, VERDICT_PROBLEM, "%s: %s: %m", panel, path);
		doctor_fix("enable %s: on a Raspberry Pi, add %s to " PI_CONFIG " and reboot; "
		           "elsewhere use a device tree overlay",
		           i2c ? "I2C" : "SPI", i2c ? "dtparam=i2c_arm=on" : "dtparam=spi=on");
		doctor_fix("if it is enabled, load its driver: sudo modprobe %s",
		           i2c ? "i2c-dev" : "spidev");
		suggest_nodes(i2c ? "i2c-" : "spidev");
	} else if (!S_ISCHR(node.st_mode)) {
		doctor_say(doctor, VERDICT_PROBLEM, "%s: %s is not a device", panel, path);
		doctor_fix("set 'device' to a node such as %s",
		           i2c ? "/dev/i2c-1" : "/dev/spidev0.0");
	} else {
		doctor_say(doctor, VERDICT_OK, "%s: %s is there", panel, path);
		check_access(doctor, panel, path, &node);
		if (i2c)
			check_i2c_clock(doctor, panel, path);
	}
}

static void search_chip(struct line_search *search, const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	struct gpiochip_info chip = {0};
	bool named;

	if (fd < 0) {
		search->denied |= errno == EACCES || errno == EPERM;
		return;
	}
	if (ioctl(fd, GPIO_GET_CHIPINFO_IOCTL, &chip) == 0)
		search->chips++;
	named = search->chip[0] &&
	        (strcmp(search->chip, chip.label) == 0 || strcmp(search->chip, chip.name) == 0 ||
	         strcmp(search->chip, path) == 0);
	for (uint32_t offset = 0; offset < chip.lines; offset++) {
		struct gpio_v2_line_info info = {.offset = offset};

		if (ioctl(fd, GPIO_V2_GET_LINEINFO_IOCTL, &info) < 0 ||
		    (named ? (int)offset != search->offset : strcmp(info.name, search->name) != 0))
			continue;
		search->matches++;
		search->info = info;
		snprintf(search->found_on, sizeof(search->found_on), "%s", path);
		break;
	}
	close(fd);
}

/* A Raspberry Pi 5 has a link from its header's old chip number, which would match twice. */
static void find_line(struct line_search *search)
{
	const char *colon = strrchr(search->name, ':');
	struct dirent *node;
	DIR *dev;

	if (colon && parse_int(colon + 1, 0, INT_MAX, &search->offset) == 0)
		snprintf(search->chip, sizeof(search->chip), "%.*s", (int)(colon - search->name),
		         search->name);
	if (search->chip[0] == '/') {
		search_chip(search, search->chip);
		return;
	}
	dev = opendir("/dev");
	while (dev && (node = readdir(dev))) {
		char path[PATH_MAX];

		snprintf(path, sizeof(path), "/dev/%s", node->d_name);
		if (node->d_type != DT_LNK &&
		    strncmp(node->d_name, CHIP_PREFIX, strlen(CHIP_PREFIX)) == 0)
			search_chip(search, path);
	}
	if (dev)
		closedir(dev);
}

static void judge_line(struct doctor *doctor, const char *panel, const char *what,
                       const struct line_search *search)
{
	const char *holder = search->info.consumer;
	char ours[GPIO_MAX_NAME_SIZE];
	struct stat node;

	snprintf(ours, sizeof(ours), OUR_CONSUMER "%s", panel);
	if (search->info.flags & GPIO_V2_LINE_FLAG_USED && strcmp(holder, ours) != 0) {
		doctor_say(doctor, VERDICT_PROBLEM, "%s is busy, held by '%s'", what,
		           *holder ? holder : "the kernel");
		doctor_fix("stop that program or remove that overlay, or wire another line");
		return;
	}
	doctor_say(doctor, VERDICT_OK, "%s is line %u of %s", what, search->info.offset,
	           search->found_on);
	if (stat(search->found_on, &node) == 0)
		check_access(doctor, panel, search->found_on, &node);
}

void doctor_check_line(struct doctor *doctor, const char *panel, const char *role, const char *name)
{
	struct line_search search = {.name = name};
	char what[ERROR_MESSAGE_SIZE];

	snprintf(what, sizeof(what), "%s: %s = %s", panel, role, name);
	find_line(&search);
	if (search.matches == 1) {
		judge_line(doctor, panel, what, &search);
	} else if (search.matches) {
		doctor_say(doctor, VERDICT_PROBLEM, "%s fits lines of %d chips", what,
		           search.matches);
		doctor_fix("write CHIP-LABEL:OFFSET; 'gpiodetect' lists the labels");
	} else if (search.denied && panel_works(doctor, panel)) {
		doctor_say(doctor, VERDICT_OK, "%s is in use by the daemon", what);
	} else if (search.denied) {
		doctor_say(doctor, VERDICT_NOTE, "%s: not checked, as you may not read GPIO chips",
		           what);
		doctor_fix("sudo oledctl doctor");
	} else if (!search.chips) {
		doctor_say(doctor, VERDICT_PROBLEM, "%s: no GPIO chip was found", what);
		doctor_fix(
			"'gpiodetect' lists the chips; if there is none, load the board's driver");
	} else {
		doctor_say(doctor, VERDICT_PROBLEM, "%s: there is no such GPIO line", what);
		doctor_fix("'gpioinfo' lists the lines; write a name such as GPIO24 (not the "
		           "header's pin number), or CHIP-LABEL:OFFSET");
	}
}
