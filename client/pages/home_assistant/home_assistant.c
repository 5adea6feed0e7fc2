#include "pages/home_assistant/home_assistant.h"

#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "common/hash.h"
#include "common/log.h"
#include "pages/home_assistant/commands.h"
#include "pages/home_assistant/discovery.h"
#include "protocol/keys.h"

#define POLL_TIME USEC_PER_SEC /* the daemon tells nobody of a change of power or contrast */

/* What was last published on each of a panel's retained topics, as a hash; 0 for nothing. */
struct published {
	uint64_t discovery, status, light, page;
};

struct device {
	char panel[OLED_MAX_NAME + 1], id[ID_SIZE];
	struct published published;
	uint32_t down; /* a bit for each button whose event is still to come */
};

struct home_assistant {
	struct connection *connection;
	struct mqtt *mqtt;
	char id[ID_SIZE], status_topic[TOPIC_SIZE], command_topics[TOPIC_SIZE];
	char panel_status_topics[TOPIC_SIZE];
	struct mqtt_listener commands, births, panel_statuses;
	bool online;
	uint64_t poll_at, announce_at, published_status;
	struct log_once refusal;
	struct device devices[PAGES_MAX]; /* every panel that has had a display */
	size_t count;
};

/* NULL if there are too many. */
static struct device *device_for(struct home_assistant *bridge, const char *panel)
{
	struct device *device = bridge->devices;

	while (device < bridge->devices + bridge->count && strcmp(device->panel, panel) != 0)
		device++;
	if (device == bridge->devices + PAGES_MAX)
		return NULL;
	if (device == bridge->devices + bridge->count) {
		snprintf(device->panel, sizeof(device->panel), "%s", panel);
		discovery_panel_id(device->id, panel);
		bridge->count++;
	}
	return device;
}

/* NULL while its panel is out of reach. */
static struct display *display_of(struct home_assistant *bridge, const struct device *device)
{
	struct display *display = connection_find_display(bridge->connection, device->panel);

	return display && display->surface.layer ? display : NULL;
}

/* Retained, and only if it differs from `*last`. */
static void publish_change(struct home_assistant *bridge, const char *topic, const char *text,
                           uint64_t *last)
{
	uint64_t hash = hash_text(1, text) | 1;

	if (hash != *last)
		mqtt_publish(bridge->mqtt, topic, text, true);
	*last = hash;
}

static void publish_state(struct home_assistant *bridge, const struct device *device,
                          const char *entity, const char *text, uint64_t *last)
{
	char topic[TOPIC_SIZE];

	snprintf(topic, sizeof(topic), PANEL_TOPIC, bridge->id, device->id, entity);
	publish_change(bridge, topic, text, last);
}

static void poll_panel(struct home_assistant *bridge, struct device *device,
                       const struct display *display)
{
	struct oled_panel_info panel;
	bool there = display && oled_get_panel(display->surface.oled, device->panel, &panel) == 0;
	char *description =
		there && !device->published.discovery
			? discovery_describe(display, panel.model, bridge->id, device->id)
			: NULL;
	char topic[TOPIC_SIZE], light[80];

	if (description) {
		snprintf(topic, sizeof(topic), "homeassistant/device/oledd_%s_%s/config",
		         bridge->id, device->id);
		publish_change(bridge, topic, description, &device->published.discovery);
		free(description);
	}
	if (there) {
		/* Home Assistant ignores a brightness of 0. */
		snprintf(light, sizeof(light),
		         "{\"state\":\"%s\",\"color_mode\":\"brightness\",\"brightness\":%d}",
		         panel.power == OLED_POWER_OFF ? "OFF" : "ON", MAX(panel.contrast, 1));
		publish_state(bridge, device, "light", light, &device->published.light);
	}
	publish_state(bridge, device, "status",
	              there && panel.state != OLED_PANEL_FAULTY ? "online" : "offline",
	              &device->published.status);
}

/* The one whose turn it is, also under a pop-up. "None" is Home Assistant's word for unknown. */
static const char *current_page(const struct display *display)
{
	int index = display->schedule.current;

	return index != NO_PAGE && discovery_offers(&display->views[index])
	               ? display->views[index].page->name
	               : "None";
}

void home_assistant_announce(struct home_assistant *bridge)
{
	if (bridge)
		bridge->announce_at = 0;
}

void home_assistant_update(struct home_assistant *bridge, uint64_t now, uint64_t *next)
{
	bool announce = bridge && now >= bridge->announce_at, poll, any_display = false;

	if (!bridge || !bridge->online)
		return;
	poll = announce || now >= bridge->poll_at;
	for (size_t i = 0; i < bridge->connection->count; i++)
		device_for(bridge, bridge->connection->displays[i]->surface.panel);
	for (struct device *device = bridge->devices; device < bridge->devices + bridge->count;
	     device++) {
		const struct display *display = display_of(bridge, device);

		any_display |= display != NULL;
		if (announce || !display)
			device->published = (struct published){
				.status = announce ? 0 : device->published.status};
		if (poll || (display && !device->published.discovery))
			poll_panel(bridge, device, display);
		if (display)
			publish_state(bridge, device, "page", current_page(display),
			              &device->published.page);
	}
	if (announce) {
		bridge->published_status = 0;
		bridge->announce_at = CLOCK_NEVER;
	}
	publish_change(bridge, bridge->status_topic, any_display ? "online" : "offline",
	               &bridge->published_status);
	if (poll)
		bridge->poll_at = now + POLL_TIME;
	*next = MIN(*next, MIN(bridge->poll_at, bridge->announce_at));
}

/* A short press is told at its release, so that a long one is not both. */
void home_assistant_take_key(struct home_assistant *bridge, const struct display *display,
                             enum oled_key key, enum oled_action action)
{
	struct device *device =
		bridge && key < KEY_COUNT ? device_for(bridge, display->surface.panel) : NULL;
	bool pressed = action == OLED_ACTION_PRESS && !display->menus.showing, tell;
	char topic[TOPIC_SIZE], event[64];

	if (!device)
		return;
	tell = key_is_button(key) ? action != OLED_ACTION_PRESS && device->down & 1u << key
	                          : pressed;
	device->down = pressed ? device->down | 1u << key : device->down & ~(1u << key);
	if (!tell)
		return;
	snprintf(topic, sizeof(topic), PANEL_TOPIC, bridge->id, device->id, "key");
	snprintf(event, sizeof(event), "{\"event_type\":\"%s%s\"}", oled_key_name(key),
	         action == OLED_ACTION_HOLD ? HOLD_SUFFIX : "");
	mqtt_publish(bridge->mqtt, topic, event, false);
}

static void request_update(struct home_assistant *bridge)
{
	bridge->connection->context->changed(bridge->connection->context->data);
}

/* A retained command would be obeyed again at every start. */
static void on_command(void *data, const struct mqtt_message *message)
{
	struct home_assistant *bridge = data;
	char id[ID_SIZE], entity[16];
	struct error error;

	if (message->retained ||
	    sscanf(message->topic, "oledd/%*[^/]/%79[^/]/%15[^/]", id, entity) != 2)
		return;
	for (struct device *device = bridge->devices; device < bridge->devices + bridge->count;
	     device++) {
		struct display *display = display_of(bridge, device);

		if (!display || strcmp(device->id, id) != 0)
			continue;
		if (home_assistant_obey(display, entity, message, &error) < 0)
			log_once(&bridge->refusal, LOG_PACED, LOG_WARNING, "%s: %s", message->topic,
			         error.message);
		/* Also if nothing changed, as at night, so that its switch goes back. */
		device->published.light = bridge->poll_at = 0;
	}
	request_update(bridge);
}

/* The broker still holds "online" for the panels of earlier runs, which may be gone. */
static void on_panel_status(void *data, const struct mqtt_message *message)
{
	struct home_assistant *bridge = data;
	char id[ID_SIZE];

	if (!message->retained || strcmp(message->payload, "online") != 0 ||
	    sscanf(message->topic, "oledd/%*[^/]/%79[^/]", id) != 1)
		return;
	for (size_t i = 0; i < bridge->count; i++)
		if (strcmp(bridge->devices[i].id, id) == 0)
			return;
	mqtt_publish(bridge->mqtt, message->topic, "offline", true);
}

/* After a delay, as its manual asks, so that not every device answers at once. */
static void on_birth(void *data, const struct mqtt_message *message)
{
	struct home_assistant *bridge = data;
	uint64_t now = clock_now();

	if (message->retained || strcmp(message->payload, "online") != 0)
		return;
	bridge->announce_at =
		MIN(bridge->announce_at, now + hash_text(now, bridge->id) % USEC_PER_SEC);
	request_update(bridge);
}

static void on_state(void *data, bool subscribed)
{
	struct home_assistant *bridge = data;

	bridge->online = subscribed;
	bridge->announce_at = 0;
	request_update(bridge);
}

struct home_assistant *home_assistant_create(struct connection *connection)
{
	struct home_assistant *bridge = calloc(1, sizeof(*bridge));

	if (!bridge)
		return NULL;
	bridge->connection = connection;
	bridge->mqtt = sources_mqtt(connection->context->sources);
	discovery_machine_id(bridge->id);
	snprintf(bridge->status_topic, TOPIC_SIZE, MACHINE_TOPIC, bridge->id);
	snprintf(bridge->command_topics, TOPIC_SIZE, PANEL_TOPIC COMMAND_SUFFIX, bridge->id, "+",
	         "+");
	bridge->commands =
		(struct mqtt_listener){bridge->command_topics, on_command, on_state, bridge};
	bridge->births = (struct mqtt_listener){"homeassistant/status", on_birth, .data = bridge};
	snprintf(bridge->panel_status_topics, TOPIC_SIZE, PANEL_TOPIC, bridge->id, "+", "status");
	bridge->panel_statuses = (struct mqtt_listener){bridge->panel_status_topics,
	                                                on_panel_status, .data = bridge};
	if (mqtt_set_will(bridge->mqtt, bridge->status_topic) < 0) {
		free(bridge);
		return NULL;
	}
	mqtt_listen(bridge->mqtt, &bridge->panel_statuses);
	mqtt_listen(bridge->mqtt, &bridge->births);
	mqtt_listen(bridge->mqtt, &bridge->commands);
	return bridge;
}

/* Taking the will away says "offline". */
void home_assistant_destroy(struct home_assistant *bridge)
{
	if (!bridge)
		return;
	mqtt_unlisten(bridge->mqtt, &bridge->panel_statuses);
	mqtt_unlisten(bridge->mqtt, &bridge->commands);
	mqtt_unlisten(bridge->mqtt, &bridge->births);
	mqtt_set_will(bridge->mqtt, NULL);
	free(bridge);
}
