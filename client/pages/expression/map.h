#pragma once

/* A [map NAME] section: a function from words, or from ranges of numbers, to texts. */

#include "common/error.h"
#include "pages/expression/value.h"

#define MAP_ENTRIES_MAX 1000

/* Starts zeroed. All that it holds is in `arena`. */
struct map {
	struct map *next;
	const char *name;
	struct map_entry *entries; /* the last first */
	struct value fallback;
	int count;
	bool has_words;
	uint64_t hash; /* of its entries, in any order */
	struct arena arena;
};

/* Adds an empty map to the list. */
struct map *map_create(struct map **maps, const char *name, struct error *error);
void maps_destroy(struct map *maps);
int map_add(struct map *map, const char *key, const char *text, struct error *error);

/* Of the newest in its list. Files may share a map by declaring it alike. */
int map_check(const struct map *map, struct error *error);

const struct map *map_find(const struct map *maps, const char *name);
struct value map_apply(const struct map *map, struct value value);
