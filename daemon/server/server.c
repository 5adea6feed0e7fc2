#include "server/server.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/log.h"
#include "server/client.h"

int server_init(struct server *server, sd_event *event, int state_dir, struct error *error)
{
	int r;

	*server = (struct server){event, state_dir};
	list_init(&server->clients);
	list_init(&server->quotas);
	r = scheduler_init(&server->scheduler, event);
	if (r < 0)
		return error_set(error, r, "cannot set up the event loop: %s", strerror(-r));
	return text_engine_create(&server->text, error);
}

void server_finish(struct server *server)
{
	for (size_t i = 0; i < server->screen_count; i++)
		panel_stop(server->screens[i]->panel);
	list_for_each(struct client, client, &server->clients, link)
		client_destroy(client);
	for (size_t i = 0; i < server->screen_count; i++)
		screen_destroy(server->screens[i]);
	quota_free_all(&server->quotas);
	if (server->text)
		text_engine_destroy(server->text);
	scheduler_finish(&server->scheduler);
}

static void drop_screen(struct server *server, struct screen *screen)
{
	list_for_each(struct client, client, &server->clients, link)
		client_forget_screen(client, screen);
	screen_destroy(screen);
}

static int free_slot(struct screen *const screens[CONFIG_MAX_PANELS])
{
	bool used[CONFIG_MAX_PANELS] = {0};
	int slot = 0;

	for (int i = 0; i < CONFIG_MAX_PANELS; i++)
		if (screens[i])
			used[screens[i]->slot] = true;
	while (slot < CONFIG_MAX_PANELS - 1 && used[slot])
		slot++;
	return slot;
}

/* Sorts the screens that go on into `next`, in the order of `config`. Every device that is given
 * up is released here, before any is opened, since two panels may have swapped. */
static void release_old(struct server *server, const struct config *config, struct screen **next)
{
	for (size_t i = 0; i < server->screen_count; i++) {
		struct screen *screen = server->screens[i];
		size_t at = 0;

		while (at < config->count &&
		       strcmp(config->panels[at].panel.name, screen->config.panel.name) != 0)
			at++;
		if (at < config->count) {
			screen_prepare(screen, &config->panels[at]);
			next[at] = screen;
		} else {
			log_info("%s: removed", screen->config.panel.name);
			drop_screen(server, screen);
		}
	}
	server->screen_count = 0;
}

int server_configure(struct server *server, const struct config *config)
{
	struct screen *next[CONFIG_MAX_PANELS] = {0};
	int result = 0;

	release_old(server, config, next);
	for (size_t i = 0; i < config->count; i++) {
		const char *name = config->panels[i].panel.name;
		struct error error = {"out of memory"};
		int slot = next[i] ? next[i]->slot : free_slot(next), r = 0;

		if (!next[i])
			r = screen_create(&server->scheduler, name, server->state_dir,
			                  &server->quotas, &next[i]);
		if (next[i]) {
			next[i]->slot = slot;
			r = screen_configure(next[i], &config->panels[i], &error);
		}
		if (r == 0) {
			server->screens[server->screen_count++] = next[i];
			continue;
		}
		log_error("%s: cannot start: %s", name, error.message);
		if (next[i])
			drop_screen(server, next[i]);
		next[i] = NULL;
		result = r;
	}
	return result;
}

int server_find_screen(struct server *server, const char *name, struct screen **screen,
                       struct error *error)
{
	char known[ERROR_MESSAGE_SIZE / 2] = "";

	for (size_t i = 0; i < server->screen_count; i++) {
		*screen = server->screens[i];
		if (!*name || strcmp(name, (*screen)->config.panel.name) == 0)
			return 0;
	}
	for (size_t i = 0; i < server->screen_count; i++)
		snprintf(known + strlen(known), sizeof(known) - strlen(known), "%s%s",
		         i ? ", " : "", server->screens[i]->config.panel.name);
	*screen = NULL;
	return error_set(error, -ENODEV, "there is no panel '%s'; the panels are: %s", name,
	                 known[0] ? known : "none");
}
