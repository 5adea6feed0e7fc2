/* The built-in name "time". It wakes the program only when one of its formats gives other text. */

#include <string.h>

#include "pages/sources/source.h"
#include "pages/sources/ticker.h"

#define ZONE_CHECK_SECONDS 60

struct clock {
	struct source source;
	time_t planned_at, changes_at;
};

static const char *name_at(size_t index)
{
	return index == 0 ? "time" : NULL;
}

static void want(struct source *source)
{
	source->wanted = source_is_wanted(source, "time");
	source->answered = true;
	((struct clock *)source)->planned_at = 0;
}

static time_t tick(struct source *source, time_t now)
{
	struct clock *clock = (struct clock *)source;
	time_t next = TICK_NEVER;

	if (clock->planned_at == now)
		return clock->changes_at;
	/* localtime_r() does not notice a new time zone by itself. */
	if (clock->planned_at / ZONE_CHECK_SECONDS != now / ZONE_CHECK_SECONDS)
		tzset();
	for (const struct wanted_name *at = source->context->wanted; at; at = at->next)
		if (strcmp(at->name, "time") == 0)
			next = ticker_earlier(next, time_next_change(at->format, now));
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
	return (struct value){VALUE_TIME, .number = (double)ticker_now()};
}

const struct source_type clock_source = {
	"clock", sizeof(struct clock), .get = get, .name_at = name_at, .want = want, .tick = tick};
