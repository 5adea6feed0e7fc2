#include "pages/home_assistant/commands.h"

#include <errno.h>
#include <jansson.h>
#include <string.h>

#include "common/clock.h"
#include "common/utf8.h"
#include "pages/expression/text.h"
#include "pages/home_assistant/discovery.h"

#define MESSAGE_LAYER "home-assistant"
/* Above any page, but under the menu, which would go on acting on keys unseen. */
#define MESSAGE_Z (MENUS_Z - 1)
#define MESSAGE_SIZE 1024 /* more than any panel shows */
#define LEAST_MS 5000
#define MS_PER_BYTE 60
#define MOST_MS 30000

/* A faulty panel keeps the settings, and the connection reports its own loss. */
static int set_light(const struct surface *surface, const char *payload, struct error *error)
{
	json_t *command = json_loads(payload, 0, NULL);
	const char *state = json_string_value(json_object_get(command, "state"));
	const json_t *brightness = json_object_get(command, "brightness");
	double level = json_is_number(brightness) ? json_number_value(brightness) : -1;
	bool on = text_equal(state, "ON");
	bool valid = (on || text_equal(state, "OFF")) &&
	             (!brightness || (level >= 0 && level <= UINT8_MAX));

	json_decref(command);
	if (!valid)
		return error_set(
			error, -EINVAL,
			"the light takes {\"state\": \"ON\" or \"OFF\"}, and a \"brightness\" up to 255");
	if (level >= 0)
		oled_set_contrast(surface->oled, surface->panel, (int)(level + 0.5));
	oled_set_power(surface->oled, surface->panel, on ? OLED_POWER_ON : OLED_POWER_OFF);
	return 0;
}

/* A card like that of 'oledctl notify'. It is a kept layer, so that the daemon ends it. */
static int show_message(const struct surface *surface, const char *payload, struct error *error)
{
	int small = MIN(surface->width, surface->height) < 48, inset_x = small ? 4 : 6,
	    inset_y = small ? 2 : 4;
	struct oled_rect box = {inset_x, inset_y, MAX(surface->width - 2 * inset_x, 1),
	                        MAX(surface->height - 2 * inset_y, 1)};
	struct oled_text_style style = {
		.align = OLED_ALIGN_CENTER,
		.valign = OLED_VALIGN_MIDDLE,
		.flags = OLED_TEXT_WRAP | OLED_TEXT_ELLIPSIS | OLED_TEXT_FIT,
	};
	char text[MESSAGE_SIZE];
	struct oled_layer *layer;
	int r = oled_layer_create(surface->oled, surface->panel, MESSAGE_LAYER, NULL,
	                          OLED_LAYER_KEPT, &layer);

	if (r == 0) {
		text_clean(text, sizeof(text), payload);
		oled_layer_set_z(layer, MESSAGE_Z);
		oled_layer_set_hidden(layer, !*text);
		oled_layer_set_timeout(layer, MIN(LEAST_MS + MS_PER_BYTE * strlen(text), MOST_MS));
		oled_clear(layer, NULL, OLED_BLACK);
		oled_rectangle(layer, 0, 0, surface->width, surface->height, inset_x, 1,
		               OLED_WHITE);
		oled_text(layer, &box, text, &style, OLED_WHITE);
		r = oled_commit(layer, *text ? OLED_COMMIT_WAKE : 0);
		oled_layer_destroy(layer);
	}
	return r < 0 ? error_set(error, r, "%s", oled_error(surface->oled)) : 0;
}

static int select_page(struct display *display, const char *name, struct error *error)
{
	int index = display_find_page(display, name);

	if (index == NO_PAGE || !discovery_offers(&display->views[index]))
		return error_set(error, -EINVAL, "there is no page '%.60s' to select", name);
	schedule_show(&display->schedule, index, clock_now());
	display->must_wake = display->needs_redraw = true;
	return 0;
}

int home_assistant_obey(struct display *display, const char *entity,
                        const struct mqtt_message *message, struct error *error)
{
	if (strlen(message->payload) != message->size || !utf8_is_valid(message->payload))
		return error_set(error, -EINVAL, "it is not UTF-8 text");
	if (strcmp(entity, "light") == 0)
		return set_light(&display->surface, message->payload, error);
	if (strcmp(entity, "message") == 0)
		return show_message(&display->surface, message->payload, error);
	if (strcmp(entity, "page") == 0)
		return select_page(display, message->payload, error);
	return error_set(error, -EINVAL, "there is no such entity");
}
