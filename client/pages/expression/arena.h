#pragma once

/* Memory that is taken piece by piece and freed all at once. Starts zeroed. */

#include <stddef.h>

struct arena {
	union arena_piece *last;
};

/* Zeroed. Both return NULL when out of memory. */
void *arena_alloc(struct arena *arena, size_t size);
char *arena_copy(struct arena *arena, const char *text);
void arena_clear(struct arena *arena);
