#pragma once

/* A D/C, reset or power line, which several panels may be wired to. The process holds it once,
 * from its first user to its last. Each user belongs to one panel's thread.
 *
 * No lock is held during a call to the kernel, and every wait for another panel ends if that panel
 * makes no progress. */

#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "bus/gpio/gpio.h"
#include "common/list.h"

struct shared_line;

/* Starts zeroed but for `panel` and `wakeup`. The rest is private. */
struct line_user {
	const char *panel;
	sem_t *wakeup;         /* posted when `was_reset` is set; may be NULL */
	atomic_bool was_reset; /* by another user's pulse */

	struct shared_line *line; /* NULL while it is closed */
	struct list link;
	uint64_t ticket; /* its place in the queue for the line, or 0 */
	bool wants_high, sending;
};

/* `level` is for the first user. A line is shared only between users in the same role. It needs
 * closing after a failure too. */
int shared_line_open(struct line_user *user, const struct gpio_line *wanted, bool level,
                     struct error *error);
void shared_line_close(struct line_user *user);

/* Keeps the line high from now on, and as far as the host allows after its release. */
void shared_line_leave_high(struct line_user *user);

/* D/C: one user at a time has the line, and they take turns in the order that they asked. */
int shared_line_take(struct line_user *user, struct error *error);
int shared_line_set(struct line_user *user, bool level, struct error *error);
void shared_line_give(struct line_user *user);

/* Power: the line is high while any user wants it so. Gives the time at which it last rose. */
int shared_line_want(struct line_user *user, bool high, uint64_t *rose_at, struct error *error);

/* Reset: holds the line low and then waits, unless a pulse has ended since the time `due`. Clears
 * the user's `was_reset`, and sets that of the others. */
int shared_line_pulse(struct line_user *user, uint64_t due, uint32_t low_usec, uint32_t wait_usec,
                      struct error *error);

/* Whether a pulse would disturb a panel that has had its reset. */
bool shared_line_has_others(struct line_user *user);

/* No pulse starts between these. The first returns false, and needs no second, if `was_reset`. */
bool shared_line_begin_sending(struct line_user *user);
void shared_line_end_sending(struct line_user *user);
