#pragma once

/* A kind of widget is a struct widget_type in a file of its own, and a row in widget_types. Its
 * settings are a struct that starts with a widget_config, and its state is one that starts with a
 * widget. */

#include <systemd/sd-event.h>

#include "pages/draw/pen.h"
#include "pages/layout/layout.h"
#include "pages/widgets/key_types.h"

#define WIDGET_TYPES_MAX 32
#define WIDGET_KEY_TABLES 12

/* What a section of a page file says. It does not change once it is loaded. */
struct widget_config {
	const struct widget_type *type;
	struct widget_config *next;         /* in the file */
	const struct widget_config *parent; /* the group that holds it, or NULL */
	int line;
	struct template value, icon;
	struct condition when, beside;
	struct length width, height;
	struct oled_rect rect; /* empty unless given */
	struct style style;
};

/* What the widgets of one page on one panel share. */
struct widget_context {
	struct surface *surface;
	const char *path, *folder; /* of the page's file */
	uint32_t background;
	bool keeps_history;          /* on disk, for the next run */
	sd_event *event;             /* NULL if the page is only laid out */
	void (*changed)(void *data); /* asks for an update */
	void *data;
};

/* A widget on one panel. A config may have any number of them. */
struct widget {
	const struct widget_config *config;
	const struct widget_context *context;
	struct widget *next, *parent; /* as in the config */
	struct pen pen;
	char *text, *icon;       /* its words and its icon's name, or NULL */
	struct layout_node node; /* holds its box */
	uint64_t item_key;       /* of its item in a repeat, the same in every run; or 0 */
	uint64_t update_at; /* set by `update` to be called again then, though no value changes */
	bool busy;          /* what it will draw is still being made */

	/* The rest is the view's. */
	bool visible, beside, changed;
	struct layout_node row, *open_row; /* the row that it starts; a group's last row */
	struct oled_rect drawn_box;
	uint64_t drawn_hash;
};

/* Any of the functions may be NULL. Each update of a page calls `update`, `measure`, `arrange` and
 * `hash` of its visible widgets, and then `draw` where the hash has changed. */
struct widget_type {
	const char *name;
	const struct key *keys[WIDGET_KEY_TABLES]; /* its tables of keys, up to the first NULL */
	size_t config_size, size;                  /* of its two structs; 0 if it adds nothing */
	enum layout_kind kind; /* a stack is a group: it holds the widgets that follow it */
	bool own_colors;       /* it takes no notice of `color` */

	/* Its state starts zeroed. `update` returns false when out of memory. */
	void (*create)(struct widget *widget);
	void (*destroy)(struct widget *widget);
	bool (*update)(struct widget *widget, const struct lookup *lookup);
	/* Adds what it needs to its node. */
	void (*measure)(struct widget *widget, struct layout_node *node);
	/* Plans the use of its box, which may be empty, once every widget has one. */
	void (*arrange)(struct widget *widget);
	/* Adds all that decides its pixels, but for its box, style, text and icon. */
	uint64_t (*hash)(struct widget *widget, uint64_t hash);
	void (*draw)(struct widget *widget, struct oled_rect box);

	/* For one that records its `value`, also while its page is not on show. `sample` returns
	 * when to call it again, and `resume` is offered each widget of its kind from before a
	 * reload. */
	uint64_t (*sample)(struct widget *widget, const struct lookup *lookup, uint64_t now);
	void (*resume)(struct widget *widget, const struct widget *old);
};

/* Every kind, up to a NULL. A column also holds the widgets before a page's first [column]. */
extern const struct widget_type *const widget_types[WIDGET_TYPES_MAX + 1], column_widget;

/* Keys that many kinds take: `when` and `width`; the rest of a place and the colours; `value`;
 * `icon` and `lang`; the font. */
extern const struct key group_keys[], box_keys[], value_keys[], caption_keys[], font_keys[];
#define WIDGET_KEYS group_keys, box_keys

/* Both give NULL when out of memory. */
struct widget_config *widget_config_create(const struct widget_type *type, int line);
struct widget *widget_create(const struct widget_config *config,
                             const struct widget_context *context);
void widget_config_destroy(struct widget_config *config);
void widget_destroy(struct widget *widget);

/* Whether it draws anything in its `color`. An empty text only fills its background. */
bool widget_config_has_ink(const struct widget_config *config);

void widget_config_visit_names(const struct widget_config *config,
                               const struct name_visitor *visitor);

/* Reads its values and style, and fills in its node. False when out of memory. */
bool widget_update(struct widget *widget, const struct lookup *lookup);

/* Of everything that decides its pixels; 0 if it has no room or draws nothing. */
uint64_t widget_hash(struct widget *widget);
void widget_draw(struct widget *widget);

/* For the kinds. Each writes a template, the second `value` to `text`; false when out of memory. */
bool widget_write_text(char **field, const struct template *template, const struct lookup *lookup);
bool widget_update_text(struct widget *widget, const struct lookup *lookup);
