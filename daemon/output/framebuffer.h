#pragma once

/* A kernel framebuffer: finding it, its format, and the way that rows reach its screen. Calls may
 * block. */

#include <linux/fb.h>

#include "output/output.h"

/* Starts with `fd` -1, which is closed. */
struct framebuffer {
	int fd;
	char path[BUS_PATH_SIZE];
	struct fb_var_screeninfo mode;
	struct fb_fix_screeninfo fixed;
	struct screen screen;
	uint8_t *map;  /* only where stores are flushed better than writes */
	uint8_t *rows; /* what the visible rows hold, and then a spare one */
};

/* `device` is a path or an id. It needs closing after a failure too. */
int framebuffer_open(struct framebuffer *framebuffer, const char *device, struct error *error);
void framebuffer_close(struct framebuffer *framebuffer);

/* Whether it is open, still there, and in the same mode. */
bool framebuffer_is_current(const struct framebuffer *framebuffer);

/* Shows `rows` from `first` to `last`, and returns how many bytes that took. */
ssize_t framebuffer_flush(struct framebuffer *framebuffer, int first, int last,
                          struct error *error);

/* Does nothing where the driver cannot. */
void framebuffer_blank(struct framebuffer *framebuffer, bool blank);
