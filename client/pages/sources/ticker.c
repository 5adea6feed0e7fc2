#include "pages/sources/ticker.h"

#include <errno.h>
#include <stdint.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "pages/expression/text.h"
#include "pages/sources/loop.h"

#define MINUTE 60
/* Every time zone is a whole number of these from UTC. */
#define QUARTER_HOUR 900
#define HOUR 3600

time_t ticker_now(void)
{
	struct timespec now;

	/* time() reads a coarser clock, which may still be in the second before a tick. */
	clock_gettime(CLOCK_REALTIME, &now);
	return now.tv_sec;
}

time_t ticker_earlier(time_t a, time_t b)
{
	return a == TICK_NEVER || (b != TICK_NEVER && b < a) ? b : a;
}

static int on_tick(sd_event_source *source, int fd, uint32_t events, void *data)
{
	struct ticker *ticker = data;
	uint64_t count;

	if (read(fd, &count, sizeof(count)) == sizeof(count))
		ticker->next += (time_t)count * ticker->interval;
	else if (errno == ECANCELED)
		ticker->next = -1;
	else
		return 0;
	ticker->tick(ticker->data);
	return 0;
}

int ticker_init(struct ticker *ticker, sd_event *event, void (*tick)(void *data), void *data)
{
	int fd = timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK);

	*ticker = (struct ticker){.tick = tick, .data = data};
	return fd < 0 ? -errno : input_add(event, &ticker->input, fd, on_tick, ticker);
}

void ticker_finish(struct ticker *ticker)
{
	ticker->input = sd_event_source_disable_unref(ticker->input);
}

void ticker_set(struct ticker *ticker, time_t now, time_t next)
{
	struct itimerspec when = {.it_value.tv_sec = next};

	if (next == ticker->next)
		return;
	ticker->next = next;
	ticker->interval = when.it_interval.tv_sec = next > now ? next - now : 0;
	timerfd_settime(sd_event_source_get_io_fd(ticker->input),
	                TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &when, NULL);
}

static time_t next_multiple(time_t time, time_t step)
{
	return time - time % step + step;
}

/* Trying the format out needs no list of what each conversion means in each locale. */
time_t time_next_change(const char *format, time_t now)
{
	char current[TEXT_TIME_SIZE], later[TEXT_TIME_SIZE];
	time_t next = now + 1;

	text_from_time(current, format, now);
	for (int tries = 0; next < now + HOUR; tries++) {
		if (!text_equal(current, text_from_time(later, format, next)))
			break;
		next = next_multiple(next, tries == 0 ? MINUTE : QUARTER_HOUR);
	}
	return next;
}
