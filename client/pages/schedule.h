#pragma once

/* Which of a panel's pages is on show. It reads no clock and no value: the caller sets `due`
 * and `parts`. */

#include "pages/file/page.h"

#define NO_PAGE (-1)

struct schedule_entry {
	const struct page *page;
	bool due;       /* its `when` holds, on this panel */
	uint64_t until; /* a pop-up, start or stop page is due only before this */
	uint64_t dismissed_until;
	int parts;                /* the turns that it takes one after another, if more than one */
	enum machine_event event; /* that made it due; none for a pop-up */
};

struct schedule {
	struct schedule_entry entries[PAGES_MAX];
	int count;
	int current;  /* the ordinary page whose turn it is */
	int part;     /* which of its turns */
	bool was_due; /* when a key chose it; it then ends with its condition */
	bool by_name; /* a key chose it, so it need not be due */
	int rank;     /* the highest priority when that happened */
	uint64_t turn_end;
	uint64_t interrupted_at; /* by a pop-up, in this turn; or CLOCK_NEVER */
};

/* The schedule starts zeroed. After a reload each page keeps its place; the old set must still
 * exist. */
void schedule_load(struct schedule *schedule, const struct page_set *set, uint64_t now);

/* Where the schedule has the page `index` of a newer set, or NO_PAGE. */
int schedule_find_again(const struct schedule *old, const struct page_set *set, int index);

/* Returns the page to show, or NO_PAGE, and lowers *next to when that may change by itself. */
int schedule_choose(struct schedule *schedule, uint64_t now, uint64_t *next);

/* Makes a page due as a pop-up, or for the machine's start or stop. Only a stop page stays past its
 * duration. */
void schedule_trigger(struct schedule *schedule, int index, enum machine_event event, uint64_t now);

/* For keys. Both end a pop-up. `step` is 1 or -1. */
void schedule_turn(struct schedule *schedule, int step, uint64_t now);
void schedule_show(struct schedule *schedule, int index, uint64_t now);
