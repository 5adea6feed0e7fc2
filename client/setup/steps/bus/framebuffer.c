/* A display that the kernel drives: chosen as such, or found where an SPI panel was expected. */

#include <errno.h>
#include <stdio.h>

#include "setup/host/devices.h"
#include "setup/steps/dialog.h"

static int ask_which(struct setup *setup, struct framebuffer_list *list)
{
	struct answer choices[FB_MAX];

	devices_list_framebuffers(list, NULL);
	if (list->count == 0)
		return error_set(
			setup->error, -ENODEV,
			"there is no framebuffer; load the display's driver or overlay first");
	/* The only one may well be HDMI. */
	if (setup->yes)
		return error_set(
			setup->error, -EINVAL,
			"--yes needs --device for a framebuffer; 'cat /proc/fb' lists them");
	for (int i = 0; i < list->count; i++)
		choices[i] = (struct answer){list->items[i].path, list->items[i].id};
	return ask_choice(setup, "Which is it?", choices, list->count, -1);
}

/* Returns 1 if the panel is to be the first of the list. */
static int offer_for_spi(struct setup *setup, struct framebuffer_list *list)
{
	const char *device = *setup->wired.bus.device ? setup->wired.bus.device : "/dev/spidev0.0";
	int r;

	devices_list_framebuffers(list, device);
	if (list->count == 0)
		return 0;
	say("There is no %s, because a kernel driver has a display there: %s (%s).", device,
	    list->items[0].path, list->items[0].id);
	r = ask_yes_no(setup, "Is that this panel?", true);
	for (int option = SETUP_DEVICE; r > 0 && option <= SETUP_BACKLIGHT; option++)
		setup->context->own[option].string = NULL; /* the wiring is the kernel's */
	return r;
}

int setup_choose_framebuffer(struct setup *setup)
{
	struct bus_settings *bus = &setup->wired.bus;
	struct framebuffer_list list = {0};
	int index = 0;

	if (bus->type != BUS_FRAMEBUFFER) {
		int r = bus->type == BUS_SPI ? offer_for_spi(setup, &list) : 0;

		if (r <= 0)
			return r;
	} else if (!*bus->device && (index = ask_which(setup, &list)) < 0) {
		return index;
	}
	if (list.count)
		snprintf(bus->device, sizeof(bus->device), "%s", list.items[index].name);
	bus->type = BUS_FRAMEBUFFER;
	setup->wired.model = &framebuffer_16;
	return 0;
}
