/* An edge is a line that differs from the one before it, within a strip. Each new edge votes for
 * the distance to every old one that looks the same. Flat areas, which match anywhere, have no
 * vote. */

#include "planner/motion.h"

#include <string.h>

#define MIXER UINT64_C(0x9e3779b97f4a7c15)
#define LOW_BITS UINT64_C(0x0101010101010101)
#define BUCKETS 256
#define MAX_VOTES_PER_EDGE 8
#define FEWEST_VOTES 4

struct ballot {
	int edges;                         /* that are new in their place */
	uint16_t votes[2 * CELL_SET_SIZE]; /* for each distance, plus CELL_SET_SIZE */
	int best;
};

static uint32_t mix(uint64_t value)
{
	return (value ^ value >> 32) * MIXER >> 32;
}

static inline uint64_t word_at(const uint8_t *bytes, size_t at, size_t size)
{
	uint64_t word = 0;

	if (size - at >= sizeof(word))
		memcpy(&word, bytes + at, sizeof(word));
	else
		for (; at < size; at++)
			word = word << 8 | bytes[at];
	return word;
}

static uint32_t hash_row(const uint8_t *bytes, size_t size)
{
	size_t whole = size - size % sizeof(uint64_t);
	uint64_t hash = word_at(bytes, whole, size), word;

	for (size_t at = 0; at < whole; at += sizeof(word)) {
		memcpy(&word, bytes + at, sizeof(word));
		hash = (hash << 7 | hash >> 57) + word;
	}
	return mix(hash);
}

static void hash_page(const uint8_t *bytes, size_t size, uint32_t hashes[8])
{
	uint64_t rows[8] = {0};

	for (size_t at = 0; at < size; at += sizeof(*rows)) {
		uint64_t word = word_at(bytes, at, size);

#pragma GCC unroll 8
		for (int bit = 0; bit < 8; bit++, word >>= 1)
			rows[bit] = rows[bit] << 1 | (word & LOW_BITS);
	}
#pragma GCC unroll 8
	for (int bit = 0; bit < 8; bit++)
		hashes[bit] = mix(rows[bit]);
}

/* These two return false if the strip lies outside `cells`. */
static bool hash_rows(const struct frame_layout *layout, const uint8_t *frame,
                      struct oled_rect cells, int strip, uint32_t *hashes)
{
	size_t size = howmany(layout->stride, MOTION_STRIPS * sizeof(uint64_t)) * sizeof(uint64_t);
	size_t start = strip * size;

	if (start >= frame_layout_offset(layout, cells.x + cells.width, 0) ||
	    start + size <= frame_layout_offset(layout, cells.x, 0))
		return false;
	size = MIN(size, layout->stride - start);
	for (int row = cells.y; row < cells.y + cells.height; row++) {
		const uint8_t *bytes = frame + frame_layout_offset(layout, 0, row) + start;

		if (layout->format == PIXEL_MONO_PAGES)
			hash_page(bytes, size, hashes + 8 * row);
		else
			hashes[row] = hash_row(bytes, size);
	}
	return true;
}

static bool hash_columns(const struct frame_layout *layout, const uint8_t *frame,
                         struct oled_rect cells, int strip, uint32_t *hashes)
{
	int size = howmany(layout->rows, MOTION_STRIPS), start = strip * size;

	if (start >= cells.y + cells.height || start + size <= cells.y)
		return false;
	for (int column = cells.x; column < cells.x + cells.width; column++) {
		uint64_t hash = 0;

		for (int row = start; row < MIN(start + size, layout->rows); row++)
			hash = hash << 8 | frame[frame_layout_offset(layout, column, row)];
		hashes[column] = mix(hash);
	}
	return true;
}

static inline bool is_edge(const uint32_t *hashes, int line)
{
	return hashes[line] != hashes[line - 1];
}

static inline bool same_edge(const uint32_t *a, int line_a, const uint32_t *b, int line_b)
{
	return a[line_a] == b[line_b] && a[line_a - 1] == b[line_b - 1];
}

static inline unsigned bucket_of(const uint32_t *hashes, int line)
{
	return (hashes[line] ^ hashes[line - 1] >> 8) % BUCKETS;
}

/* Line 0 is never an edge, so 0 ends a bucket's chain. */
static void vote(struct ballot *ballot, const uint32_t *old, const uint32_t *new, int first,
                 int end)
{
	uint16_t heads[BUCKETS] = {0}, next[CELL_SET_SIZE];

	for (int line = first; line < end; line++) {
		if (is_edge(old, line)) {
			next[line] = heads[bucket_of(old, line)];
			heads[bucket_of(old, line)] = line;
		}
	}
	for (int line = first; line < end; line++) {
		int left = MAX_VOTES_PER_EDGE;

		if (!is_edge(new, line) || same_edge(old, line, new, line))
			continue;
		ballot->edges++;
		for (int from = heads[bucket_of(new, line)]; from && left--; from = next[from]) {
			int choice = CELL_SET_SIZE + from - line;

			if (same_edge(old, from, new, line) &&
			    ++ballot->votes[choice] > ballot->votes[ballot->best])
				ballot->best = choice;
		}
	}
}

static int count_edges(const struct motion *motion, int lines)
{
	int count = 0;

	for (int strip = 0; strip < MOTION_STRIPS; strip++)
		for (int line = 1; line < lines; line++)
			count += is_edge(motion->hashes[strip], line);
	return count;
}

int motion_find(struct motion *motion, const struct frame_layout *layout, bool across,
                const uint8_t *frame, struct oled_rect cells)
{
	int lines = across ? layout->glass_width : layout->glass_height;
	int first = across ? cells.x : cells.y * layout->cell_height;
	int count = across ? cells.width : cells.height * layout->cell_height;
	struct ballot ballot = {0};
	int votes;

	for (int strip = 0; strip < MOTION_STRIPS; strip++) {
		uint32_t old[CELL_SET_SIZE], *new = motion->hashes[strip];

		memcpy(old, new, lines * sizeof(*old));
		if ((across ? hash_columns : hash_rows)(layout, frame, cells, strip, new) &&
		    2 * count > lines)
			vote(&ballot, old, new, MAX(first, 1), first + count);
	}

	/* Edges that stayed in their place would have to be drawn again. */
	votes = ballot.votes[ballot.best];
	if (votes < FEWEST_VOTES || 4 * votes < ballot.edges ||
	    votes <= count_edges(motion, lines) - ballot.edges)
		return 0;
	return ballot.best - CELL_SET_SIZE;
}
