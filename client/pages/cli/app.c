/* The event loop. Whatever happens asks for an update, which chooses and draws every page. */

#include "pages/cli/app.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "common/clock.h"
#include "common/hash.h"
#include "common/log.h"
#include "pages/actions.h"
#include "pages/connection.h"
#include "pages/file/load.h"
#include "pages/home_assistant/home_assistant.h"
#include "pages/machine.h"
#include "pages/remote.h"
#include "pages/sources/watch.h"

/* How long a page waits for its first values, so that it does not open with dashes. */
#define TURN_WAIT (400 * USEC_PER_MSEC)
#define STOP_WAIT (2 * USEC_PER_SEC)
#define ONCE_WAIT (10 * USEC_PER_SEC)
#define VALUES_WAIT ONCE_WAIT
#define TIMER_ACCURACY (5 * USEC_PER_MSEC)
/* What is wanted decides what is known, which decides the page and so what is wanted. */
#define MAX_ROUNDS 4

struct app {
	const struct app_options *options;
	struct display_context context;
	struct connection connection;
	struct remote remote;
	struct home_assistant *home_assistant; /* or NULL */
	struct file_watch *watches[PAGES_MAX];
	sd_event_source *timer, *pending;
	uint64_t wanted, max_wait;
	enum machine_event machine_event; /* whose pages are still to be made due */
};

static void request_update(void *data)
{
	struct app *app = data;

	sd_event_source_set_enabled(app->pending, SD_EVENT_ONESHOT);
}

/* A name's address stands for it, and for its format. */
static void hash_name(void *data, const char *name, const char *format, int line)
{
	uint64_t *hash = data;
	uintptr_t address = (uintptr_t)name;

	*hash = hash_bytes(*hash, &address, sizeof(address));
}

static void want_name(void *data, const char *name, const char *format, int line)
{
	sources_want(data, name, format);
}

static void choose_pages(struct app *app, uint64_t now, uint64_t *next)
{
	struct sources *sources = app->context.sources;
	struct connection *connection = &app->connection;

	for (int round = 0; round < MAX_ROUNDS; round++) {
		uint64_t wanted = 1;

		for (size_t i = 0; i < connection->count; i++)
			display_choose(connection->displays[i], now, next,
			               &(struct name_visitor){hash_name, &wanted});
		if (wanted == app->wanted)
			return;
		app->wanted = wanted;
		sources_want_clear(sources);
		for (size_t i = 0; i < connection->count; i++)
			display_choose(connection->displays[i], now, next,
			               &(struct name_visitor){want_name, sources});
		sources_want_apply(sources);
	}
}

static bool any_page_shown(const struct connection *connection)
{
	for (size_t i = 0; i < connection->count; i++)
		if (connection->displays[i]->shown != NO_PAGE)
			return true;
	return false;
}

static void report_clipped(const struct display *display)
{
	const struct page_view *view = &display->views[display->shown];

	for (const struct widget *widget = view->widgets; widget; widget = widget->next)
		if (widget->hash && widget->clipped)
			log_warning("%s:%d: the text '%.60s' is cut short on %s", view->page->path,
			            widget->config->line, widget->text, display->surface.panel);
}

static void end_kept_run(struct app *app, bool failed)
{
	for (size_t i = 0; app->options->preview && i < app->connection.count; i++)
		if (app->connection.displays[i]->shown != NO_PAGE)
			report_clipped(app->connection.displays[i]);
	if (!failed && app->connection.complete && !app->context.stopping &&
	    !any_page_shown(&app->connection))
		log_info("no page is due");
	sd_event_exit(app->context.event,
	              !app->context.stopping && (failed || !app->connection.complete));
}

static int print_values(struct app *app)
{
	const struct template *template = &app->options->print;
	struct sources *sources = app->context.sources;
	struct lookup lookup = sources_lookup(sources);
	char text[TEMPLATE_TEXT_SIZE], *json = NULL;
	bool failed;

	if (!app->wanted) {
		app->wanted = 1;
		if (template->text)
			template_visit_names(template, &(struct name_visitor){want_name, sources});
		else
			sources_want_all(sources);
		sources_want_apply(sources);
		sd_event_source_set_time(app->timer, clock_now() + VALUES_WAIT);
	}
	if (!sources_answered(sources) && sd_event_source_get_enabled(app->timer, NULL) > 0)
		return 0;
	if (template->text)
		template_write(template, &lookup, text);
	else
		json = sources_to_json(sources);
	failed = (!template->text && !json) || puts(json ?: text) < 0 || fflush(stdout) != 0;
	if (failed)
		log_error("cannot print the values: %s", strerror(errno));
	free(json);
	return sd_event_exit(app->context.event, failed);
}

static int update(sd_event_source *source, void *data)
{
	struct app *app = data;
	struct connection *connection = &app->connection;
	uint64_t now = clock_now(), next = CLOCK_NEVER;
	bool waiting = false, failed = false;

	if (app_only_prints(app->options))
		return print_values(app);
	if (now >= connection->next_check)
		connection_refresh(connection, false);
	for (size_t i = 0; app->machine_event && i < connection->count; i++)
		display_begin(connection->displays[i], app->machine_event);
	if (connection->count)
		app->machine_event = MACHINE_NO_EVENT;
	choose_pages(app, now, &next);
	for (size_t i = 0; i < connection->count; i++) {
		int r = display_draw(connection->displays[i], now, app->max_wait, &next);

		waiting = waiting || r == 0;
		failed = failed || r < 0;
		if (r < 0)
			connection_fail(connection, r);
	}
	home_assistant_update(app->home_assistant, now, &next);
	if (connection_dispatch(connection))
		request_update(app);
	if (!connection->complete)
		next = MIN(next, connection->next_check);
	if (app->context.kept && (!waiting || failed))
		end_kept_run(app, failed);
	sd_event_source_set_time(app->timer, next);
	return sd_event_source_set_enabled(app->timer, SD_EVENT_ONESHOT);
}

/* For callers that come straight from the loop, which saves a turn of it. */
static void update_now(void *data)
{
	struct app *app = data;

	sd_event_source_set_enabled(app->pending, SD_EVENT_OFF);
	update(NULL, app);
}

static int on_timer(sd_event_source *source, uint64_t time, void *data)
{
	update_now(data);
	return 0;
}

static int declare_sources(const struct app *app, const struct page_set *set)
{
	struct sources *sources = app->context.sources;
	struct error error;
	int r = sources_declare(sources, set->sources, set->source_count, &error);
	const struct player_config *players[PLAYERS_DECLARED_MAX];

	if (r >= 0)
		players_declare(sources_players(sources), players,
		                page_set_list_players(set, players));
	if (r < 0)
		log_error("%s", error.message);
	else if (mqtt_configure(sources_mqtt(sources), &set->broker) < 0 ||
	         sources_configure_audio(sources, &set->audio, !app->context.kept) < 0)
		log_error("out of memory");
	return r;
}

static bool has_page(const struct page_set *set, const char *name, struct error *error)
{
	struct suggestion suggestion = {.typed = name};

	for (const struct page *page = set->pages; page < set->pages + set->count; page++) {
		if (!page->widgets || !page->name)
			continue;
		if (strcmp(page->name, name) == 0)
			return true;
		suggestion_offer(&suggestion, page->name);
	}
	error_format(error, "there is no page '%s'", name);
	error_suggest(error, "", &suggestion);
	return false;
}

struct page_set *app_load_pages(const struct app_options *options, const struct page_set *old)
{
	bool runs_on =
		!options->check && !options->once && !app_only_prints(options) && !options->preview;
	struct page_set *set =
		page_set_load(options->operands, options->operand_count, runs_on, old);
	struct error error = {0};

	for (size_t i = 0; set && i < set->count; i++) {
		struct page *page = &set->pages[i];

		if (options->preview) {
			free(page->panel);
			page->panel = NULL;
		} else if (options->panel && !page->panel && page->widgets) {
			page->panel = strdup(options->panel);
			if (!page->panel)
				error_format(&error, "out of memory");
		}
	}
	if (!set || (!*error.message && (!options->page || has_page(set, options->page, &error))))
		return set;
	log_error("%s", error.message);
	page_set_destroy(set);
	return NULL;
}

static void show_page(void *data, const char *name, struct error *error)
{
	struct app *app = data;

	if (actions_show_page(app->connection.displays, name))
		request_update(app);
	else if (has_page(app->context.set, name, error))
		error_format(error, "the panel of the page '%s' is not there", name);
}

static void on_key(void *data, struct display *display, enum oled_key key, enum oled_action action)
{
	struct app *app = data;

	home_assistant_take_key(app->home_assistant, display, key, action);
	actions_handle_key(app->connection.displays, display, key, action);
}

static void configure_home_assistant(struct app *app)
{
	if (!app->context.set->broker.home_assistant) {
		home_assistant_destroy(app->home_assistant);
		app->home_assistant = NULL;
	} else if (app->home_assistant) {
		home_assistant_announce(app->home_assistant);
	} else if (!(app->home_assistant = home_assistant_create(&app->connection))) {
		log_error("there is no memory for Home Assistant's device");
	}
}

static void reload(void *data)
{
	struct app *app = data;
	struct page_set *old = app->context.set, *set;

	if (app->context.stopping)
		return;
	set = app_load_pages(app->options, old);
	if (!set || declare_sources(app, set) < 0) {
		log_error("the pages were not reloaded; the old ones stay");
		page_set_destroy(set);
		return;
	}
	app->context.set = set;
	for (size_t i = 0; i < app->connection.count; i++) {
		if (display_load(app->connection.displays[i]) < 0) {
			connection_finish(&app->connection);
			break;
		}
	}
	page_set_destroy(old);
	app->wanted = app->connection.next_check = 0;
	configure_home_assistant(app);
	log_info("reloaded the pages");
	/* At once, since a key may be waiting, and needs its page. */
	update(NULL, app);
}

static bool has_page_for(const struct page_set *set, enum machine_event event)
{
	for (size_t i = 0; i < set->count; i++)
		if (set->pages[i].on == event)
			return true;
	return false;
}

/* The stop page goes on a kept layer, which is there after the program has ended. */
static int on_signal(sd_event_source *source, const struct signalfd_siginfo *info, void *data)
{
	struct app *app = data;

	if (info->ssi_signo == SIGHUP && !app->context.kept) {
		reload(app);
		return 0;
	}
	if (app->context.kept || info->ssi_signo != SIGTERM ||
	    !has_page_for(app->context.set, MACHINE_STOP) || !machine_is_stopping())
		return sd_event_exit(app->context.event,
		                     app->context.kept && !app->context.stopping);
	app->context.kept = app->context.stopping = true;
	app->machine_event = MACHINE_STOP;
	app->max_wait = STOP_WAIT;
	connection_refresh(&app->connection, true);
	request_update(app);
	return 0;
}

static void watch_files(struct app *app)
{
	const struct app_options *options = app->options;
	char path[PATH_MAX];

	for (int i = 0; i < CLAMP(options->operand_count, 1, PAGES_MAX); i++) {
		const char *operand =
			options->operand_count ? options->operands[i] : DEFAULT_PAGES_DIR;

		app->watches[i] =
			file_watch_create(app->context.event, page_operand_path(operand, path),
		                          is_page_file_name, reload, app);
	}
}

static int set_up(struct app *app)
{
	static const int signals[] = {SIGTERM, SIGINT, SIGHUP};
	sd_event **event = &app->context.event;
	sigset_t blocked;
	int r = sd_event_new(event);

	sigemptyset(&blocked);
	for (size_t i = 0; i < ARRAY_SIZE(signals) && r >= 0; i++) {
		sigaddset(&blocked, signals[i]);
		sigprocmask(SIG_BLOCK, &blocked, NULL);
		r = sd_event_add_signal(*event, NULL, signals[i], on_signal, app);
	}
	if (r >= 0)
		r = sd_event_add_time(*event, &app->timer, CLOCK_MONOTONIC, CLOCK_NEVER,
		                      TIMER_ACCURACY, on_timer, app);
	if (r >= 0)
		r = sd_event_add_defer(*event, &app->pending, update, app);
	if (r >= 0)
		r = sources_create(*event, update_now, app, &app->context.sources);
	if (r < 0)
		log_error("cannot start: %s", strerror(-r));
	return r < 0 ? r : declare_sources(app, app->context.set);
}

int app_run(const struct app_options *options, struct page_set *set)
{
	struct app app = {
		.options = options,
		.context = {.set = set,
	                    .changed = request_update,
	                    .data = &app,
	                    .only_page = options->page,
	                    .every_panel = options->preview,
	                    .kept = options->once || app_only_prints(options)},
		.connection = {.context = &app.context,
	                       .socket = options->socket,
	                       .on_key = on_key},
		.remote = {show_page, &app},
		.max_wait = options->once ? ONCE_WAIT : TURN_WAIT,
		.machine_event = options->on,
	};
	int r = set_up(&app);

	if (r >= 0 && !app.context.kept) {
		if (machine_is_starting(has_page_for(set, MACHINE_START)) && !app.machine_event)
			app.machine_event = MACHINE_START;
		watch_files(&app);
		configure_home_assistant(&app);
		remote_listen(&app.remote, app.context.event);
		sd_notify(true, "READY=1");
	}
	if (r >= 0)
		r = sd_event_loop(app.context.event);

	for (size_t i = 0; i < ARRAY_SIZE(app.watches); i++)
		file_watch_destroy(app.watches[i]);
	remote_finish(&app.remote);
	home_assistant_destroy(app.home_assistant);
	connection_finish(&app.connection);
	sources_destroy(app.context.sources);
	sd_event_source_unref(app.timer);
	sd_event_source_unref(app.pending);
	sd_event_unref(app.context.event);
	page_set_destroy(app.context.set);
	return r != 0;
}
