#pragma once

/* Gives a box to each node of a tree of rows and stacks. It knows no kind of widget, and measures
 * text only through the functions that a node brings. */

#include <oled.h>
#include <stdbool.h>

#define ALIGN_UNSET (-1)
#define LEAST_CUT_EMS 4 /* the width that is left of words that are cut short */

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

/* How a node takes its room where no length is given. */
enum layout_kind {
	LAYOUT_FILL,   /* a share of what is left */
	LAYOUT_SQUARE, /* beside others, as wide as it is high */
	LAYOUT_RULE,   /* one pixel high, and beside others one pixel wide */
	LAYOUT_SPACE,  /* a share of what all others leave */
	LAYOUT_TEXT,   /* as wide as its text */
	LAYOUT_ROW,    /* its children stand side by side */
	LAYOUT_STACK,  /* its children, which are rows, stand one below another */
};

struct layout_node;

struct layout_text {
	/* The font size for the height of the node's box, and how far that may shrink. */
	int (*largest_size)(struct layout_node *node);
	int (*smallest_size)(struct layout_node *node, int largest);
	int (*width)(struct layout_node *node, int size);
};

/* A node's part of its parent's width or height. */
struct slice {
	int fixed; /* its length, or 0 to take shares of what is left */
	double shares;
	int least;         /* for one with shares */
	int start, length; /* the result */
};

struct layout_node {
	enum layout_kind kind;
	struct length width, height;
	int align, valign;
	int own_height;                 /* unless `height` is given; 0 takes a share */
	int least_height;               /* of a share */
	const struct layout_text *text; /* NULL unless layout is to choose a font size for it */
	bool fixed_size;                /* `font_size` is given, and stays */
	bool keeps_width;               /* its text may not be cut, so others give way */
	int cut_size;                   /* from this size down, it is cut before its row shrinks */
	bool blank;                     /* its text takes no width */
	bool shares_size;  /* of a row: also texts that have a `width` share the font size */
	const void *table; /* neighbours that have the same one line up their cells */
	struct layout_node *first, *last, *next; /* its children, and its next sibling */
	int count;                               /* of its children */

	/* The result. The box has no width or no height if there is no room. */
	struct oled_rect box;
	int font_size;

	struct layout_node *above, *below; /* the same node in the rows of a table */

	struct slice slice;
	struct layout_node *next_text; /* that shares its font size */
};

struct layout_gaps {
	int across, down;
};

void layout_append(struct layout_node *parent, struct layout_node *child);

/* Places the tree in `box`. The nodes must be new, with no result in them. */
void layout_place(struct layout_node *node, struct oled_rect box, struct layout_gaps gaps);

/* The part of `box` that something of this size takes. ALIGN_UNSET is the centre. */
struct oled_rect align_in(struct oled_rect box, int width, int height, int align, int valign);
