#pragma once

/* The kept layer that a drawing command fills. Nothing shows until canvas_show(), so a command
 * that fails leaves the old content. The layer's handle goes with the connection. */

#include "oledctl/cli/command.h"
#include "oledctl/input/plain_text.h"

#define DEFAULT_LAYER "main"

struct canvas {
	struct context *context;
	struct oled_layer *layer;
	int width, height;
	int depth;   /* the panel's */
	bool faulty; /* at the last canvas_show_frame() */
	bool shown;
};

/* Makes a blank layer as the layer options say. */
int canvas_open(struct canvas *canvas, struct context *context);

/* Back to the background. */
void canvas_blank(struct canvas *canvas);

/* Commits, and waits until that is on the screen. */
int canvas_show(struct canvas *canvas);

/* For a command that goes on drawing. A bus fault gets a warning and does not end it, since the
 * daemon keeps the drawing and recovers. canvas_end() fails if the fault has lasted. */
int canvas_show_frame(struct canvas *canvas);
int canvas_end(struct canvas *canvas);

/* The style that the text options ask for, with these oled_text_flags. */
struct oled_text_style canvas_text_style(const struct options *options, uint32_t flags);

int canvas_measure(const struct canvas *canvas, int width, int height, const char *text,
                   const struct oled_text_style *style, struct oled_text_metrics *metrics);

/* Draws the text, or has it scroll if `options` say so. */
int canvas_text(struct canvas *canvas, const struct oled_rect *box, struct plain_text *text,
                const struct options *options, uint32_t flags);
