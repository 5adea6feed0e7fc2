/* A test may not set the machine's clock, so this file stands in for the wall clock and for the
 * kernel's timer on it, as timerfd_create(2) describes them. */

#include "tests/unit.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "server/panels/night_timer.h"

#define HOUR ((time_t)3600)
#define MIDNIGHT (20000 * 24 * HOUR)

static struct {
	time_t now, due;
	int fd, flags;
	bool cancelled;
	int changes;
} wall;

int fake_clock_gettime(clockid_t clock, struct timespec *time);
int fake_timerfd_create(clockid_t clock, int flags);
int fake_timerfd_settime(int fd, int flags, const struct itimerspec *when, struct itimerspec *old);

int fake_clock_gettime(clockid_t clock, struct timespec *time)
{
	assert_int_equal(clock, CLOCK_REALTIME);
	*time = (struct timespec){wall.now};
	return 0;
}

int fake_timerfd_create(clockid_t clock, int flags)
{
	assert_int_equal(clock, CLOCK_REALTIME);
	wall.fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	return wall.fd;
}

int fake_timerfd_settime(int fd, int flags, const struct itimerspec *when, struct itimerspec *old)
{
	bool cancelled = wall.cancelled;
	eventfd_t count;

	assert_true(flags & TFD_TIMER_ABSTIME);
	eventfd_read(fd, &count);
	wall.due = when->it_value.tv_sec;
	wall.flags = flags;
	wall.cancelled = false;
	errno = ECANCELED;
	return cancelled ? -1 : 0;
}

#define clock_gettime fake_clock_gettime
#define timerfd_create fake_timerfd_create
#define timerfd_settime fake_timerfd_settime
#include "server/panels/night_timer.c" // NOLINT(bugprone-suspicious-include)

static void set_clock(sd_event *event, time_t time)
{
	wall.now = time;
	wall.cancelled = wall.flags & TFD_TIMER_CANCEL_ON_SET;
	if (wall.cancelled || time >= wall.due)
		eventfd_write(wall.fd, 1);
	while (sd_event_run(event, 0) > 0)
		;
}

static void count_change(struct night_timer *timer)
{
	wall.changes++;
}

static void the_night_follows_a_clock_that_is_set(void **state)
{
	struct night_timer timer = {.changed = count_change};
	sd_event *event;

	setenv("TZ", "UTC0", 1);
	assert_true(sd_event_new(&event) >= 0);
	/* A board with no real-time clock starts in 1970, just after midnight. */
	wall.now = 20;
	assert_int_equal(night_timer_set(&timer, event, (struct night_hours){23 * 60, 7 * 60}), 0);
	assert_true(timer.is_night);

	set_clock(event, MIDNIGHT + 12 * HOUR);
	assert_false(timer.is_night);
	assert_int_equal(wall.due, MIDNIGHT + 23 * HOUR);

	/* Backwards, where no timer comes due. */
	set_clock(event, MIDNIGHT + 3 * HOUR);
	assert_true(timer.is_night);
	assert_int_equal(wall.due, MIDNIGHT + 7 * HOUR);
	assert_true(wall.changes >= 2);

	night_timer_finish(&timer);
	sd_event_unref(event);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_night_follows_a_clock_that_is_set),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
