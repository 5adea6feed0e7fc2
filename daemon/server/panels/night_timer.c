#include "server/panels/night_timer.h"

#include <errno.h>
#include <string.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "common/log.h"

/* Setting the timer also clears its readiness. A clock that is set after the timer wakes it, and
 * one that is set just before shows in the second reading. */
static int arm(struct night_timer *timer, int fd)
{
	struct timespec before, after;
	int r;

	tzset();
	do {
		struct itimerspec when = {0};

		clock_gettime(CLOCK_REALTIME, &before);
		timer->is_night = night_contains(timer->hours, before.tv_sec);
		when.it_value.tv_sec = night_next_change(timer->hours, before.tv_sec);
		r = timerfd_settime(fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &when, NULL);
		if (r < 0 && errno != ECANCELED)
			return -errno;
		clock_gettime(CLOCK_REALTIME, &after);
	} while (r < 0 || after.tv_sec < before.tv_sec);
	return 0;
}

static int on_timer(sd_event_source *source, int fd, uint32_t events, void *data)
{
	struct night_timer *timer = data;
	int r = arm(timer, fd);

	timer->changed(timer);
	return r;
}

static int on_etc_changed(sd_event_source *source, const struct inotify_event *event, void *data)
{
	struct night_timer *timer = data;

	if (event->len > 0 && strcmp(event->name, "localtime") != 0)
		return 0;
	return on_timer(timer->source, sd_event_source_get_io_fd(timer->source), 0, timer);
}

/* The folder is watched, since /etc/localtime is a link that gets replaced. */
static void watch_zone(struct night_timer *timer, sd_event *event)
{
	int r = sd_event_add_inotify(event, &timer->zone_source, "/etc",
	                             IN_CREATE | IN_MOVED_TO | IN_CLOSE_WRITE | IN_DELETE,
	                             on_etc_changed, timer);

	if (r < 0)
		log_warning("cannot watch /etc, so reload oledd after a change of time zone: %s",
		            strerror(-r));
}

int night_timer_set(struct night_timer *timer, sd_event *event, struct night_hours hours)
{
	int fd, r;

	night_timer_finish(timer);
	timer->hours = hours;
	if (hours.start == hours.end)
		return 0;
	fd = timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK);
	if (fd < 0)
		return -errno;
	r = sd_event_add_io(event, &timer->source, fd, EPOLLIN, on_timer, timer);
	if (r < 0) {
		close(fd);
		return r;
	}
	sd_event_source_set_io_fd_own(timer->source, true);
	watch_zone(timer, event);
	return arm(timer, fd);
}

void night_timer_finish(struct night_timer *timer)
{
	timer->source = sd_event_source_disable_unref(timer->source);
	timer->zone_source = sd_event_source_disable_unref(timer->zone_source);
	timer->is_night = false;
}
