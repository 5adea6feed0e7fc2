#pragma once

/* What page files say. Nothing here changes once it is loaded. */

#include <oled.h>

#include "pages/expression/condition.h"
#include "pages/sources/sources.h"

#define PAGES_MAX 64
#define PAGE_MAX_WIDGETS 64 /* columns count too */
#define PAGE_MAX_ACTIONS 32

enum widget_type {
	WIDGET_TEXT,
	WIDGET_BAR,
	WIDGET_GRAPH,
	WIDGET_BARS,
	WIDGET_ICON,
	WIDGET_IMAGE,
	WIDGET_QR,
	WIDGET_LINE,
	WIDGET_COLUMN, /* starts a column, which holds the widgets up to the next */
};

enum length_unit {
	LENGTH_AUTO,
	LENGTH_PIXELS,
	LENGTH_PERCENT,
	LENGTH_SHARES,
};

struct length {
	enum length_unit unit;
	double amount;
};

enum overflow {
	OVERFLOW_SCROLL,
	OVERFLOW_BOUNCE,
	OVERFLOW_SHRINK,
	OVERFLOW_WRAP,
	OVERFLOW_ELLIPSIS,
};

#define ALIGN_UNSET (-1)

struct widget {
	enum widget_type type;
	int line;
	struct template value, label, reading, icon, min, max;
	struct condition when, beside;
	struct length width, height;
	struct oled_rect rect; /* empty unless given */
	char *font, *lang;
	int size, max_size, align, valign, overflow, speed, pause_ms, fit, dither;
	uint32_t color, background;
	bool antialias;
	uint64_t every;
};

/* An [on KEY] section. */
struct action {
	int line;
	int key; /* enum oled_key */
	bool hold;
	char *command, *page;
};

enum page_occasion {
	OCCASION_NONE,
	OCCASION_START,
	OCCASION_STOP,
};

struct page {
	char *path, *name, *panel;
	int line;          /* of its [page] section, or 0 */
	uint64_t duration; /* 0 is for ever */
	struct condition when;
	struct template popup;
	int priority, occasion, margin, gap; /* a negative gap suits the panel */
	bool wake, slide;
	uint32_t background;
	struct widget *widgets; /* with none, its actions apply to every page */
	size_t widget_count;
	struct action *actions;
	size_t action_count;
};

struct declared_source {
	char *name, *command, *file;
	uint64_t every, timeout, stale;
	int json;
	const char *path; /* its page's */
	int line;
};

struct page_set {
	struct page pages[PAGES_MAX];
	size_t count;
	struct declared_source sources[SOURCES_MAX];
	size_t source_count;
};

void page_set_destroy(struct page_set *set);
void declared_source_finish(struct declared_source *source);
struct source_config declared_source_config(const struct declared_source *source);

/* The source that a name such as "weather.temp" belongs to, or NULL. */
const struct declared_source *page_set_find_source(const struct page_set *set, const char *name);

/* For the caller to free: `path`, from the folder of the page's file if it is relative. */
char *page_resolve_path(const struct page *page, const char *path);

/* "max = auto": the highest number that it holds. */
bool widget_has_auto_max(const struct widget *widget);

/* Each calls `visit` for every template in it. */
struct template_visitor {
	void (*visit)(void *data, const struct template *template);
	void *data;
};

void condition_visit(const struct condition *condition, const struct template_visitor *visitor);
void widget_visit_conditions(const struct widget *widget, const struct template_visitor *visitor);
void widget_visit_content(const struct widget *widget, const struct template_visitor *visitor);
