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

/* GCC makes one instruction of this where there is one. Its builtin is a call where there is not.
 */
static inline int count_bits(uint64_t word)
{
	word -= word >> 1 & UINT64_C(0x5555555555555555);
	word = (word & UINT64_C(0x3333333333333333)) + (word >> 2 & UINT64_C(0x3333333333333333));
	return ((word + (word >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f)) *
	               UINT64_C(0x0101010101010101) >>
	       56;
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
