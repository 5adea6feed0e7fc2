#pragma once

/* Draws and measures on a surface, in one widget's style. */

#include "common/log.h"
#include "common/zoom.h"
#include "pages/draw/surface.h"

#define SMALLEST_SIZE 6
#define READABLE_SIZE 7
#define LARGEST_PIXEL_SIZE 10 /* of the default font's pixel fonts */
#define LEAST_SMOOTH_SIZE 9   /* for a pen that is smooth */
#define TRACK_ALPHA 64

struct style {
	char *font, *lang;
	int size, max_size; /* or 0 */
	int align, valign;
	uint32_t color, background;
	bool antialias;
};

struct pen {
	struct surface *surface;
	struct style style;
	uint32_t behind;  /* the widget's background, or else the page's */
	uint32_t ink;     /* the colour to draw in */
	const char *path; /* with `line`, where the widget is written */
	int line;
	struct log_once fault;
	double zoom; /* as from panel_zoom(), or 0 for the look of small panels */
};

static inline bool pen_is_smooth(const struct pen *pen)
{
	return pen->zoom > 0;
}

/* Words are cut short rather than made smaller than this. It is 0 unless the pen is smooth. */
static inline int pen_least_size(const struct pen *pen)
{
	return (int)(LEAST_SMOOTH_SIZE * pen->zoom + 0.5);
}

/* Whether one bit must leave `background` dark, for `color` to show on it as the lighter. */
bool pen_needs_dark(const struct surface *surface, uint32_t color, uint32_t background);

/* The style's texts are not copied. On one bit, a colour is lit if it is lighter than what is
 * behind it, and that is dark. */
void pen_set_style(struct pen *pen, const struct style *style, uint32_t page_background);
uint64_t pen_hash(const struct pen *pen, uint64_t hash);

/* Logs FILE:LINE and the cause, unless it was the last one logged, or that was just now. */
void pen_report(struct pen *pen, const char *cause);

/* The pen's font, or the one given; the default font if the daemon refuses that. */
struct oled_text_style pen_text_style(struct pen *pen, int size);
struct oled_text_style pen_font_style(struct pen *pen, const char *font, const char *lang,
                                      int size);

struct measurement pen_measure(struct pen *pen, int size, const char *text);
int pen_text_width(struct pen *pen, int size, const char *text);
int pen_line_height(struct pen *pen, int size);

/* The style's own size, or else the largest whose line is no higher than `height`. */
int pen_size_for(struct pen *pen, int height);

/* The part of `box` that something of this size takes, by the style's alignment. */
struct oled_rect pen_align(const struct pen *pen, struct oled_rect box, int width, int height);

/* The ink with `alpha` out of 255 of its opacity. */
uint32_t pen_faded(const struct pen *pen, uint32_t alpha);

/* For what matters less: dimmer, where the panel can show that. */
uint32_t pen_dimmed(const struct pen *pen);

/* The colour of words beside a plot: nearer to white, if the pen is smooth and on a dark ground. */
uint32_t pen_lightened(const struct pen *pen);

void pen_fill(const struct pen *pen, int x, int y, int width, int height, uint32_t color);
/* With round corners if the pen is smooth. */
void pen_fill_round(const struct pen *pen, struct oled_rect box, int radius, uint32_t color);
void pen_blit(const struct pen *pen, struct oled_rect box, int width, int height, const void *rgba);

/* A line that stays in the background: dim, or dotted on one bit. */
void pen_guide(const struct pen *pen, int x, int y, int width);

/* Stands for a value that is missing. */
void pen_dash(const struct pen *pen, struct oled_rect box);
