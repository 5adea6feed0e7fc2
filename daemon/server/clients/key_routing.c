#include "server/clients/key_routing.h"

#include "common/clock.h"
#include "protocol/keys.h"

/* A client with this much unsent, beyond what its socket holds, gets no more presses. */
#define MAX_UNSENT_FOR_KEYS 32768

struct key_receiver {
	struct client *client; /* NULL for nobody */
	struct handle *handle;
};

/* Returns whether the key lit a dark panel. One that a client switched off stays dark. */
static bool wake(struct served_panel *panel)
{
	bool was_dark = panel->applied.power == OLED_POWER_OFF;

	panel->scene.activity = true;
	panel->night_from = clock_now() + panel->config.input.night_wake;
	served_panel_update(panel);
	return was_dark && panel->applied.power != OLED_POWER_OFF;
}

static struct key_receiver find_receiver(struct client_set *set, struct served_panel *panel)
{
	const struct layer *layer = scene_find_key_layer(&panel->scene);

	list_for_each(struct client, client, &set->list, link) {
		if (!layer || buffer_size(&client->out) > MAX_UNSENT_FOR_KEYS)
			continue;
		list_for_each(struct handle, handle, &client->handles, link)
			if (handle->panel == panel && draft_takes_keys(&handle->draft, layer))
				return (struct key_receiver){client, handle};
	}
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
	client_send_event(to.client, &(struct event){OLED_EVENT_KEY, to.handle->id, .key = key,
	                                             .action = action});
}

/* What a wired button or knob did. */
static void on_key(struct input *input, enum oled_key key, enum oled_action action)
{
	struct served_panel *panel = CONTAINER_OF(input, struct served_panel, input);
	struct client_set *set = input->data;
	struct key_receiver to = {0};

	if (action != OLED_ACTION_PRESS)
		to = find_holder(set, panel, key);
	else if (!wake(panel))
		to = find_receiver(set, panel);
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
	struct key_receiver to = wake(panel) ? (struct key_receiver){0} : find_receiver(set, panel);

	if (!to.client)
		return;
	send_key(to, key, OLED_ACTION_PRESS);
	if (key_is_button(key) && hold)
		send_key(to, key, OLED_ACTION_HOLD);
	if (key_is_button(key))
		send_key(to, key, OLED_ACTION_RELEASE);
}
