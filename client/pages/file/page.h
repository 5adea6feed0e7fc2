#pragma once

/* What page files say. Nothing here changes once it is loaded. */

#include "pages/expression/map.h"
#include "pages/file/controls.h"
#include "pages/file/player_section.h"
#include "pages/sources/sources.h"
#include "pages/widgets/widget.h"

#define PAGES_MAX 64

enum machine_event {
	MACHINE_NO_EVENT,
	MACHINE_START,
	MACHINE_STOP,
};

struct page {
	char *path, *name, *panel;
	char *folder;      /* of its file: absolute */
	int line;          /* of its [page] section, or 0 */
	uint64_t duration; /* 0 is for ever */
	struct condition when;
	struct template popup;
	enum machine_event on;
	int priority, margin, gap; /* a negative margin or gap suits the panel */
	bool wake, slide, on_top, zoom;
	uint64_t dismiss;
	uint32_t background;
	struct widget_config *root; /* the page itself, with the style that its widgets inherit */
	struct widget_config *widgets; /* with none, its actions apply to every page */
	struct controls controls;
	struct player_config *players;
	bool faulty; /* its file has an error; only while loading */
};

struct source_origin {
	size_t page; /* with `line`, where it was first declared; only for loading */
	int line;
	bool needed;         /* by a file that has no error */
	uint64_t started_at; /* when it was first loaded in this form */
};

struct page_set {
	struct page pages[PAGES_MAX];
	size_t count;
	struct source_config sources[SOURCES_MAX];
	struct source_origin source_origins[SOURCES_MAX];
	size_t source_count;
	struct map *maps;
	struct broker broker;
	struct audio_config audio;
	bool incomplete; /* some file has an error */
};

extern const struct choice machine_event_names[];
extern const struct key page_keys[];

/* Not a pop-up, a start page or a stop page. */
static inline bool page_is_ordinary(const struct page *page)
{
	return !page->popup.line && !page->on;
}

static inline bool page_is_only_keys(const struct page *page)
{
	return !page->widgets && page->controls.keys;
}

void page_visit_names(const struct page *page, const struct name_visitor *visitor);

/* The menu that `name->typed` names, and its page; or NULL, with the likely one in `name`. */
const struct menu_config *page_set_find_menu(const struct page_set *set, struct suggestion *name,
                                             const struct page **page);

/* Gives the [player] sections, and returns how many there are. */
size_t page_set_list_players(const struct page_set *set,
                             const struct player_config *players[PLAYERS_DECLARED_MAX]);

/* Those that have widgets and are not faulty. */
size_t page_set_count_pages(const struct page_set *set);

/* Removes the faulty pages, and the sources that only they need. */
void page_set_drop_faulty(struct page_set *set);
void page_set_destroy(struct page_set *set);

/* The source that a name such as "weather.temp" belongs to, or NULL. */
const struct source_config *page_set_find_source(const struct page_set *set, const char *name);
