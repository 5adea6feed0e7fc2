/* Setup ends with the one thing that the user has to do next. */

#include <errno.h>
#include <stdio.h>

#include "oledctl/output/advice.h"
#include "setup/host/host.h"
#include "setup/host/panel_text.h"
#include "setup/host/pi_config.h"
#include "setup/steps/dialog.h"

#define CASE_REFRESH "5s"
#define RUN_AGAIN "run 'sudo oledctl setup' again"

static bool warn_of_case_service(const struct setup *setup)
{
	const char *advice, *command;

	if (!host_has_case_service(&setup->config.panel.bus, &advice, &command))
		return false;
	say("%s", advice);
	say_command("%s", command);
	return true;
}

/* Before the test card: the other service would spoil it. Even with its drawing stopped, it sets
 * the controller up and clears it as it starts, which at boot is after oledd. */
int setup_handle_case_service(struct setup *setup)
{
	const char *advice, *command;
	int r = 0;

	if (!host_has_case_service(&setup->config.panel.bus, &advice, &command))
		return 0;
	if (!panel_text_has(&setup->text, "panel", "refresh") &&
	    panel_text_set(&setup->text, "panel", "refresh", CASE_REFRESH) == 0) {
		say("The case's service clears the panel whenever it starts, so the panel file gets 'refresh = " CASE_REFRESH
		    "'.");
		r = setup_apply_text(setup);
	}
	if (r < 0 || setup->yes || !setup->connected || setup->bus_state != BUS_ON)
		return r;
	warn_of_case_service(setup);
	return wait_for_enter(setup,
	                      "Run that in another terminal, wait 15 seconds, and press Enter.");
}

/* It is a failure once there is a daemon, which then cannot reach the panel. */
static int say_bus_is_off(struct setup *setup)
{
	const struct bus_settings *bus = &setup->config.panel.bus;
	struct pi_config pi;

	say("Next: switch %s on, since %s is not there. Use the system's own tool, such as %s. "
	    "Then reboot, and " RUN_AGAIN ".",
	    bus->type == BUS_I2C ? "I2C" : "SPI", bus->device,
	    pi_config_read(&pi) ? "raspi-config or a line in config.txt"
	                        : "armbian-config, or a device tree overlay");
	return setup->connected
	               ? error_set(setup->error, -ENODEV, "the panel stays dark until then")
	               : 0;
}

int setup_say_what_is_next(struct setup *setup)
{
	struct error command = {"oledd --config"};

	putchar('\n');
	if (setup->file_only) {
		advice_add(&command, setup->folder);
		say("To use it: %s", command.message);
		return 0;
	}
	if (setup->bus_state == BUS_OFF)
		return say_bus_is_off(setup);
	if (setup->pages_running)
		say("The pages show %s, and give way to whatever else draws. 'oledctl clear' "
		    "brings them back.",
		    setup->bus_state == BUS_ON ? "now" : "after the reboot");
	if (setup->bus_state == BUS_ON_AFTER_REBOOT) {
		say("A reboot is needed to switch %s on: sudo reboot",
		    setup->reboot_purpose ?: "the bus");
		say("Then " RUN_AGAIN ", to check the picture.");
		return 0;
	}
	if (setup->reboot_for_clock)
		say("A reboot is needed for %s; the panel works until then.",
		    setup->reboot_for_clock);
	if (warn_of_case_service(setup))
		return 0;
	if (!setup->connected) {
		host_start_command(&command, setup->context->options.socket);
		say("Next: start the daemon, and have the system do that at boot:");
		say_command("%s", command.message);
		return 0;
	}
	advice_start_oledctl(&command, setup->context, setup->context->options.panel, false);
	if (setup->needs_login)
		say("You may draw from your next login, or after 'newgrp " SOCKET_GROUP "'.");
	say("Done. Try: %s text Hello", command.message);
	return 0;
}
