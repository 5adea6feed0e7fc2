#include "bus/gpio/shared_line.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "bus/clock.h"
#include "bus/gpio/gpio_lookup.h"
#include "common/clock.h"

/* A wait ends after two checks in a row find no progress. That is at most three seconds after the
 * last progress, so before the waiting panel itself counts as hung. */
#define CHECK_SECONDS 1
#define MAX_IDLE_CHECKS 2

struct shared_line {
	struct list link, users;
	struct gpio_address address;
	const char *role;
	struct line_user *owner;
	uint64_t tickets;
	atomic_uint progress; /* counts the owners' writes to the line, and their turns */
	atomic_bool stuck;    /* a wait for the owner has failed, with no progress since */
	bool stays_high, pulsed;

	/* The owner's. */
	struct gpio *gpio;
	bool gone; /* its chip was unplugged, and other users may not have noticed */
	uint64_t rose_at;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static struct list lines = {&lines, &lines};

static void broadcast_and_unlock(void)
{
	pthread_cond_broadcast(&changed);
	pthread_mutex_unlock(&lock);
}

/* With the lock. Returns false if the line's owners made no progress for too long. */
static bool wait_until(bool (*ready)(const struct line_user *), const struct line_user *user)
{
	for (int idle_checks = 0; !ready(user);) {
		unsigned progress = user->line->progress;
		struct timespec deadline;
		int r = 0;

		clock_gettime(CLOCK_MONOTONIC, &deadline);
		deadline.tv_sec += CHECK_SECONDS;
		while (r == 0 && !ready(user))
			r = pthread_cond_clockwait(&changed, &lock, CLOCK_MONOTONIC, &deadline);
		idle_checks = progress == user->line->progress ? idle_checks + 1 : 0;
		if (!ready(user) && idle_checks == MAX_IDLE_CHECKS)
			return false;
	}
	return true;
}

static bool is_next(const struct line_user *user)
{
	list_for_each(struct line_user, other, &user->line->users, link)
		if (other->ticket && other->ticket < user->ticket)
			return false;
	return !user->line->owner;
}

static bool has_no_owner(const struct line_user *user)
{
	return !user->line->owner;
}

/* One that still sends since the last pulse has been given up on already. */
static bool nobody_sends(const struct line_user *user)
{
	list_for_each(struct line_user, other, &user->line->users, link)
		if (other->sending && !other->was_reset)
			return false;
	return true;
}

int shared_line_take(struct line_user *user, struct error *error)
{
	struct shared_line *line = user->line;
	int r = 0;

	pthread_mutex_lock(&lock);
	user->ticket = ++line->tickets;
	/* A panel that has failed goes on to switch off, and must not wait a second time. */
	if (!(line->owner && line->stuck) && wait_until(is_next, user)) {
		line->owner = user;
		line->stuck = false;
	} else {
		line->stuck = true;
		r = error_set(
			error, -ETIMEDOUT,
			"the %s line is shared with panel %s, which is stuck in a call to its device",
			line->role, line->owner ? line->owner->panel : "?");
	}
	user->ticket = 0;
	broadcast_and_unlock();
	return r;
}

void shared_line_give(struct line_user *user)
{
	pthread_mutex_lock(&lock);
	user->line->owner = NULL;
	user->line->progress++;
	broadcast_and_unlock();
}

int shared_line_set(struct line_user *user, bool level, struct error *error)
{
	int r = gpio_set(user->line->gpio, level, error);

	user->line->progress++;
	user->line->stuck = false;
	user->line->gone |= r == -ENODEV;
	return r;
}

static int raise_line(struct line_user *user, struct error *error)
{
	bool was_high = gpio_levels(user->line->gpio);
	int r = shared_line_set(user, true, error);

	if (r >= 0 && !was_high)
		user->line->rose_at = clock_now();
	return r;
}

/* With the lock. */
static struct shared_line *find_or_add(const struct gpio_address *address, const char *role)
{
	struct shared_line *made;

	list_for_each(struct shared_line, line, &lines, link)
		if (line->address.offset == address->offset &&
		    strcmp(line->address.chip, address->chip) == 0 && strcmp(line->role, role) == 0)
			return line;
	made = calloc(1, sizeof(*made));
	if (made) {
		made->address = *address;
		made->role = role;
		list_init(&made->users);
		list_insert_before(&lines, &made->link);
	}
	return made;
}

/* As the owner. A dead request stays until there is a new one, since other users still call it. */
static int request(struct line_user *user, const struct gpio_line *wanted, bool level,
                   struct error *error)
{
	struct shared_line *line = user->line;
	struct gpio *gpio;
	int r = gpio_open(wanted, 1, level, user->panel, &gpio, error);

	if (r < 0)
		return r;
	gpio_close(line->gpio);
	line->gpio = gpio;
	line->gone = false;
	line->rose_at = clock_now();
	return 0;
}

int shared_line_open(struct line_user *user, const struct gpio_line *wanted, bool level,
                     struct error *error)
{
	struct gpio_address address;
	struct error cause;
	int r = gpio_lookup(wanted->name, &address, &cause);

	if (r < 0)
		return error_set(error, r, "%s = %s: %s", wanted->role, wanted->name,
		                 cause.message);

	pthread_mutex_lock(&lock);
	user->line = find_or_add(&address, wanted->role);
	user->wants_high = level;
	if (user->line)
		list_insert_before(&user->line->users, &user->link);
	pthread_mutex_unlock(&lock);
	if (!user->line)
		return error_set(error, -ENOMEM, "out of memory");

	r = shared_line_take(user, error);
	if (r < 0)
		return r;
	if (!user->line->gpio || user->line->gone)
		r = request(user, wanted, level, error);
	shared_line_give(user);
	return r;
}

/* The last user releases the line as its owner, so that one who comes meanwhile finds it free. */
void shared_line_close(struct line_user *user)
{
	struct shared_line *line = user->line;

	if (!line)
		return;
	pthread_mutex_lock(&lock);
	if (line->users.next == line->users.prev) {
		bool stays_high = line->stays_high;

		line->owner = user;
		line->stuck = false;
		line->stays_high = line->pulsed = false;
		pthread_mutex_unlock(&lock);
		if (line->gpio && stays_high)
			gpio_pull(line->gpio, true);
		gpio_close(line->gpio);
		line->gpio = NULL;
		pthread_mutex_lock(&lock);
		line->owner = NULL;
	}
	list_remove(&user->link);
	if (list_empty(&line->users)) {
		list_remove(&line->link);
		free(line);
	}
	user->line = NULL;
	user->was_reset = false;
	broadcast_and_unlock();
}

void shared_line_leave_high(struct line_user *user)
{
	pthread_mutex_lock(&lock);
	if (user->line)
		user->line->stays_high = true;
	pthread_mutex_unlock(&lock);
}

int shared_line_want(struct line_user *user, bool high, uint64_t *rose_at, struct error *error)
{
	struct shared_line *line = user->line;
	int r = shared_line_take(user, error);

	if (r < 0)
		return r;
	pthread_mutex_lock(&lock);
	user->wants_high = high;
	high = line->stays_high;
	list_for_each(struct line_user, other, &line->users, link)
		high |= other->wants_high;
	pthread_mutex_unlock(&lock);

	r = high ? raise_line(user, error) : shared_line_set(user, false, error);
	*rose_at = line->rose_at;
	shared_line_give(user);
	return r;
}

/* A panel that is stuck in a transfer is not waited for: it is set up again like the rest. */
static void mark_others_reset(struct line_user *user)
{
	pthread_mutex_lock(&lock);
	wait_until(nobody_sends, user);
	user->line->pulsed = false;
	list_for_each(struct line_user, other, &user->line->users, link)
		if (other != user && !atomic_exchange(&other->was_reset, true) && other->wakeup)
			sem_post(other->wakeup);
	pthread_mutex_unlock(&lock);
}

int shared_line_pulse(struct line_user *user, uint64_t due, uint32_t low_usec, uint32_t wait_usec,
                      struct error *error)
{
	struct shared_line *line = user->line;
	int r = shared_line_take(user, error);

	if (r < 0)
		return r;
	user->was_reset = false;
	if (!line->pulsed || line->rose_at < due) {
		mark_others_reset(user);
		r = shared_line_set(user, false, error);
		if (r >= 0) {
			delay(low_usec);
			r = raise_line(user, error);
		}
		if (r >= 0)
			delay(wait_usec);
		pthread_mutex_lock(&lock);
		line->pulsed = r >= 0;
		pthread_mutex_unlock(&lock);
	}
	shared_line_give(user);
	return r;
}

bool shared_line_has_others(struct line_user *user)
{
	bool others;

	pthread_mutex_lock(&lock);
	others = user->line && user->line->pulsed &&
	         user->line->users.next != user->line->users.prev;
	pthread_mutex_unlock(&lock);
	return others;
}

bool shared_line_begin_sending(struct line_user *user)
{
	bool sending;

	if (!user->line)
		return true;
	pthread_mutex_lock(&lock);
	wait_until(has_no_owner, user);
	sending = user->sending = !user->was_reset;
	pthread_mutex_unlock(&lock);
	return sending;
}

void shared_line_end_sending(struct line_user *user)
{
	if (!user->line)
		return;
	pthread_mutex_lock(&lock);
	user->sending = false;
	user->line->progress++;
	broadcast_and_unlock();
}
