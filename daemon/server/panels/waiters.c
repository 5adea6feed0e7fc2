#include "server/panels/waiters.h"

#include <errno.h>

#include "common/clock.h"

static void release(struct waiter *waiter, int result, const struct error *error)
{
	list_remove(&waiter->link);
	waiter->done(waiter, result, error);
}

/* Returns what those that are left wait for. */
static unsigned release_finished(struct waiters *waiters, struct panel_thread *thread,
                                 struct panel_progress progress)
{
	bool faulty = progress.state == OLED_PANEL_FAULTY;
	unsigned wake = 0;
	struct error error;

	list_for_each(struct waiter, waiter, &waiters->list, link) {
		bool taken = waiter->what == WAIT_TAKEN;

		if (waiter->save > waiters->saved)
			continue;
		if (faulty && waiter->what == WAIT_SHOWN) {
			panel_thread_describe_fault(
				thread, "the change is kept for when it recovers", &error);
			release(waiter, -EIO, &error);
		} else if (waiter->what == WAIT_SAVED || (faulty && waiter->what != WAIT_CHANGE) ||
		           (taken ? progress.taken : progress.shown) >= waiter->serial) {
			release(waiter, 0, NULL);
		} else {
			wake |= taken ? PANEL_WAKE_TAKEN : PANEL_WAKE_SHOWN;
		}
	}
	return wake;
}

/* Polls until the wake-up that it asked for is the one still needed. */
uint64_t waiters_update(struct waiters *waiters, struct panel_thread *thread)
{
	struct panel_progress progress;
	unsigned asked;

	do {
		asked = waiters->wake;
		progress = panel_thread_poll(thread, asked);
		waiters->wake = release_finished(waiters, thread, progress);
	} while (waiters->wake != asked);

	list_for_each(struct waiter, waiter, &waiters->list, link)
		if (waiter->what != WAIT_CHANGE && progress.state != OLED_PANEL_FAULTY)
			return progress.hangs_at;
	return CLOCK_NEVER;
}

void waiters_fail(struct waiters *waiters, int result, const struct error *error)
{
	list_for_each(struct waiter, waiter, &waiters->list, link)
		release(waiter, result, error);
}
