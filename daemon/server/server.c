#include "server/server.h"

#include <string.h>

#include "common/clock.h"
#include "common/log.h"
#include "output/console.h"
#include "output/handover.h"
#include "server/clients/key_routing.h"

int server_init(struct server *server, sd_event *event, int state_dir, struct error *error)
{
	int r;

	*server = (struct server){.disk.dir = state_dir};
	server->clients = (struct client_set){&server->scheduler, &server->panels, &server->quotas};
	list_init(&server->clients.list);
	list_init(&server->quotas);
	console_set_state_dir(state_dir);
	r = scheduler_init(&server->scheduler, event);
	if (r < 0)
		return error_set(error, r, "cannot set up the event loop: %s", strerror(-r));
	if (state_dir >= 0)
		r = job_thread_create(&server->scheduler, STORE_STALL_MS * USEC_PER_MSEC,
		                      &server->disk.thread, error);
	return r < 0 ? r : text_engine_create(&server->clients.text, error);
}

static void drop_panel(struct server *server, struct served_panel *panel)
{
	list_for_each(struct client, client, &server->clients.list, link)
		client_forget_panel(client, panel);
	served_panel_destroy(panel);
}

static void on_screen_changed(struct served_panel *panel)
{
	struct server *server = CONTAINER_OF(panel->scheduler, struct server, scheduler);
	struct panel_set *set = &server->panels;
	struct error error;
	size_t kept = 0;

	if (served_panel_configure(panel, &panel->config, &error) < 0) {
		log_error("%s: cannot start: %s", panel->config.panel.name, error.message);
		for (size_t i = 0; i < set->count; i++)
			if (set->at[i] != panel)
				set->at[kept++] = set->at[i];
		set->count = kept;
		drop_panel(server, panel);
	}
	list_for_each(struct client, client, &server->clients.list, link)
		client_report_resizes(client);
}

static int free_slot(struct served_panel *const panels[CONFIG_MAX_PANELS])
{
	bool used[CONFIG_MAX_PANELS] = {0};
	int slot = 0;

	for (int i = 0; i < CONFIG_MAX_PANELS; i++)
		if (panels[i])
			used[panels[i]->slot] = true;
	while (slot < CONFIG_MAX_PANELS - 1 && used[slot])
		slot++;
	return slot;
}

/* Sorts the panels that go on into `next`, in the order of `config`. Every device that is given
 * up is released here, before any is opened, since two panels may have swapped. */
static void release_old(struct server *server, const struct config *config,
                        struct served_panel **next)
{
	for (size_t i = 0; i < server->panels.count; i++) {
		struct served_panel *panel = server->panels.at[i];
		size_t at = 0;

		while (at < config->count &&
		       strcmp(config->panels[at].panel.name, panel->config.panel.name) != 0)
			at++;
		if (at < config->count) {
			served_panel_prepare(panel, &config->panels[at]);
			next[at] = panel;
		} else {
			log_info("%s: removed", panel->config.panel.name);
			drop_panel(server, panel);
		}
	}
	server->panels.count = 0;
}

int server_configure(struct server *server, const struct config *config)
{
	struct served_panel *next[CONFIG_MAX_PANELS] = {0};
	int result = 0;

	release_old(server, config, next);
	for (size_t i = 0; i < config->count; i++) {
		const char *name = config->panels[i].panel.name;
		struct error error = {"out of memory"};
		int slot = next[i] ? next[i]->slot : free_slot(next), r = 0;

		if (!next[i])
			r = served_panel_create(&server->scheduler, name, server->disk,
			                        &server->quotas, &next[i]);
		if (next[i]) {
			next[i]->slot = slot;
			next[i]->screen_changed = on_screen_changed;
			key_routing_attach(&server->clients, next[i]);
			r = served_panel_configure(next[i], &config->panels[i], &error);
		}
		if (r == 0) {
			server->panels.at[server->panels.count++] = next[i];
			continue;
		}
		log_error("%s: cannot start: %s", name, error.message);
		if (next[i])
			drop_panel(server, next[i]);
		next[i] = NULL;
		result = r;
	}
	list_for_each(struct client, client, &server->clients.list, link)
		client_report_resizes(client);
	return result;
}

void server_finish(struct server *server)
{
	/* First, so that the clients' leaving is not drawn. */
	for (size_t i = 0; i < server->panels.count; i++)
		served_panel_stop(server->panels.at[i], true);
	list_for_each(struct client, client, &server->clients.list, link)
		client_destroy(client);
	for (size_t i = 0; i < server->panels.count; i++)
		served_panel_destroy(server->panels.at[i]);
	if (server->disk.thread && !job_thread_drain(server->disk.thread))
		log_warning("the state folder does not respond, so the last changes are not kept");
	if (handover_wait_for_all() > 0)
		log_warning("a bus call hangs, so a screen may stay lit");
	job_thread_destroy(server->disk.thread, NULL, NULL);
	quota_free_all(&server->quotas);
	text_engine_destroy(server->clients.text);
	scheduler_finish(&server->scheduler);
}
