#include "planner/damage.h"

#include <endian.h>
#include <string.h>

#define FEW_ROWS 8 /* for which it is quicker to transpose cell by cell */

/* Eight bytes, each 0 or 1, as eight bits: the product moves them all into its top byte. */
static inline uint64_t gather_bits(const uint8_t *flags)
{
	uint64_t word;

	memcpy(&word, flags, sizeof(word));
	return le64toh(word) * UINT64_C(0x0102040810204080) >> 56;
}

static inline uint16_t cell_at(const uint8_t *cells, int i, int cell_bytes)
{
	uint16_t cell = 0;

	memcpy(&cell, cells + i * cell_bytes, cell_bytes);
	return cell;
}

/* Up to 64 cells. */
SPECIALISED uint64_t compare_cells(const uint8_t *restrict a, const uint8_t *restrict b,
                                   int cell_bytes, int count)
{
	uint8_t flags[64] = {0};
	uint64_t word = 0;

	for (int i = 0; i < count; i++)
		flags[i] = cell_bytes == 1 ? a[i] != b[i] : cell_at(a, i, 2) != cell_at(b, i, 2);
#pragma GCC unroll 8
	for (int i = 0; i < 64; i += 8)
		word |= gather_bits(flags + i) << i;
	return word;
}

SPECIALISED void compare_rows(uint64_t *words, const uint8_t *a, const uint8_t *b, size_t stride,
                              int rows, int cell_bytes, int count, uint64_t mask)
{
	for (int row = 0; row < rows; row++, a += stride, b += stride)
		words[row] = memcmp(a, b, (size_t)count * cell_bytes) != 0
		                     ? compare_cells(a, b, cell_bytes, count) & mask
		                     : 0;
}

void damage_find(struct damage *damage, const struct frame_layout *layout, const uint8_t *a,
                 const uint8_t *b, struct oled_rect area)
{
	for_each_word(i, area) {
		size_t at = frame_layout_offset(layout, 64 * i, area.y);
		uint64_t *words = damage->rows.words[i] + area.y, mask = word_mask(area, i);
		int count = MIN(layout->columns - 64 * i, 64);

		if (layout->cell_bytes == 1)
			compare_rows(words, a + at, b + at, layout->stride, area.height, 1, count,
			             mask);
		else
			compare_rows(words, a + at, b + at, layout->stride, area.height, 2, count,
			             mask);
	}
	damage->bounds = damage_bounds(&damage->rows, area);
}

void damage_fill(struct damage *damage, struct oled_rect area)
{
	for_each_word(i, area)
		for (int row = area.y; row < area.y + area.height; row++)
			damage->rows.words[i][row] = word_mask(area, i);
	damage->bounds = area;
}

void damage_add_lines(struct damage *damage, const struct frame_layout *layout,
                      struct cell_set lines, bool columns)
{
	struct oled_rect all = frame_layout_all_cells(layout), old = damage->bounds;

	for_each_word(i, all) {
		bool was_set = 64 * (i + 1) > old.x && 64 * i < old.x + old.width;

		for (int row = 0; row < layout->rows; row++) {
			uint64_t *word = &damage->rows.words[i][row];

			if (!was_set || row < old.y || row >= old.y + old.height)
				*word = 0;
			if (columns)
				*word |= lines.words[i];
			else if (cell_set_has(lines, row))
				*word = word_mask(all, i);
		}
	}
	damage->bounds = damage_bounds(&damage->rows, all);
}

int damage_count(const struct damage *damage)
{
	int count = 0;

	for_each_word(i, damage->bounds)
		for (int row = 0; row < damage->bounds.height; row++)
			count += count_bits(damage->rows.words[i][damage->bounds.y + row]);
	return count;
}

/* Swaps the two off-diagonal quarters of the block, then of each of its quarters, and so on. */
static void transpose_block(uint64_t block[64])
{
	uint64_t mask = UINT32_MAX;

#pragma GCC unroll 6
	for (int half = 32; half > 0; half /= 2, mask ^= mask << half) {
		for (uint64_t *upper = block; upper < block + 64; upper += 2 * half) {
			for (int i = 0; i < half; i++) {
				uint64_t swapped = (upper[i] >> half ^ upper[i + half]) & mask;

				upper[i] ^= swapped << half;
				upper[i + half] ^= swapped;
			}
		}
	}
}

static void spread_row(uint64_t columns[64], uint64_t cells, int row)
{
	for (; cells; cells &= cells - 1)
		columns[__builtin_ctzll(cells)] |= UINT64_C(1) << row;
}

void damage_columns(const struct damage *damage, struct cell_grid *columns)
{
	struct oled_rect bounds = damage->bounds;

	for_each_word(x, bounds) {
		for_each_word(y, rect_transposed(bounds)) {
			const uint64_t *rows = damage->rows.words[x] + 64 * y;
			uint64_t *block = columns->words[y] + 64 * x;
			int first = MAX(bounds.y - 64 * y, 0);
			int end = MIN(bounds.y + bounds.height - 64 * y, 64);

			memset(block, 0, 64 * sizeof(*block));
			if (end - first > FEW_ROWS) {
				memcpy(block + first, rows + first, (end - first) * sizeof(*block));
				transpose_block(block);
			} else {
				for (int i = first; i < end; i++)
					spread_row(block, rows[i], i);
			}
		}
	}
}

struct oled_rect damage_bounds(const struct cell_grid *lines, struct oled_rect area)
{
	struct oled_rect bounds = {0};

	for_each_word(i, area) {
		const uint64_t *words = lines->words[i];
		uint64_t mask = word_mask(area, i), all = 0;
		int top = area.y, bottom = area.y + area.height, left;

		for (int y = top; y < bottom; y++)
			all |= words[y];
		all &= mask;
		if (!all)
			continue;
		while (!(words[top] & mask))
			top++;
		while (!(words[bottom - 1] & mask))
			bottom--;
		left = __builtin_ctzll(all);
		bounds = rect_union(bounds, (struct oled_rect){64 * i + left, top,
		                                               64 - __builtin_clzll(all) - left,
		                                               bottom - top});
	}
	return bounds;
}
