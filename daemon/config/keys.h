#pragma once

/* The keys of a panel file. */

#include <stdbool.h>
#include <stddef.h>

#include "common/error.h"
#include "config/config.h"

#define MAX_KEYS 64

struct key {
	const char *section;
	const char *name;
	int (*read)(const struct key *key, char *text, struct panel_config *config,
	            struct error *error);
	size_t offset; /* of its field in struct panel_config */
	int min, max;
	const char *alias;
	bool repeats;
	/* A bit for each enum bus_type. A key with neither has nothing to do with the bus. */
	unsigned required, optional;
};

extern const struct key keys[];
extern const size_t key_count;

/* In any letter case. NULL if there is none, with an error that names the likely word. */
const struct key *key_find(const char *section, const char *name, struct error *error);

int key_check_section(const char *section, struct error *error);

void *key_field(const struct key *key, const struct panel_config *config);
