#pragma once

/* Reading the machine's values. A reader reads those that come from one place. */

#include <limits.h>
#include <net/if.h>

#include "pages/expression/value.h"

#define READER_VALUES_MAX 4
#define READER_RATE_USEC 200000u /* the shortest time over which a rate is taken */

/* All that one reader knows. It holds no pointer, so that a thread can work on a copy. */
struct reading {
	char root[128];              /* what stands before /proc and /sys */
	char interface[IF_NAMESIZE]; /* the default route's */
	uint64_t now;
	int fd; /* kept open between readings, or -1 */

	double numbers[READER_VALUES_MAX]; /* NAN where missing */
	char text[HOST_NAME_MAX + 1];      /* in place of numbers */

	/* For rates. `counted_at` is 0 until there is a count to compare with. */
	uint64_t counts[2], counted_at;
	bool needs_second_reading;

	bool has_cpu_sensor, in_millidegrees;
};

struct reader {
	void (*read)(struct reading *reading);
	int period; /* seconds; 0 if netlink says when */
	struct {
		const char *name;
		enum value_unit unit;
	} values[READER_VALUES_MAX + 1]; /* in the order of `numbers` */
	bool may_wait;                   /* for a device or a server; such a reader keeps no fd */
	bool needs_route;
};

extern const struct reader readers[]; /* ends with a NULL `read` */
extern const size_t reader_count;

void reading_init(struct reading *reading, const char *root);
void reading_finish(struct reading *reading);

/* Makes all its values missing. */
void reading_clear(struct reading *reading);
