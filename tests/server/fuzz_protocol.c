/* What a client sends, through the socket, the requests, the rendering and the controller code to
 * the emulator. Once the client and its layers are gone, nothing may stay charged to it. */

#include <sys/socket.h>
#include <unistd.h>

#include "server/clients/connection.h"
#include "server/server.h"
#include "tests/fuzz/fuzz.h"

/* Not root, whose raw commands could leave the emulators in any state for the next input. */
#define USER 1000

static struct server server;

/* fontconfig's patterns hold offsets, not pointers, so a live one would be reported as a leak. */
static void stop(void)
{
	server_finish(&server);
}

static void start(void)
{
	static const char *const models[] = {"nhd-25664", "nhd-2.23-12832", "nhd-0.95-9664",
	                                     "st7789-240x240"};
	struct config config = {0};
	sd_event *event;

	if (sd_event_new(&event) < 0 || server_init(&server, event, -1, NULL) < 0)
		abort();
	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		if (config_add_virtual(&config, models[i], NULL) < 0)
			abort();
		config.panels[i].panel.fps = 0;
	}
	if (server_configure(&server, &config) < 0 || atexit(stop) != 0)
		abort();
	config_finish(&config);
}

static void clean_up(void)
{
	for (size_t i = 0; i < server.panels.count; i++) {
		struct served_panel *panel = server.panels.at[i];

		list_for_each(struct layer, layer, &panel->scene.layers, link)
			scene_remove(&panel->scene, layer, false);
		panel->asked.power = OLED_POWER_ON;
		served_panel_update(panel);
	}
	list_for_each(struct quota, quota, &server.quotas, link)
		for (int i = 0; i < QUOTA_ITEMS; i++)
			if (quota->used[i] > 0)
				abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	int pair[2];

	if (!server.scheduler.event)
		start();
	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, pair) < 0 ||
	    send(pair[0], data, size, 0) < 0)
		abort();
	close(pair[0]);
	connection_accept(&server.clients, pair[1], &(struct ucred){.uid = USER});
	while (server.clients.count > 0)
		if (sd_event_run(server.scheduler.event, UINT64_MAX) < 0)
			abort();
	clean_up();
	return 0;
}
