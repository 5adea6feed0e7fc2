#pragma once

/* One row or one column of a frame, a bit for each cell. */

#include <stdbool.h>
#include <stdint.h>

/* Enough for the RAM of every controller; the largest is 240 by 320. */
#define CELL_SET_WORDS 5
#define CELL_SET_SIZE (64 * CELL_SET_WORDS)

struct cell_set {
	uint64_t words[CELL_SET_WORDS];
};

static inline struct cell_set cell_set_or(struct cell_set a, struct cell_set b)
{
	for (int i = 0; i < CELL_SET_WORDS; i++)
		a.words[i] |= b.words[i];
	return a;
}

static inline struct cell_set cell_set_and(struct cell_set a, struct cell_set b)
{
	for (int i = 0; i < CELL_SET_WORDS; i++)
		a.words[i] &= b.words[i];
	return a;
}

static inline struct cell_set cell_set_without(struct cell_set a, struct cell_set b)
{
	for (int i = 0; i < CELL_SET_WORDS; i++)
		a.words[i] &= ~b.words[i];
	return a;
}

static inline bool cell_set_has(struct cell_set set, int cell)
{
	return set.words[cell / 64] >> cell % 64 & 1;
}

static inline bool cell_set_empty(struct cell_set set)
{
	uint64_t cells = 0;

	for (int i = 0; i < CELL_SET_WORDS; i++)
		cells |= set.words[i];
	return !cells;
}

static inline int cell_set_count(struct cell_set set)
{
	int count = 0;

	for (int i = 0; i < CELL_SET_WORDS; i++)
		count += set.words[i] ? __builtin_popcountll(set.words[i]) : 0;
	return count;
}

static inline uint64_t bits_below(int count)
{
	return count <= 0 ? 0 : count >= 64 ? UINT64_MAX : (UINT64_C(1) << count) - 1;
}

static inline struct cell_set cell_set_span(int first, int count)
{
	struct cell_set set;

	for (int i = 0; i < CELL_SET_WORDS; i++)
		set.words[i] = bits_below(first + count - 64 * i) & ~bits_below(first - 64 * i);
	return set;
}

/* Lists where each run of cells starts, and where it ends (exclusive), in turn. Returns twice the
 * number of runs. */
static inline int cell_set_edges(struct cell_set set, uint16_t edges[CELL_SET_SIZE])
{
	uint64_t carry = 0;
	int count = 0;

	for (int i = 0; i < CELL_SET_WORDS; i++) {
		uint64_t word = set.words[i];

		for (uint64_t left = word ^ (word << 1 | carry); left; left &= left - 1)
			edges[count++] = 64 * i + __builtin_ctzll(left);
		carry = word >> 63;
	}
	if (carry)
		edges[count++] = CELL_SET_SIZE;
	return count;
}
