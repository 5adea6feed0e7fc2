#pragma once

/* A font name and a language, resolved: the font itself, then those that stand in for it. */

#include "text/catalog.h"
#include "text/rom_font.h"

#define CHOICE_LANG_SIZE 16

struct choice_key {
	char name[256];
	char lang[CHOICE_LANG_SIZE]; /* in lower case; may be empty */
	unsigned rom_serial;         /* 0 unless the name is a ROM font's */
};

struct choice {
	struct choice_key key;
	struct font *primary;
	const struct rom_family *rom_family; /* or NULL */
	hb_language_t language;
	int size;          /* from the pattern, or 0 */
	bool no_antialias; /* likewise */

	struct catalog *catalog;
	FcPattern *wanted;
	struct font **fallbacks; /* NULL until a character needs one */
	int fallback_count;
};

/* Turns "ja_JP.UTF-8" into "ja-jp". */
int choice_key_set_lang(struct choice_key *key, const char *lang, struct error *error);

/* `rom` and `map` are used only with a family. Destroy the choice before the catalog. */
int choice_create(struct catalog *catalog, const struct choice_key *key,
                  const struct rom_family *family, struct font_rom *rom, struct rom_map *map,
                  struct choice **choice, struct error *error);
void choice_destroy(struct choice *choice);

/* The fonts in order of preference, from the primary at 0; NULL after the last. */
struct font *choice_font(struct choice *choice, int index);
