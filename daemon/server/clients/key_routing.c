#include "server/clients/key_routing.h"

#include "common/clock.h"
#include "protocol/keys.h"

/* A client with this much unsent, beyond what its socket holds, gets no more presses. */
#define MAX_UNSENT_FOR_KEYS 32768

struct key_receiver {
	struct client *client; /* NULL for nobody */
	struct handle *handle;
};

/* Who gets a press. It wakes the panel, and does nothing else if that lights the screen. One that a
 * client switched off stays dark. */
static struct key_receiver route_press(struct client_set *set, struct served_panel *panel,
                                       enum oled_key key)
{
	bool was_dark = panel->applied.power == OLED_POWER_OFF;
	const char *name = panel->config.panel.name;
	const struct layer *layer;

	panel->scene.activity = true;
	panel->night_from = clock_now() + panel->config.input.night_wake;
	served_panel_update(panel);
	if (was_dark && panel->applied.power != OLED_POWER_OFF) {
		log_debug("%s: key %s only wakes the screen", name, key_name(key));
		return (struct key_receiver){0};
	}
	layer = scene_find_key_layer(&panel->scene);
	list_for_each(struct client, client, &set->list, link) {
		if (!layer || buffer_size(&client->out) > MAX_UNSENT_FOR_KEYS)
			continue;
		list_for_each(struct handle, handle, &client->handles, link)
			if (handle->panel == panel && draft_takes_keys(&handle->draft, layer))
				return (struct key_receiver){client, handle};
	}
	log_debug("%s: key %s is dropped: %s", name, key_name(key),
	          layer ? "its client does not read" : "no visible layer asks for keys");
	return (struct key_receiver){0};
}

static struct key_receiver find_holder(struct client_set *set, struct served_panel *panel,
                                       enum oled_key key)
{
	list_for_each(struct client, client, &set->list, link)
		list_for_each(struct handle, handle, &client->handles, link)
			if (handle->panel == panel && (handle->keys_down & 1u << key))
				return (struct key_receiver){client, handle};
	return (struct key_receiver){0};
}

static void send_key(struct key_receiver to, enum oled_key key, enum oled_action action)
{
	static const char *const actions[] = {"press", "hold", "release"};

	log_debug("%s: %s of key %s goes to client %u, layer %u",
	          to.handle->panel->config.panel.name, actions[action], key_name(key),
	          to.client->number, to.handle->id);
	client_send_event(to.client, &(struct event){OLED_EVENT_KEY, to.handle->id, .key = key,
	                                             .action = action});
}

/* What a wired button or knob did. */
static void on_key(struct input *input, enum oled_key key, enum oled_action action)
{
	struct served_panel *panel = CONTAINER_OF(input, struct served_panel, input);
	struct client_set *set = input->data;
	struct key_receiver to = action == OLED_ACTION_PRESS ? route_press(set, panel, key)
	                                                     : find_holder(set, panel, key);

	if (!to.client)
		return;
	if (action == OLED_ACTION_RELEASE)
		to.handle->keys_down &= ~(1u << key);
	else if (key_is_button(key))
		to.handle->keys_down |= 1u << key;
	send_key(to, key, action);
}

void key_routing_attach(struct client_set *set, struct served_panel *panel)
{
	panel->input.on_key = on_key;
	panel->input.data = set;
}

void key_routing_click(struct client_set *set, struct served_panel *panel, enum oled_key key,
                       bool hold)
{
	struct key_receiver to = route_press(set, panel, key);

	if (!to.client)
		return;
	send_key(to, key, OLED_ACTION_PRESS);
	if (key_is_button(key) && hold)
		send_key(to, key, OLED_ACTION_HOLD);
	if (key_is_button(key))
		send_key(to, key, OLED_ACTION_RELEASE);
}
