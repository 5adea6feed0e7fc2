#include "pages/expression/map.h"

#include <errno.h>
#include <string.h>

#include "common/hash.h"
#include "common/ini.h"
#include "common/utf8.h"
#include "pages/expression/compare.h"
#include "pages/expression/quantity.h"

struct map_entry {
	struct map_entry *next;
	struct value key, value;
};

struct map *map_create(struct map **maps, const char *name, struct error *error)
{
	struct map *map;

	if (!*name || strpbrk(name, " .:{}()[],\"'=!<>&|") || strchr("+-*/", *name))
		return error_set(error, NULL, "a map needs a name of one word, as in [map heat]");
	map = calloc(1, sizeof(*map) + strlen(name) + 1);
	if (!map)
		return error_set(error, NULL, "out of memory");
	*map = (struct map){*maps, memcpy(map + 1, name, strlen(name))};
	return *maps = map;
}

void maps_destroy(struct map *maps)
{
	for (struct map *next; maps; maps = next) {
		next = maps->next;
		arena_clear(&maps->arena);
		free(maps);
	}
}

int map_add(struct map *map, const char *key, const char *text, struct error *error)
{
	struct map_entry *entry = arena_alloc(&map->arena, sizeof(*entry));
	bool is_default = strcasecmp(key, "default") == 0;
	char decoded[INI_MAX_LINE * UTF8_LEGACY_GROWTH + 1];
	struct quantity quantity;

	utf8_copy_legacy(decoded, sizeof(decoded), text);
	if (!entry || ++map->count > MAP_ENTRIES_MAX)
		return error_set(error, -E2BIG, "a map has at most %d entries", MAP_ENTRIES_MAX);
	*entry = (struct map_entry){map->entries, value_from_text(key, DECIMAL_TYPED, &map->arena),
	                            value_from_text(decoded, DECIMAL_TYPED, &map->arena)};
	for (const struct map_entry *at = map->entries; at && !is_default; at = at->next)
		if (value_compare(&at->key, &entry->key) & OUTCOME_EQUAL)
			return error_set(error, -EEXIST, "'%.60s' is in this map already", key);
	if (is_default && map->fallback.type)
		return error_set(error, -EEXIST, "'default' is in this map already");
	map->hash += hash_text(hash_text(0, key), text);
	if (is_default) {
		map->fallback = entry->value;
		return 0;
	}
	map->has_words |= quantity_of(&entry->key, &quantity) < 0 || quantity.has_words ||
	                  (*quantity.suffix && quantity_shared(&quantity, NULL) == DIMENSION_NONE);
	map->entries = entry;
	return 0;
}

int map_check(const struct map *map, struct error *error)
{
	const struct map *other = map_find(map->next, map->name);

	if (!map->count)
		return error_set(error, -EINVAL, "a map needs entries, such as 18 = white");
	if (other && other->hash != map->hash)
		return error_set(error, -EEXIST, "there is another map named '%s'", map->name);
	return 0;
}

const struct map *map_find(const struct map *maps, const char *name)
{
	while (maps && strcmp(maps->name, name) != 0)
		maps = maps->next;
	return maps;
}

struct value map_apply(const struct map *map, struct value value)
{
	const struct map_entry *best = NULL;
	bool by_ranges = map->entries && !map->has_words;

	if (value.type == VALUE_MISSING || (by_ranges && value.type != VALUE_TIME &&
	                                    quantity_of(&value, &(struct quantity){0}) < 0))
		return (struct value){VALUE_MISSING};
	for (const struct map_entry *at = map->entries; at; at = at->next)
		if (value_compare(&value, &at->key) &
		            (by_ranges ? OUTCOME_GREATER | OUTCOME_LEVEL : OUTCOME_EQUAL) &&
		    (!best || value_compare(&at->key, &best->key) & OUTCOME_GREATER))
			best = at;
	return best ? best->value : map->fallback;
}
