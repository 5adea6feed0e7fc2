#pragma once

/* How a panel is named and described to Home Assistant. */

#include "pages/display.h"

#define ID_SIZE 80
#define TOPIC_SIZE (2 * ID_SIZE + 48)

/* With the machine's id; and with that, a panel's, and one of the entities or "status". */
#define MACHINE_TOPIC "oledd/%s/status"
#define PANEL_TOPIC "oledd/%s/%s/%s"
#define COMMAND_SUFFIX "/set"
#define HOLD_SUFFIX "_hold" /* of a key's event */

/* Both have only the characters that discovery allows, and differ where the names do. */
void discovery_machine_id(char id[ID_SIZE]);
void discovery_panel_id(char id[ID_SIZE], const char *panel);

/* Whether the select entity offers the page. */
static inline bool discovery_offers(const struct page_view *view)
{
	return view->on_panel && view->page->widgets && view->page->name &&
	       page_is_ordinary(view->page);
}

/* The JSON of the whole device, for the caller to free. NULL when out of memory. */
char *discovery_describe(const struct display *display, const char *model, const char *machine_id,
                         const char *panel_id);
