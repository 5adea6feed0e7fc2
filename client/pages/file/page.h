#pragma once

/* What page files say. Nothing here changes once it is loaded. */

#include "pages/sources/sources.h"
#include "pages/widgets/widget.h"

#define PAGES_MAX 64

/* An [on KEY] section. */
struct action {
	int line;
	int key; /* enum oled_key */
	bool hold;
	char *command, *page;
};

enum machine_event {
	MACHINE_NO_EVENT,
	MACHINE_START,
	MACHINE_STOP,
};

struct page {
	char *path, *name, *panel;
	char *folder;      /* of its file: absolute, with a slash at the end */
	int line;          /* of its [page] section, or 0 */
	uint64_t duration; /* 0 is for ever */
	struct condition when;
	struct template popup;
	enum machine_event on;
	int priority, margin, gap; /* a negative gap suits the panel */
	bool wake, slide;
	uint32_t background;
	struct widget_config *widgets; /* with none, its actions apply to every page */
	struct action *actions;
	size_t action_count;
};

struct page_set {
	struct page pages[PAGES_MAX];
	size_t count;
	struct source_config sources[SOURCES_MAX];
	struct {
		const char *path;
		int line;
	} source_places[SOURCES_MAX];
	size_t source_count;
};

extern const struct choice machine_event_names[];
extern const struct key page_keys[], action_keys[];

/* Not a pop-up, a start page or a stop page. */
static inline bool page_is_ordinary(const struct page *page)
{
	return !page->popup.line && !page->on;
}

/* Those that have widgets. */
size_t page_set_count_pages(const struct page_set *set);

void page_set_destroy(struct page_set *set);

/* The source that a name such as "weather.temp" belongs to, or NULL. */
const struct source_config *page_set_find_source(const struct page_set *set, const char *name);
