/* SPDX-License-Identifier: MIT */
/*
 * liboled: draw on the panels that oledd serves.
 *
 * Errors     A function that returns int gives a negative errno on failure, and oled_error() then
 *            names the cause. -ENOTCONN means that the daemon is gone: see oled_connect().
 *            -ETIMEDOUT means that it does not answer: see oled_set_time_limit().
 *            -EOPNOTSUPP means that it is too old for the call.
 *            The library never exits or raises SIGPIPE, and prints only with OLED_DEBUG=1.
 * Drawing    Drawing calls are queued, with no round trip, and are invisible until oled_commit().
 *            If one fails, the next blocking call reports it, and the layer's next commit is
 *            refused and drops what was drawn for it. Checking the commit is therefore enough.
 * Ownership  Arguments are copied. Lists and screenshots are released with oled_free().
 *            Releasing NULL is harmless.
 * Threads    A connection and its layers belong to one thread at a time.
 * Structs    Zero them first: zero is the default of every field, and `reserved` must stay zero.
 */
#ifndef OLED_H
#define OLED_H

#include <stddef.h>
#include <stdint.h>

#include "../../protocol/types.h"

#ifdef __cplusplus
extern "C" {
#endif

struct oled;
struct oled_layer;

/* Connection */

/* Returns NULL when out of memory. */
struct oled *oled_create(void);

/* Closes the connection and frees its layer handles. Kept layers stay on the panel. */
void oled_destroy(struct oled *oled);

/*
 * Connects to the socket at `path`. With NULL that is $OLEDD_SOCKET if set, else the user's own
 * daemon at $XDG_RUNTIME_DIR/oledd.sock if one runs, else /run/oledd.sock.
 *
 * Call it again after -ENOTCONN or -ETIMEDOUT. The layer handles stay valid and keep their
 * settings, but are blank: draw and commit them again. One from oled_layer_open() is a copy of its
 * layer again. The descriptor from oled_get_fd() changes.
 *
 * A layer that was made on the first panel goes to the first panel if its own is gone. Any other
 * layer without a panel gets OLED_EVENT_PANEL_REMOVED; if none has one, the call gives -ENODEV.
 */
int oled_connect(struct oled *oled, const char *path);

/*
 * How long a call waits for a daemon that gives no sign of life: 8000 at first, and 0 for ever.
 * Then it closes the connection and gives -ETIMEDOUT. Waiting for a slow bus does not count.
 */
void oled_set_time_limit(struct oled *oled, uint32_t milliseconds);

/* Returns nonzero to end the call that is waiting. */
typedef int (*oled_cancel_check)(void *data);

/*
 * Lets a signal end a wait. While a call waits, `check` is called every tenth of a second, and can
 * look at a flag that a signal handler sets. The call then gives -EINTR and the connection stays
 * open; what was sent is still carried out. `check` may use the connection, but must destroy
 * neither it nor a layer. With NULL, as at first, signals do not disturb any call.
 */
void oled_set_cancel_check(struct oled *oled, oled_cancel_check check, void *data);

/* The cause of the last failure, free of control characters. `oled` may be NULL. */
const char *oled_error(const struct oled *oled);

/* The path that oled_connect() last used or tried. */
const char *oled_socket_path(const struct oled *oled);

/* Sends what is queued and waits until the daemon has dealt with it. */
int oled_sync(struct oled *oled);

void oled_free(void *list_or_pixels);

/* Panels. Wherever a function takes a panel's name, NULL is the first panel. */

int oled_get_panel(struct oled *oled, const char *panel, struct oled_panel_info *info);

/* These return the length of the list. */
int oled_list_panels(struct oled *oled, struct oled_panel_info **list);
int oled_list_models(struct oled *oled, struct oled_model_info **list);
int oled_list_fonts(struct oled *oled, const char *panel, struct oled_font_info **list);

/* The controls return once the controller has the setting. A faulty panel gives -EIO, and gets
 * the setting when it recovers. */
int oled_set_contrast(struct oled *oled, const char *panel, int contrast);
int oled_set_invert(struct oled *oled, const char *panel, int invert);
int oled_set_power(struct oled *oled, const char *panel, enum oled_power power);

/* One controller command: its opcode, then its arguments. For root only. */
int oled_send_command(struct oled *oled, const char *panel, const uint8_t *bytes, size_t count);

/* What the panel shows, as rows of R, G, B bytes with no padding. It waits until all changes so far
 * are on the screen, unless the panel is faulty or the last request was oled_watch(). */
int oled_screenshot(struct oled *oled, const char *panel, uint32_t flags, uint8_t **rgb, int *width,
                    int *height);

/* Reads `size` bytes of the panel's Multi-Font ROM. */
int oled_read_font_rom(struct oled *oled, const char *panel, uint32_t address, void *data,
                       size_t size);

/* Layers */

/*
 * A transparent layer at `rect` (NULL: the whole panel) with z 0, on the panel from its first
 * commit. Among equal z the later layer is on top. `name` may be NULL unless the layer is kept.
 * A commit replaces the caller's kept layer of the same name; for root, failing that, anyone's.
 */
int oled_layer_create(struct oled *oled, const char *panel, const char *name,
                      const struct oled_rect *rect, uint32_t flags, struct oled_layer **layer);

/* A handle on a kept layer that exists, with its picture and settings; otherwise -ENOENT. Until it
 * draws, its commits change only settings, and do nothing once the layer has ended. */
int oled_layer_open(struct oled *oled, const char *panel, const char *name,
                    struct oled_layer **layer);

/* Frees the handle, and takes the layer off the panel unless it is kept. */
void oled_layer_destroy(struct oled_layer *layer);

/* The layer's place and size, as of the last oled_layer_move(). */
struct oled_rect oled_layer_rect(const struct oled_layer *layer);

/* Like drawing, these take effect at the commit. */
int oled_layer_move(struct oled_layer *layer, int x, int y);
int oled_layer_set_z(struct oled_layer *layer, int z);
int oled_layer_set_opacity(struct oled_layer *layer, int opacity); /* 0 to 255 */
int oled_layer_set_hidden(struct oled_layer *layer, int hidden);
/* The layer ends this long after each commit, and a later commit brings it back. 0 is never. */
int oled_layer_set_timeout(struct oled_layer *layer, uint32_t milliseconds);
/* Smooths the edges of the shapes drawn from now on. On by default, except on one-bit panels. */
int oled_layer_set_antialias(struct oled_layer *layer, int antialias);

/* Every user's layers on the panel, bottom first. Returns the length of the list. */
int oled_list_layers(struct oled *oled, const char *panel, struct oled_layer_info **list);

/* Removes the caller's kept layer `name`, or all of them with NULL, and waits until that shows.
 * Returns how many went. A name that only another user has gives -EPERM. */
int oled_remove_layers(struct oled *oled, const char *panel, const char *name, uint32_t flags);

/* Drawing. Coordinates are whole pixels from the layer's top left. A NULL rectangle is the whole
 * layer. `stroke` is the width of the outline, drawn inside a rectangle or circle. */

/* Replaces the pixels, where the other calls blend, and ends the scrolling texts inside `rect`. */
int oled_clear(struct oled_layer *layer, const struct oled_rect *rect, uint32_t color);
int oled_pixel(struct oled_layer *layer, int x, int y, uint32_t color);
/* Both ends are lit. */
int oled_line(struct oled_layer *layer, int x0, int y0, int x1, int y1, int stroke, uint32_t color);
int oled_rectangle(struct oled_layer *layer, int x, int y, int width, int height, int radius,
                   int stroke, uint32_t color);
/* 2 * radius + 1 pixels across, centred on the pixel at x, y. */
int oled_circle(struct oled_layer *layer, int x, int y, int radius, int stroke, uint32_t color);
/* Clockwise from `start` to `end`, in degrees from three o'clock. Filled, it is a pie slice. */
int oled_arc(struct oled_layer *layer, int x, int y, int radius, int start, int end, int stroke,
             uint32_t color);
int oled_polygon(struct oled_layer *layer, const struct oled_point *points, size_t count,
                 int stroke, uint32_t color);
/* Lines from each point to the next, with round joints. Unlike with several oled_line() calls, no
 * pixel is blended twice. It needs oledd 1.2. */
int oled_polyline(struct oled_layer *layer, const struct oled_point *points, size_t count,
                  int stroke, uint32_t color);

/* `stride` is the bytes from one row to the next; 0 means no padding. */
int oled_blit(struct oled_layer *layer, const struct oled_rect *rect, enum oled_format format,
              const void *pixels, size_t stride);

/* Text */

/* Draws UTF-8 text, clipped to `box`, where a width or height of 0 leaves that side unbounded.
 * With a NULL style it is centred, wrapped and sized to fit. */
int oled_text(struct oled_layer *layer, const struct oled_rect *box, const char *text,
              const struct oled_text_style *style, uint32_t color);

/* What oled_text() would draw in a box of this size. 0 leaves that side unbounded. */
int oled_measure_text(struct oled *oled, const char *panel, int width, int height, const char *text,
                      const struct oled_text_style *style, struct oled_text_metrics *metrics);

/*
 * One line of text that the daemon scrolls if it is wider than `box`. It lies above the layer's
 * other drawing until oled_clear() covers it or another takes the same box. The same text sent
 * again carries on from where it is. OLED_TEXT_FIT fits the height alone. `scroll` may be NULL.
 */
int oled_scroll_text(struct oled_layer *layer, const struct oled_rect *box, const char *text,
                     const struct oled_text_style *style, uint32_t color,
                     const struct oled_scroll *scroll);

/* Commit */

/* Shows all that was drawn and set since the last commit, at once. The drawing stays on the layer
 * for the next frame to add to. With no flags it waits until the daemon has accepted it. */
int oled_commit(struct oled_layer *layer, uint32_t flags);

/* Drops what was drawn and set since the last commit. */
int oled_discard(struct oled_layer *layer);

/* Waits until all that has been committed to the panel is on the screen. */
int oled_wait_shown(struct oled *oled, const char *panel);

/*
 * Keys. A press goes, as OLED_EVENT_KEY, to the top layer that has OLED_LAYER_KEYS, is committed,
 * lies on the panel and is neither hidden nor at opacity 0. Layers that did not ask make no
 * difference, even if they cover it. The hold and the release go where the press went. A press that
 * wakes a dark panel goes to nobody. A transparent backdrop takes keys and changes no pixel.
 */

/* The keys that are wired to the panel. Returns the length of the list. */
int oled_list_keys(struct oled *oled, const char *panel, struct oled_key_info **list);

/* A press and a release, as if from a button. The key need not be wired. */
int oled_press(struct oled *oled, const char *panel, enum oled_key key, uint32_t flags);

/* Such as "up" or "cw". Keys count from 0, and those past the last give NULL. */
const char *oled_key_name(enum oled_key key);

/* Event loops */

struct oled_event {
	uint32_t type; /* enum oled_event_type; ignore those you do not know */
	int32_t width, height;
	uint32_t key;    /* enum oled_key */
	uint32_t action; /* enum oled_action */
	uint32_t reserved[3];
	struct oled_layer *layer;
};

/* Readable when there may be an event or an error. */
int oled_get_fd(const struct oled *oled);

/*
 * Never waits for the daemon's answers. Returns 1 with an event (`event` may be NULL), 0 when
 * there is none, or the error of a queued request. Blocking calls set events aside, so call it
 * until it returns 0 before each poll.
 */
int oled_dispatch(struct oled *oled, struct oled_event *event);

/* Asks for one OLED_EVENT_CHANGED, as soon as the panel has changed since this connection's last
 * screenshot of it. */
int oled_watch(struct oled *oled, const char *panel);

#ifdef __cplusplus
}
#endif

#endif
