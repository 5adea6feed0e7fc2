#include "pages/schedule.h"

#include <limits.h>
#include <string.h>

#include "common/clock.h"

#define LEAST_REST USEC_PER_SEC

static int top_priority(const struct schedule *schedule)
{
	int top = INT_MIN;

	for (int i = 0; i < schedule->count; i++)
		if (schedule->entries[i].due && page_is_ordinary(schedule->entries[i].page))
			top = MAX(top, schedule->entries[i].page->priority);
	return top;
}

static bool takes_turns(const struct schedule *schedule, int index, int top)
{
	const struct schedule_entry *entry = &schedule->entries[index];

	return entry->due && page_is_ordinary(entry->page) && entry->page->priority == top;
}

static int neighbour(const struct schedule *schedule, int step)
{
	int top = top_priority(schedule), index = schedule->current;

	for (int i = 0; i < schedule->count; i++) {
		index = (MAX(index + step, -1) + schedule->count) % schedule->count;
		if (takes_turns(schedule, index, top))
			return index;
	}
	return NO_PAGE;
}

static void begin_turn(struct schedule *schedule, int index, uint64_t now)
{
	uint64_t duration = index == NO_PAGE ? 0 : schedule->entries[index].page->duration;

	schedule->current = index;
	schedule->part = 0;
	schedule->by_name = false;
	schedule->interrupted_at = CLOCK_NEVER;
	schedule->turn_end = duration ? now + duration : CLOCK_NEVER;
}

/* To the page's next part, or else to the next page. */
static void advance(struct schedule *schedule, int step, bool stays, uint64_t now)
{
	int part = schedule->part + step;
	bool by_name = schedule->by_name;

	if (stays && part >= 0 && part < schedule->entries[schedule->current].parts) {
		begin_turn(schedule, schedule->current, now);
		schedule->part = part;
		schedule->by_name = by_name;
		return;
	}
	begin_turn(schedule, neighbour(schedule, step), now);
	if (step < 0 && schedule->current != NO_PAGE)
		schedule->part = MAX(schedule->entries[schedule->current].parts - 1, 0);
}

static bool current_stays(const struct schedule *schedule, int top)
{
	if (schedule->current == NO_PAGE)
		return false;
	if (!schedule->by_name)
		return takes_turns(schedule, schedule->current, top);
	return top <= schedule->rank &&
	       (!schedule->was_due || schedule->entries[schedule->current].due);
}

/* Start and stop pages come before all others. */
static int64_t rank_of(const struct schedule_entry *entry)
{
	return entry->page->priority + ((int64_t)entry->event << 32);
}

/* Of the pop-ups with the highest priority, the one that lasts longest. */
static int interruption(const struct schedule *schedule, int top, uint64_t now)
{
	const struct schedule_entry *best = NULL;

	for (int i = 0; i < schedule->count; i++) {
		const struct schedule_entry *entry = &schedule->entries[i];
		int64_t rank = rank_of(entry);

		if (!entry->due || entry->until <= now || rank < top)
			continue;
		if (!best || rank > rank_of(best) ||
		    (rank == rank_of(best) && !entry->event && entry->until > best->until))
			best = entry;
	}
	return best ? (int)(best - schedule->entries) : NO_PAGE;
}

int schedule_choose(struct schedule *schedule, uint64_t now, uint64_t *next)
{
	int top = top_priority(schedule);
	bool stays = current_stays(schedule, top);
	/* A page that a key asked for gives way to any pop-up. */
	int over = interruption(schedule, stays && schedule->by_name ? INT_MIN : top, now);

	if (over != NO_PAGE) {
		*next = MIN(*next, schedule->entries[over].until);
		schedule->interrupted_at = MIN(schedule->interrupted_at, now);
		return over;
	}
	/* The page that was interrupted gets the rest of its turn, unless that would be a flash. */
	if (stays && schedule->interrupted_at < schedule->turn_end &&
	    schedule->turn_end != CLOCK_NEVER) {
		uint64_t rest = schedule->turn_end - schedule->interrupted_at;
		uint64_t least =
			MIN(schedule->entries[schedule->current].page->duration / 4, LEAST_REST);

		schedule->turn_end = rest > least ? now + rest : now;
	}
	schedule->interrupted_at = CLOCK_NEVER;
	if (!stays || now >= schedule->turn_end)
		advance(schedule, 1, stays, now);
	/* A page that is alone needs no timer. */
	if (neighbour(schedule, 1) != schedule->current ||
	    (schedule->current != NO_PAGE && schedule->entries[schedule->current].parts > 1))
		*next = MIN(*next, schedule->turn_end);
	return schedule->current;
}

void schedule_trigger(struct schedule *schedule, int index, enum machine_event event, uint64_t now)
{
	struct schedule_entry *entry = &schedule->entries[index];

	if (!event && entry->event && entry->until > now)
		return;
	/* Several start pages follow each other. */
	for (int i = 0; event == MACHINE_START && i < index; i++)
		if (schedule->entries[i].event == MACHINE_START)
			now = MAX(now, schedule->entries[i].until);
	entry->event = event;
	entry->until = event == MACHINE_STOP ? CLOCK_NEVER : now + entry->page->duration;
}

static void resume(struct schedule *schedule, int index, const struct schedule *old, int old_index,
                   uint64_t now)
{
	const struct schedule_entry *before = &old->entries[old_index];
	struct schedule_entry *entry = &schedule->entries[index];

	if (old_index == old->current) {
		begin_turn(schedule, index, now);
		schedule->part = old->part;
		schedule->by_name = old->by_name;
		schedule->was_due = old->was_due;
		schedule->rank = old->rank;
	}
	entry->dismissed_until = MIN(before->dismissed_until, now + entry->page->dismiss);
	entry->parts = before->parts;
	if (before->event && before->event == entry->page->on) {
		entry->event = before->event;
		entry->until = before->until;
	} else if (entry->page->popup.line) {
		entry->until = MIN(before->until, now + entry->page->duration);
	}
}

/* The same page of the same file, so that saving a file does not turn the page. */
int schedule_find_again(const struct schedule *old, const struct page_set *set, int index)
{
	const char *path = set->pages[index].path;
	int earlier = 0;

	for (int i = 0; i < index; i++)
		earlier += strcmp(set->pages[i].path, path) == 0;
	for (int i = 0; i < old->count; i++)
		if (strcmp(old->entries[i].page->path, path) == 0 && earlier-- == 0)
			return i;
	return NO_PAGE;
}

void schedule_load(struct schedule *schedule, const struct page_set *set, uint64_t now)
{
	struct schedule old = *schedule;

	*schedule = (struct schedule){.count = (int)set->count, .current = NO_PAGE};
	for (int i = 0; i < schedule->count; i++) {
		int before = old.count ? schedule_find_again(&old, set, i) : NO_PAGE;

		schedule->entries[i].page = &set->pages[i];
		if (before != NO_PAGE)
			resume(schedule, i, &old, before, now);
	}
}

static void end_interruptions(struct schedule *schedule)
{
	for (int i = 0; i < schedule->count; i++)
		schedule->entries[i].until = 0;
}

void schedule_turn(struct schedule *schedule, int step, uint64_t now)
{
	end_interruptions(schedule);
	advance(schedule, step, current_stays(schedule, top_priority(schedule)), now);
}

void schedule_show(struct schedule *schedule, int index, uint64_t now)
{
	end_interruptions(schedule);
	begin_turn(schedule, index, now);
	schedule->by_name = true;
	schedule->was_due =
		schedule->entries[index].due && page_is_ordinary(schedule->entries[index].page);
	schedule->rank = top_priority(schedule);
}
