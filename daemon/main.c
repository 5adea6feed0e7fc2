#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/log.h"
#include "options.h"
#include "server/clients/listener.h"
#include "server/store/state_dir.h"
#include "server/watchdog.h"

struct daemon {
	struct daemon_options options;
	struct listener listener;
	struct server server;
	struct watchdog watchdog;
};

static int apply(struct daemon *daemon, const struct config *config, bool unconfigured)
{
	struct server *server = &daemon->server;
	int r = server_configure(server, config);

	server->panels.unconfigured = unconfigured;
	if (unconfigured)
		log_info("no panel is configured, so a virtual one is used; see oledd.conf(5)");
	sd_notifyf(false, "READY=1\nSTATUS=Serving %zu panel%s%s", server->panels.count,
	           server->panels.count == 1 ? "" : "s",
	           unconfigured ? " (virtual: none is configured)" : "");
	return r;
}

static int on_reload(sd_event_source *source, const struct signalfd_siginfo *info, void *data)
{
	struct daemon *daemon = data;
	struct config config = {0};
	int r;

	sd_notifyf(false, "RELOADING=1\nMONOTONIC_USEC=%" PRIu64, clock_now());
	r = options_load_panels(&daemon->options, &config);
	if (r < 0) {
		log_error("not reloaded: the old settings stay in force");
		sd_notify(
			false,
			"READY=1\nSTATUS=A panel file has an error; the old settings stay in force");
	} else {
		text_engine_reload(daemon->server.clients.text);
		apply(daemon, &config, r);
		log_info("reloaded");
	}
	config_finish(&config);
	return 0;
}

/* Signals go before clients, and the threads started later inherit the mask. */
static int watch_signals(struct daemon *daemon, sd_event *event)
{
	static const int signals[] = {SIGTERM, SIGINT, SIGHUP};
	int r = 0;

	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(signals); i++) {
		sd_event_source *source = NULL;
		sigset_t set;

		sigemptyset(&set);
		sigaddset(&set, signals[i]);
		sigprocmask(SIG_BLOCK, &set, NULL);
		/* With no handler, sd-event leaves the loop. */
		r = signals[i] == SIGHUP
		            ? sd_event_add_signal(event, &source, SIGHUP, on_reload, daemon)
		            : sd_event_add_signal(event, &source, signals[i], NULL, NULL);
		if (r >= 0)
			r = sd_event_source_set_priority(source, SD_EVENT_PRIORITY_IMPORTANT);
		if (r >= 0)
			r = sd_event_source_set_floating(source, true);
		sd_event_source_unref(source);
	}
	signal(SIGPIPE, SIG_IGN);
	return r;
}

static int serve(struct daemon *daemon, sd_event *event, int state_dir, struct config *config,
                 bool unconfigured, struct error *error)
{
	int r = server_init(&daemon->server, event, state_dir, error);

	if (r >= 0) {
		r = listener_start(&daemon->listener, &daemon->server.clients);
		if (r >= 0)
			r = watchdog_init(&daemon->watchdog, &daemon->server);
		if (r >= 0)
			r = apply(daemon, config, unconfigured);
		if (r >= 0) {
			log_info("listening at %s", daemon->listener.address.sun_path);
			r = sd_event_loop(event);
		}
		if (r < 0)
			error_format(error, "%s", strerror(-r));
	}
	sd_notify(false, "STOPPING=1");
	watchdog_finish(&daemon->watchdog);
	server_finish(&daemon->server);
	return r;
}

static int run(struct daemon *daemon, struct config *config, bool unconfigured, struct error *error)
{
	struct listener *listener = &daemon->listener;
	sd_event *event = NULL;
	int state_dir = -1, r = sd_event_new(&event);

	if (r >= 0)
		r = watch_signals(daemon, event);
	if (r < 0) {
		sd_event_unref(event);
		return error_set(error, r, "cannot set up the event loop: %s", strerror(-r));
	}
	r = listener_init(listener, daemon->options.socket, error);
	if (r >= 0) {
		state_dir =
			state_dir_open(daemon->options.state_dir,
		                       listener->chosen ? listener->address.sun_path : NULL, error);
		if (state_dir < 0 && daemon->options.state_dir)
			r = state_dir;
		else if (state_dir < 0)
			log_warning("%s; kept layers will be lost when this daemon stops",
			            error->message);
	}
	if (r >= 0)
		r = serve(daemon, event, state_dir, config, unconfigured, error);
	if (state_dir >= 0)
		close(state_dir);
	listener_finish(listener);
	sd_event_unref(event);
	return r;
}

static void print_panels(const struct config *config, bool unconfigured)
{
	if (unconfigured)
		puts("no panel is configured, so a virtual one will be used");
	for (size_t i = 0; !unconfigured && i < config->count; i++) {
		const struct panel_settings *panel = &config->panels[i].panel;

		printf("%s: ok (%s, %s)\n", panel->name, panel->model->name,
		       bus_type_name(panel->bus.type));
	}
}

int main(int argc, char **argv)
{
	struct daemon daemon = {0};
	struct config config = {0};
	struct error error;
	int r;

	options_parse(&daemon.options, argc, argv);
	r = options_load_panels(&daemon.options, &config);
	if (r >= 0 && daemon.options.check) {
		print_panels(&config, r);
	} else if (r >= 0) {
		r = run(&daemon, &config, r, &error);
		if (r < 0)
			log_error("oledd: %s", error.message);
	}
	config_finish(&config);
	return r < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
