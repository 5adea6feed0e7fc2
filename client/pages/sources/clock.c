/* The built-in name "time". It wakes the program only when one of its formats gives other text. */

#include <string.h>

#include "pages/expression/text.h"
#include "pages/sources/source.h"
#include "pages/sources/watch.h"

#define MINUTE 60
#define QUARTER_HOUR 900 /* every time zone is a whole number of these from UTC */
#define HOUR 3600

struct clock {
	struct source source;
	time_t planned_at, changes_at;
	struct file_watch *zone;
};

static struct value name_at(size_t index)
{
	return (struct value){VALUE_TIME, .key = index == 0 ? "time" : NULL};
}

static void on_zone_change(void *data)
{
	struct clock *clock = data;

	tzset();
	clock->planned_at = 0;
	source_changed(&clock->source);
}

static void want(struct source *source)
{
	struct clock *clock = (struct clock *)source;

	source->wanted = source_is_wanted(source, "time");
	source->answered = true;
	clock->planned_at = 0;
	if (source->wanted && !clock->zone)
		clock->zone = file_watch_create(source->context->event, "/etc/localtime", NULL,
		                                on_zone_change, clock);
}

static void destroy(struct source *source)
{
	file_watch_destroy(((struct clock *)source)->zone);
}

/* When the text next changes, or in an hour at the latest. Trying the format out needs no list of
 * what each conversion means in each locale. */
static time_t next_change(const char *format, time_t now)
{
	char current[TEXT_TIME_SIZE], later[TEXT_TIME_SIZE];
	time_t next = now + 1;

	text_from_time(current, format, now);
	for (time_t step = MINUTE; next < now + HOUR; step = QUARTER_HOUR) {
		if (strcmp(current, text_from_time(later, format, next)) != 0)
			break;
		next += step - next % step;
	}
	return next;
}

static time_t tick(struct source *source, time_t now)
{
	struct clock *clock = (struct clock *)source;
	time_t next = TICK_NEVER;

	if (clock->planned_at == now)
		return clock->changes_at;
	/* localtime_r() does not notice a new time zone by itself. */
	if (clock->planned_at / MINUTE != now / MINUTE)
		tzset();
	for (const struct wanted_name *at = source->context->wanted; at; at = at->next)
		if (strcmp(at->name, "time") == 0)
			next = tick_earlier(next, next_change(at->format, now));
	if (next != clock->changes_at)
		source_changed(source);
	clock->planned_at = now;
	clock->changes_at = next;
	return next;
}

static struct value get(const struct source *source, const char *name)
{
	if (strcmp(name, "time") != 0)
		return (struct value){VALUE_MISSING};
	return (struct value){VALUE_TIME, .number = (double)source_now()};
}

const struct source_type clock_source = {"clock",     sizeof(struct clock), .destroy = destroy,
                                         .get = get,  .name_at = name_at,   .want = want,
                                         .tick = tick};
