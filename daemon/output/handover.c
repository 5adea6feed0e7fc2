#include "output/handover.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/clock.h"

/* A device or a line can have several names, so even a thread that seems unrelated gets this long
 * to end. */
#define UNRELATED_WAIT (500 * USEC_PER_MSEC)

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static struct list stopping = {&stopping, &stopping};

void handover_begin(struct handover *handover, uint64_t hangs_at)
{
	pthread_mutex_lock(&lock);
	handover->stopping = true;
	handover->stopped_at = clock_now();
	handover->hangs_at = hangs_at;
	list_insert_before(&stopping, &handover->link);
	pthread_cond_broadcast(&changed);
	pthread_mutex_unlock(&lock);
}

void handover_end(struct handover *handover, void *memory)
{
	pthread_mutex_lock(&lock);
	list_remove(&handover->link);
	free(memory);
	pthread_cond_broadcast(&changed);
	pthread_mutex_unlock(&lock);
}

/* The bus code holds these lines once for all the panels that have them. */
static bool may_share(int a, int b)
{
	return a == b && (a == BUS_LINE_RESET || a == BUS_LINE_POWER);
}

static bool share_hardware(const struct bus_settings *a, const struct bus_settings *b)
{
	if (a->device[0] && strcmp(a->device, b->device) == 0 &&
	    (a->type != BUS_I2C || a->address == b->address))
		return true;
	if (a->backlight[0] && strcasecmp(a->backlight, b->backlight) == 0)
		return true;
	for (int i = 0; i < BUS_LINE_COUNT; i++)
		for (int k = 0; a->lines[i][0] && k < BUS_LINE_COUNT; k++)
			if (strcasecmp(a->lines[i], b->lines[k]) == 0 && !may_share(i, k))
				return true;
	return false;
}

static uint64_t free_at(const struct bus_settings *bus)
{
	uint64_t time = 0;

	list_for_each(struct handover, old, &stopping, link) {
		if (bus->type == BUS_VIRTUAL || old->settings->bus.type == BUS_VIRTUAL)
			continue;
		if (share_hardware(bus, &old->settings->bus))
			return CLOCK_NEVER;
		time = MAX(time, old->stopped_at + UNRELATED_WAIT);
	}
	return time;
}

static void wait_for_change(uint64_t until)
{
	struct timespec deadline = clock_timespec(until);

	pthread_cond_clockwait(&changed, &lock, CLOCK_MONOTONIC, &deadline);
}

bool handover_wait(const struct handover *handover)
{
	uint64_t until;
	bool available;

	pthread_mutex_lock(&lock);
	while ((available = !handover->stopping) &&
	       (until = free_at(&handover->settings->bus)) > clock_now())
		wait_for_change(until);
	pthread_mutex_unlock(&lock);
	return available;
}

int handover_wait_for_all(void)
{
	int left;

	pthread_mutex_lock(&lock);
	for (;;) {
		uint64_t until = 0;

		left = 0;
		list_for_each(struct handover, old, &stopping, link) {
			until = MAX(until, old->hangs_at);
			left++;
		}
		if (until <= clock_now())
			break;
		wait_for_change(until);
	}
	pthread_mutex_unlock(&lock);
	return left;
}
