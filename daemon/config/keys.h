#pragma once

/* The keys of a panel file. Their target is struct panel_config. */

#include "common/key.h"

/* In the flags of a key of [bus], for each enum bus_type. A key of [panel] applies to every type
 * but a framebuffer, for which it needs the flag. */
#define KEY_ALLOWED_ON(type) (1u << (type))
#define KEY_REQUIRED_ON(type) (KEY_ALLOWED_ON(type) << 16)

struct panel_section {
	const char *name;
	const struct key *keys;
};

/* Ends with a NULL name. */
extern const struct panel_section panel_sections[];

/* Both take any letter case, and give NULL with an error that names the likely word. */
const struct panel_section *panel_section_find(const char *name, struct error *error);
const struct key *panel_key_find(const char *section, const char *name, struct error *error);
