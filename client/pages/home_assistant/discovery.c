#include "pages/home_assistant/discovery.h"

#include <ctype.h>
#include <jansson.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <systemd/sd-id128.h>
#include <unistd.h>

#include "common/hash.h"
#include "protocol/keys.h"

/* Returns whether anything had to be replaced. */
static bool copy_plain(char id[ID_SIZE], const char *name)
{
	snprintf(id, ID_SIZE, "%.64s", name);
	for (char *c = id; *c; c++)
		if (!isascii(*c) || (!isalnum((unsigned char)*c) && *c != '-'))
			*c = '_';
	return strcmp(id, name) != 0;
}

static void append_hash(char id[ID_SIZE], uint64_t hash)
{
	snprintf(id + strlen(id), ID_SIZE - strlen(id), "-%06x", (unsigned)(hash >> 20 & 0xffffff));
}

/* Many boards are called raspberrypi, and copies of one card share a machine id, so it has both. */
void discovery_machine_id(char id[ID_SIZE])
{
	char host[HOST_NAME_MAX + 1] = "";
	sd_id128_t machine = {0};

	gethostname(host, HOST_NAME_MAX);
	sd_id128_get_machine(&machine);
	copy_plain(id, host);
	append_hash(id, hash_bytes(hash_text(1, host), &machine, sizeof(machine)));
}

void discovery_panel_id(char id[ID_SIZE], const char *panel)
{
	if (copy_plain(id, panel))
		append_hash(id, hash_text(1, panel));
}

/* A file's name need not be UTF-8, and such a page cannot be offered. */
static json_t *list_pages(const struct display *display)
{
	json_t *names = json_array();

	for (int i = 0; i < display->schedule.count; i++)
		if (discovery_offers(&display->views[i]) &&
		    display_find_page(display, display->views[i].page->name) == i)
			json_array_append_new(names, json_string(display->views[i].page->name));
	return names;
}

/* All of them, since 'oledctl press' needs no wiring. */
static json_t *list_events(void)
{
	json_t *events = json_array();

	for (int key = 0; key < KEY_COUNT; key++) {
		json_array_append_new(events, json_string(oled_key_name(key)));
		if (key_is_button(key))
			json_array_append_new(events,
			                      json_sprintf("%s" HOLD_SUFFIX, oled_key_name(key)));
	}
	return events;
}

char *discovery_describe(const struct display *display, const char *model, const char *machine_id,
                         const char *panel_id)
{
	const struct {
		const char *entity, *platform;
		bool has_state, has_command;
		json_t *rest;
	} parts[] = {
		{"light", "light", true, true,
	         json_pack("{sn ss s[s]}", "name", "schema", "json", "supported_color_modes",
	                   "brightness")},
		{"message", "notify", false, true, json_pack("{ss}", "name", "Message")},
		{"page", "select", true, true,
	         json_pack("{ss so}", "name", "Page", "options", list_pages(display))},
		{"key", "event", true, false,
	         json_pack("{ss ss so}", "name", "Keys", "device_class", "button", "event_types",
	                   list_events())},
	};
	char host[HOST_NAME_MAX + 1] = "", *text;
	json_t *components = json_object(), *whole;
	struct error name;

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		const char *entity = parts[i].entity;
		json_t *part = parts[i].rest;

		json_object_set_new(part, "platform", json_string(parts[i].platform));
		json_object_set_new(part, "unique_id",
		                    json_sprintf("oledd_%s_%s_%s", machine_id, panel_id, entity));
		if (parts[i].has_state)
			json_object_set_new(
				part, "state_topic",
				json_sprintf(PANEL_TOPIC, machine_id, panel_id, entity));
		if (parts[i].has_command)
			json_object_set_new(part, "command_topic",
			                    json_sprintf(PANEL_TOPIC COMMAND_SUFFIX, machine_id,
			                                 panel_id, entity));
		json_object_set_new(components, entity, part);
	}
	gethostname(host, HOST_NAME_MAX);
	error_format(&name, "%s %s", host, display->surface.panel);
	/* Any other key in the device or at the top would lose the whole message. */
	whole = json_pack("{s{s[o] ss ss ss} s{ss ss} s[{so} {so}] ss so}", "device", "identifiers",
	                  json_sprintf("oledd_%s_%s", machine_id, panel_id), "name", name.message,
	                  "model", model, "sw_version", OLEDD_VERSION, "origin", "name", "oledd",
	                  "sw_version", OLEDD_VERSION, "availability", "topic",
	                  json_sprintf(MACHINE_TOPIC, machine_id), "topic",
	                  json_sprintf(PANEL_TOPIC, machine_id, panel_id, "status"),
	                  "availability_mode", "all", "components", components);
	text = json_dumps(whole, JSON_COMPACT);
	json_decref(whole);
	return text;
}
