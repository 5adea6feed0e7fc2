/* The text of a new panel file. */

#include <errno.h>
#include <stdio.h>

#include "model/boards.h"
#include "setup/host/panel_text.h"
#include "setup/steps/steps.h"

/* A key that is set takes the place of its example. */
#define PANEL_SECTION                                                                              \
	"# Written by 'oledctl setup'. Every key is described in oledd.conf(5).\n"                 \
	"# After a change, run: sudo systemctl reload oledd\n"                                     \
	"\n[panel]\n"                                                                              \
	"#rotate = 180\n"                                                                          \
	"#contrast = 128\n"
#define BUS_SECTION "\n[bus]\n"
#define BOARD_BUS_SECTION "\n# The board supplies the wiring; a key here overrides it.\n[bus]\n"
#define CARE_SECTION                                                                               \
	"\n# Against wear, above all of an OLED's pixels. Each is off unless it is set.\n[care]\n" \
	"#dim-after = 10min\n"                                                                     \
	"#sleep-after = 1h\n"                                                                      \
	"#shift-every = " SHIFT_EVERY "\n"

static int set_unless_empty(struct setup *setup, const char *section, const char *key,
                            const char *value)
{
	if (!value || !*value || panel_text_set(&setup->text, section, key, value) == 0)
		return 0;
	return error_set(setup->error, -EINVAL, "'%.60s' cannot be the value of %s", value, key);
}

int setup_compose_file(struct setup *setup)
{
	const struct wired_panel *wired = &setup->wired;
	const struct bus_settings *bus = &wired->bus;
	const struct option_value *rotate = &setup->context->own[SETUP_ROTATE];
	const char *dc = setup_option(setup, SETUP_DC), *reset = setup_option(setup, SETUP_RESET);
	bool by_kernel = bus->type == BUS_FRAMEBUFFER, board_wiring = wired->board && !by_kernel;
	char address[8] = "", degrees[8] = "";
	const char *const values[][3] = {
		{"panel", "board", wired->board ? wired->board->name : NULL},
		{"panel", "model", wired->board || by_kernel ? NULL : wired->model->name},
		{"bus", "type", board_wiring ? NULL : bus_type_name(bus->type)},
		{"bus", "device", board_wiring ? setup_option(setup, SETUP_DEVICE) : bus->device},
		{"bus", "dc", dc ? dc : bus->lines[BUS_LINE_DC]},
		{"bus", "reset", reset ? reset : bus->lines[BUS_LINE_RESET]},
		{"bus", "backlight", setup_option(setup, SETUP_BACKLIGHT) ?: bus->backlight},
		/* With --config no later step asks about pages, which show by default. */
		{"care", "shift-every",
	         setup->file_only && !model_is_lcd(wired->model) ? SHIFT_EVERY : NULL},
		{"bus", "address", address},
		{"panel", "rotate", degrees},
	};
	struct text_file *text = &setup->text;
	int r = text_file_splice(text, 0, text->size,
	                         board_wiring ? PANEL_SECTION BOARD_BUS_SECTION CARE_SECTION
	                                      : PANEL_SECTION BUS_SECTION CARE_SECTION);

	if (bus->address || (bus->type == BUS_I2C && !wired->board))
		snprintf(address, sizeof(address), "0x%02x", bus->address ? bus->address : 0x3c);
	if (rotate->given)
		snprintf(degrees, sizeof(degrees), "%d", rotate->number);
	for (size_t i = 0; r == 0 && i < ARRAY_SIZE(values); i++)
		r = set_unless_empty(setup, values[i][0], values[i][1], values[i][2]);
	if (r < 0 || panel_text_parse(text, NULL, NULL, &setup->config) == 0)
		return r;
	panel_text_parse(text, setup->path, NULL, &setup->config);
	return error_set(setup->error, -EINVAL, "no panel file was written, as noted above");
}
