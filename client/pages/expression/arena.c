#include "pages/expression/arena.h"

#include <stdlib.h>
#include <string.h>

union arena_piece {
	union arena_piece *previous;
	double alignment;
};

void *arena_alloc(struct arena *arena, size_t size)
{
	union arena_piece *piece = calloc(1, sizeof(*piece) + size);

	if (!piece)
		return NULL;
	piece->previous = arena->last;
	arena->last = piece;
	return piece + 1;
}

char *arena_copy(struct arena *arena, const char *text)
{
	size_t size = strlen(text) + 1;
	char *copy = arena_alloc(arena, size);

	return copy ? memcpy(copy, text, size) : NULL;
}

void arena_clear(struct arena *arena)
{
	for (union arena_piece *piece; (piece = arena->last); free(piece))
		arena->last = piece->previous;
}
