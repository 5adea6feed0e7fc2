#include "server/watchdog.h"

#include <systemd/sd-daemon.h>

#include "common/clock.h"

static bool all_hang(const struct watchdog *watchdog, uint64_t now)
{
	const struct server *server = watchdog->server;
	size_t hung = 0;

	for (size_t i = 0; i < server->panels.count; i++) {
		struct panel_progress progress = served_panel_progress(server->panels.at[i]);

		hung += progress.hangs_at <= now && now - progress.busy_since > watchdog->interval;
	}
	return hung > 0 && hung == server->panels.count;
}

static int on_timer(sd_event_source *source, uint64_t due, void *data)
{
	struct watchdog *watchdog = data;
	uint64_t now = clock_now();

	if (all_hang(watchdog, now)) {
		log_once(&watchdog->log, LOG_FIRST_CAUSE, LOG_ERR,
		         "every panel hangs, so systemd's watchdog is no longer notified");
	} else {
		sd_notify(false, "WATCHDOG=1");
		log_once_reset(&watchdog->log);
	}
	return sd_event_source_set_time(source, now + watchdog->interval / 2);
}

int watchdog_init(struct watchdog *watchdog, struct server *server)
{
	int r;

	*watchdog = (struct watchdog){server};
	if (sd_watchdog_enabled(true, &watchdog->interval) <= 0)
		return 0;
	r = sd_event_add_time(server->scheduler.event, &watchdog->timer, CLOCK_MONOTONIC,
	                      clock_now(), watchdog->interval / 8, on_timer, watchdog);
	if (r < 0)
		return r;
	sd_event_source_set_priority(watchdog->timer, SD_EVENT_PRIORITY_IMPORTANT);
	return sd_event_source_set_enabled(watchdog->timer, SD_EVENT_ON);
}

void watchdog_finish(struct watchdog *watchdog)
{
	sd_event_source_disable_unref(watchdog->timer);
}
