/* Preemption only ever makes a call slower, so each estimate is the lower quartile of its latest
 * samples. A transfer takes a call's time plus its bytes', so those two are found in turn, each
 * from the transfers that it dominates. */

#include "bus/timing.h"

#include "bus/clock.h"
#include "common/macros.h"

/* The least that is planned for. On a fast board a call holds the bus for 15 us, but it is priced
 * higher for the CPU that it burns too: plans then make about a fifth fewer calls, for under 1 %
 * more time on the bus. */
#define LEAST_CALL_NSEC 24000
#define LEAST_GPIO_NSEC 3000

/* Slower than any USB adapter, and small enough that no plan's cost overflows. */
#define MOST_NSEC 5000000

#define MOST_SHORT_BYTES 9
#define FEWEST_LONG_BYTES 24
#define SHORTEST_LONG_NSEC 100000

#define FEWEST_SAMPLES 2
#define SAMPLES_PER_BATCH 2 /* of each kind: on some boards, reading the clock is a system call */
#define ESTIMATE_EVERY_BATCHES 8
#define MAX_ROUNDS 8
#define TOLERANCE_DIVISOR 16 /* a smaller change does not alter the plans */

void timing_set_bus(struct timing *timing, uint32_t speed, int clocks_per_byte, int clocks_per_call)
{
	timing->clocks_per_byte = clocks_per_byte;
	timing->clocks_per_call = clocks_per_call;
	timing->least = (struct call_times){
		.call = LEAST_CALL_NSEC,
		.gpio = LEAST_GPIO_NSEC,
		.byte = speed ? clocks_per_byte * UINT64_C(1000000000) / speed : 0,
	};
	if (!timing->planned.call)
		timing->planned = timing->least;
}

static void begin(struct timing *timing, enum call_kind kind, uint32_t clocks)
{
	if (timing->samples[kind].in_batch == SAMPLES_PER_BATCH)
		return;
	timing->running = &timing->samples[kind];
	timing->running_clocks = clocks;
	timing->began = call_clock_now();
}

void timing_begin_transfer(struct timing *timing, size_t bytes)
{
	uint32_t clocks = bytes * timing->clocks_per_byte + timing->clocks_per_call;

	if (bytes <= MOST_SHORT_BYTES)
		begin(timing, CALL_SHORT, clocks);
	else if (bytes >= FEWEST_LONG_BYTES &&
	         (uint64_t)bytes * timing->least.byte >= SHORTEST_LONG_NSEC)
		begin(timing, CALL_LONG, clocks);
}

void timing_begin_gpio(struct timing *timing)
{
	begin(timing, CALL_GPIO, 0);
}

int timing_end(struct timing *timing, int result)
{
	struct call_samples *samples = timing->running;
	uint64_t time;

	timing->running = NULL;
	if (!samples || result < 0)
		return result;
	time = call_clock_now() - timing->began;
	/* A clock that did not move is too coarse to tell. */
	if (time == 0)
		return result;
	samples->ring[samples->next] =
		(struct call_sample){MIN(time, UINT32_MAX), timing->running_clocks};
	samples->next = (samples->next + 1) % TIMING_SAMPLES;
	samples->count = MIN(samples->count + 1, TIMING_SAMPLES);
	samples->in_batch++;
	return result;
}

/* What one sample says of the time that its kind shows, given the other times. */
static int64_t implied_time(const struct timing *timing, enum call_kind kind,
                            struct call_sample sample)
{
	struct call_times times = timing_best_guess(timing);

	if (kind == CALL_SHORT)
		return sample.time - (int64_t)sample.clocks * times.byte / timing->clocks_per_byte;
	if (kind == CALL_LONG)
		return ((int64_t)sample.time - times.call) * timing->clocks_per_byte /
		       sample.clocks;
	return sample.time;
}

static uint32_t estimate(const struct timing *timing, enum call_kind kind)
{
	const struct call_samples *samples = &timing->samples[kind];
	uint32_t sorted[TIMING_SAMPLES];

	if (samples->count < FEWEST_SAMPLES)
		return 0;
	for (int i = 0; i < samples->count; i++) {
		int64_t time = implied_time(timing, kind, samples->ring[i]);
		uint32_t value = CLAMP(time, 1, MOST_NSEC);
		int at = i;

		for (; at > 0 && sorted[at - 1] > value; at--)
			sorted[at] = sorted[at - 1];
		sorted[at] = value;
	}
	return sorted[(samples->count - 1) / 4];
}

static bool is_near(uint32_t a, uint32_t b, uint32_t divisor)
{
	return MAX(a, b) - MIN(a, b) <= b / divisor;
}

static uint32_t follow(uint32_t planned, uint32_t measured, uint32_t least)
{
	if (measured <= least)
		return least;
	return is_near(measured, planned, TOLERANCE_DIVISOR) ? planned : measured;
}

void timing_end_batch(struct timing *timing)
{
	struct call_times *measured = &timing->measured, *planned = &timing->planned;
	int taken = 0;

	for (int kind = 0; kind < CALL_KINDS; kind++) {
		taken += timing->samples[kind].in_batch;
		timing->samples[kind].in_batch = 0;
	}
	if (!taken || (++timing->batches > ESTIMATE_EVERY_BATCHES &&
	               timing->batches % ESTIMATE_EVERY_BATCHES))
		return;

	for (int round = 0; round < MAX_ROUNDS; round++) {
		uint32_t before = measured->call;

		measured->byte = estimate(timing, CALL_LONG);
		measured->call = estimate(timing, CALL_SHORT);
		if (is_near(measured->call, before, 16 * TOLERANCE_DIVISOR))
			break;
	}
	measured->gpio = estimate(timing, CALL_GPIO);
	planned->call = follow(planned->call, measured->call, timing->least.call);
	planned->gpio = follow(planned->gpio, measured->gpio, timing->least.gpio);
	planned->byte = follow(planned->byte, measured->byte, timing->least.byte);
}

struct call_times timing_best_guess(const struct timing *timing)
{
	return (struct call_times){
		.call = timing->measured.call ?: timing->planned.call,
		.gpio = timing->measured.gpio ?: timing->planned.gpio,
		.byte = timing->measured.byte ?: timing->planned.byte,
	};
}
