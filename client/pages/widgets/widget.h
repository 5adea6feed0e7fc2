#pragma once

/* A kind of widget is a struct widget_type in a file of its own, and a row in widget_types. Its
 * settings are a struct that starts with a widget_config, and its state is one that starts with a
 * widget. */

#include <systemd/sd-event.h>

#include "pages/draw/pen.h"
#include "pages/layout/layout.h"
#include "pages/widgets/key_types.h"

#define WIDGET_TYPES_MAX 32
#define WIDGET_KEY_TABLES 16
#define KEY_FIXED 1                /* in a key's flags: it takes no braces */
#define COLOR_INHERITED 0xff123456 /* transparent, but not as a file writes that */

/* What a section of a page file says. It does not change once it is loaded. */
struct widget_config {
	const struct widget_type *type;
	struct widget_config *next;   /* in the file */
	struct widget_config *parent; /* the group that holds it; NULL for the page itself */
	int line;
	struct template value, icon;
	struct condition when, beside;
	struct length width, height;
	struct oled_rect rect; /* empty unless given */
	struct style style;    /* as written; a widget's pen also has what it inherits */
	struct template each, limit, per_page;
	struct condition blink;
	struct computed_key *computed;
	size_t child_count, tree_size; /* the sections directly in it; itself and all within */
	bool records;                  /* it, or something within, has `sample` */
};

/* A key that has no template for its field, but was given with braces. */
struct computed_key {
	const struct key *key;
	struct template template;
	struct computed_key *next;
};

/* What the widgets of one page on one panel share. */
struct widget_context {
	struct surface *surface;
	const char *path, *folder; /* of the page's file */
	uint32_t background;
	double zoom,
		given_zoom; /* for its pens; for the sizes that its file gives. Either may be 0 */
	bool is_preview;    /* a graph with a span then makes up a past */
	bool keeps_history; /* on disk, for the next run */
	sd_event *event;    /* NULL if the page is only laid out */
	void (*changed)(void *data); /* asks for an update */
	void *data;
};

/* A widget on one panel. A config may have any number of them. */
struct widget {
	const struct widget_config *config; /* with its computed keys read in, at each update */
	const struct widget_context *context;
	struct widget *next, *parent;
	struct widget *stack; /* the nearest stack or column that holds it */
	struct pen pen;
	char *text, *icon;       /* its words and its icon's name, or NULL */
	struct layout_node node; /* holds its box */
	bool on_show;            /* its page is, and its part of a `per-page` list */
	bool busy;               /* what it will draw is still being made */
	bool alone;   /* only the page's background shares its box; known to a kind with `redraw` */
	bool clipped; /* some of its words cannot be seen */
	uint64_t update_at; /* set by `update`: when it changes though no value does, or 0 */
	uint64_t item_key;  /* stands for its item by name, or else by place; 0 if not repeated */

	/* The rest is not for the kinds. */
	const struct widget_config *written;
	uint64_t inputs, computed_hash, style_hash; /* of all that its last update read */
	struct slot *slots;                         /* one for each section directly in it */
	const void *repeat; /* the same for all that one `each` makes, or NULL */
	const struct value *item;
	int index;
	struct value own_item;
	struct arena arena; /* for that */
	uint64_t item_hash;
	uint64_t tested; /* a hash of the values for which `holds` and `beside` stand */
	bool holds, in_part, is_filler, visible, beside;
	bool blank, dark; /* it takes its room but is not drawn: always; while it blinks */
	struct layout_node row, *open_row; /* the row that it starts; a stack's last row */
	uint64_t hash;
	size_t drawn_at; /* counts from 1; 0 until it is drawn */
};

/* Any of the functions may be NULL. A visible widget gets `update` when a value that it names has
 * changed. If any did, all get `measure` and `arrange`. Then `draw` follows where `hash` differs.
 */
struct widget_type {
	const char *name;
	const struct key *keys[WIDGET_KEY_TABLES]; /* its tables of keys, up to the first NULL */
	size_t config_size, size;                  /* of its two structs; 0 if it adds nothing */
	enum layout_kind kind; /* rows and stacks are groups, which hold other widgets */
	bool always_updates;   /* as one with `sample` does */
	bool is_wallpaper; /* it fills the panel behind all others, and `draw` takes any part of it
	                    */
	bool own_colors;   /* it takes no notice of `color` */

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
	/* In place of `draw` while the hash stays, for what a widget that is `alone` leaves out of
	 * its hash. It clears what it must. Returns whether it drew. */
	bool (*redraw)(struct widget *widget);

	/* For one that records its `value`, also while its page is not on show. `sample` returns
	 * when to call it again, and `resume` is offered each widget of its kind from before a
	 * reload. */
	uint64_t (*sample)(struct widget *widget, const struct lookup *lookup, uint64_t now);
	void (*resume)(struct widget *widget, const struct widget *old);
};

/* Every kind that is a section, up to a NULL. */
extern const struct widget_type *const widget_types[WIDGET_TYPES_MAX + 1];
extern const struct widget_type page_widget, column_widget, end_widget;

static inline bool widget_type_is_group(const struct widget_type *type)
{
	return type->kind == LAYOUT_ROW || type->kind == LAYOUT_STACK;
}

/* Keys that many kinds take: `when` and `width`; the rest of a place; `color`; `each` and its
 * limits; `value`; `icon` and `lang`; the font. */
extern const struct key group_keys[], box_keys[], color_keys[], repeat_keys[], value_keys[],
	caption_keys[], font_keys[];
#define WIDGET_KEYS group_keys, box_keys, color_keys, repeat_keys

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

/* Its own colour or its groups', as far as they are not computed. */
uint32_t widget_config_color(const struct widget_config *config);

/* `outer` with the widget's item and index. */
struct lookup widget_lookup(const struct widget *widget, const struct lookup *outer);

/* Reads its style and values if any has changed. Returns whether the layout may change by that. Its
 * group comes first. */
bool widget_update(struct widget *widget, const struct lookup *lookup, uint64_t now);

/* Makes its node anew. */
void widget_measure(struct widget *widget);

/* Of everything that decides its pixels; 0 if it has no room or draws nothing. */
uint64_t widget_hash(struct widget *widget);
void widget_draw(struct widget *widget);

/* For the kinds. Each writes a template, the second `value` to `text`; false when out of memory. */
bool widget_write_text(char **field, const struct template *template, const struct lookup *lookup);
bool widget_update_text(struct widget *widget, const struct lookup *lookup);
