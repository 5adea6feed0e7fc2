#pragma once

/* The sections of a page file and the keys of each. */

#include "pages/file/page.h"

enum {
	SECTION_PAGE,
	SECTION_SOURCE,
	SECTION_MAP,
	SECTION_ON,
	SECTION_MENU,
	SECTION_ITEM,
	SECTION_MQTT,
	SECTION_AUDIO,
	SECTION_PLAYER,
	SECTION_WIDGET, /* the first of widget_types, which the others follow */
};

/* Both give an error with the likely word, and the second NULL. */
int section_parse(const char *name, int *section, struct error *error);
const struct key *section_find_key(int section, const char *name, struct error *error);
