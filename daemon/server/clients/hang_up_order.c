#include "server/clients/hang_up_order.h"

#include <poll.h>
#include <string.h>

static bool has_handle(struct client *client, const struct served_panel *panel, const char *name)
{
	list_for_each(struct handle, handle, &client->handles, link)
		if (handle->panel == panel &&
		    (!name || ((handle->draft.settings.flags & OLED_LAYER_KEPT) &&
		               (!*name || strcmp(handle->draft.name, name) == 0))))
			return true;
	return false;
}

/* Asks the socket, since the event loop may not have got to it yet. */
static bool has_hung_up(struct client *client)
{
	struct pollfd socket = {client->fd};

	if (!client->hung_up && poll(&socket, 1, 0) > 0) {
		client_hang_up(client);
		client_resume(client);
	}
	return client->hung_up;
}

/* A client waits only for those with an earlier place, so no two wait for each other. */
bool hold_behind_hung_up(struct client *client, const struct served_panel *panel, const char *name)
{
	uid_t uid = client->quota->uid;

	list_for_each(struct client, other, &client->set->list, link) {
		bool shares_layers =
			!name || other->quota->uid == uid || other->quota->uid == 0 || uid == 0;

		if (other != client && shares_layers && has_handle(other, panel, name) &&
		    has_hung_up(other) && (!client->place || other->place < client->place))
			client->behind = true;
	}
	if (client->behind && !client->place)
		client->place = ++client->set->last_place;
	else if (!client->behind && !client->hung_up)
		client->place = 0;
	return client->behind;
}

void release_behind_hung_up(struct client_set *set)
{
	list_for_each(struct client, client, &set->list, link) {
		if (client->behind) {
			client->behind = false;
			client_resume(client);
		}
	}
}
