/* Cases whose maker's service draws on the panel, and runs the fan too. The kernel lets any number
 * of programs write to an I2C address, so nothing fails: the pictures mix. */

#include <glob.h>
#include <string.h>
#include <unistd.h>

#include "setup/host/host.h"
#include "setup/host/text_file.h"

/* The service saves all its settings as it starts, and has this one only in a case with a panel. */
static bool pironman_draws(void)
{
	glob_t files;
	bool draws;

	if (glob(HOST_PATH(
			 "/opt/pironman5/{,venv/lib/python3*/site-packages/pironman5/}config.json"),
	         GLOB_BRACE, NULL, &files) != 0)
		return false;
	/* The last is that of the newest version. */
	draws = text_file_matches(files.gl_pathv[files.gl_pathc - 1], "\"oled_enable\": *true");
	globfree(&files);
	return draws;
}

static bool argon_draws(void)
{
	return access(HOST_PATH("/etc/argon/argoneonoled.py"), F_OK) == 0 &&
	       !text_file_matches(HOST_PATH("/etc/argoneonoled.conf"),
	                          "^[[:space:]]*enabled=\"?N\"?[[:space:]]*$");
}

#define ADVICE(maker)                                                                              \
	maker "'s service draws on this panel too. To stop that and keep its fan control:"

static const struct case_service {
	const char *unit, *advice, *command;
	bool (*draws)(void);
} services[] = {
	{"pironman5.service", ADVICE("Pironman"),
         "sudo pironman5 -oe false; sudo systemctl restart pironman5", pironman_draws},
	{"argononed.service", ADVICE("Argon"),
         "echo enabled=N | sudo tee -a /etc/argoneonoled.conf; sudo systemctl restart argononed",
         argon_draws},
};

bool host_has_case_service(const struct bus_settings *bus, const char **advice,
                           const char **command)
{
	if (bus->type != BUS_I2C || strcmp(bus->device, "/dev/i2c-1") != 0)
		return false;
	for (const struct case_service *each = services; each < services + ARRAY_SIZE(services);
	     each++) {
		*advice = each->advice;
		*command = each->command;
		if (each->draws() && (host_run(NULL, "systemctl", "is-active", each->unit) == 0 ||
		                      host_run(NULL, "systemctl", "is-enabled", each->unit) == 0))
			return true;
	}
	return false;
}
