/* SPDX-License-Identifier: MIT */
/*
 * liboled: draw on the OLED panels that oledd serves.
 *
 * Errors     A function that returns int gives a negative errno on failure, and oled_error() then
 *            names the cause. -ENOTCONN means that the daemon is gone: see oled_connect().
 *            The library never prints, exits or raises SIGPIPE.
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

#ifdef __cplusplus
extern "C" {
#endif

/* Limits. The daemon refuses a request that is past one. */
#define OLED_MAX_NAME 63           /* bytes in the name of a panel or a layer */
#define OLED_MAX_TEXT 8192         /* bytes of text in one call */
#define OLED_MAX_FONT_NAME 255     /* bytes in a font pattern */
#define OLED_MAX_FONT_SIZE 256     /* pixels */
#define OLED_MAX_COORDINATE 8192   /* either side of zero; also sizes and radii */
#define OLED_MAX_STROKE 256        /* pixels */
#define OLED_MAX_POINTS 1024       /* in a polygon */
#define OLED_MAX_LAYER_SIDE 2048   /* pixels */
#define OLED_MAX_LAYER_AREA 262144 /* pixels */
#define OLED_MAX_SCROLLERS 16      /* scrolling texts on one layer */
#define OLED_MAX_SCROLL_SPEED 1000 /* pixels a second */
#define OLED_MAX_COMMAND 256       /* bytes in a raw controller command */

/* A colour is 0xRRGGBB. The top byte is transparency, so that 0 there is opaque. */
#define OLED_RGB(r, g, b) ((uint32_t)(r) << 16 | (uint32_t)(g) << 8 | (uint32_t)(b))
#define OLED_RGBA(r, g, b, alpha) ((uint32_t)(255 - (alpha)) << 24 | OLED_RGB(r, g, b))
#define OLED_BLACK 0x000000u
#define OLED_WHITE 0xffffffu
#define OLED_TRANSPARENT 0xff000000u

struct oled;
struct oled_layer;

struct oled_point {
	int32_t x, y;
};

struct oled_rect {
	int32_t x, y, width, height;
};

/* Connection */

/* Returns NULL when out of memory. */
struct oled *oled_create(void);

/* Closes the connection and frees its layer handles. Kept layers stay on the panel. */
void oled_destroy(struct oled *oled);

/*
 * Connects to the socket at `path`. With NULL that is $OLEDD_SOCKET if set, else the user's own
 * daemon at $XDG_RUNTIME_DIR/oledd.sock if one runs, else /run/oledd.sock.
 *
 * Call it again after -ENOTCONN. The layer handles stay valid and keep their settings, but are
 * blank: draw and commit them again. The descriptor from oled_get_fd() changes.
 */
int oled_connect(struct oled *oled, const char *path);

/* The cause of the last failure, free of control characters. `oled` may be NULL. */
const char *oled_error(const struct oled *oled);

/* The path that oled_connect() last used or tried. */
const char *oled_socket_path(const struct oled *oled);

/* Sends what is queued and waits until the daemon has dealt with it. */
int oled_sync(struct oled *oled);

void oled_free(void *list_or_pixels);

/* Panels. Wherever a function takes a panel's name, NULL is the first panel. */

enum oled_panel_state {
	OLED_PANEL_STARTING,
	OLED_PANEL_OK,
	OLED_PANEL_FAULTY,
};

enum oled_power {
	OLED_POWER_ON,
	OLED_POWER_DIM,
	OLED_POWER_OFF,
};

enum oled_font_rom {
	OLED_FONT_ROM_NONE, /* not configured */
	OLED_FONT_ROM_PRESENT,
	OLED_FONT_ROM_MISSING, /* configured, but it does not answer */
};

enum oled_panel_flags {
	OLED_PANEL_VIRTUAL = 1 << 0,
	OLED_PANEL_DEFAULT = 1 << 1, /* the virtual panel that stands in while none is configured */
	OLED_PANEL_INVERTED = 1 << 2,
};

struct oled_panel_info {
	uint64_t frames; /* that put anything on the bus */
	uint64_t bytes;  /* sent */
	uint64_t faults;
	int32_t width, height; /* after rotation */
	int32_t depth;         /* bits a pixel: 1 (on or off), 4 (grey) or 16 (RGB565) */
	int32_t rotate;
	int32_t fps; /* the ceiling; 0 for none */
	int32_t contrast;
	uint32_t state;    /* enum oled_panel_state */
	uint32_t power;    /* enum oled_power, burn-in care included */
	uint32_t font_rom; /* enum oled_font_rom */
	uint32_t flags;    /* enum oled_panel_flags */
	uint32_t speed;    /* the bus clock in Hz, where it can be set */
	uint32_t reserved[15];
	char name[64];
	char model[64];
	char controller[32];
	char bus[32];
	char device[256];
	char error[512]; /* the last fault, also after recovery; or empty */
	char font_rom_error[512];
};

struct oled_model_info {
	int32_t width, height, depth;
	uint32_t reserved[13];
	char name[64];
	char controller[32];
	char buses[64]; /* separated by spaces */
	char description[128];
};

enum oled_font_kind {
	OLED_FONT_SCALABLE,
	OLED_FONT_BITMAP,
	OLED_FONT_ROM,
};

struct oled_font_info {
	uint32_t kind; /* enum oled_font_kind */
	int32_t size;  /* in pixels; 0 for a scalable font */
	uint32_t reserved[6];
	char name[256]; /* works as oled_text_style.font */
	char style[64];
};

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

enum oled_screenshot_flags {
	/* As on the module held the vendor's way up, not turned back by `rotate`, and with the
	 * brightness that the controller is set to. For virtual panels only. */
	OLED_SCREENSHOT_GLASS = 1 << 0,
};

/* What the panel shows now, as rows of R, G, B bytes with no padding. */
int oled_screenshot(struct oled *oled, const char *panel, uint32_t flags, uint8_t **rgb, int *width,
                    int *height);

#define OLED_FONT_ROM_SIZE 0x100000u

/* Reads `size` bytes of the panel's Multi-Font ROM. */
int oled_read_font_rom(struct oled *oled, const char *panel, uint32_t address, void *data,
                       size_t size);

/* Layers */

enum oled_layer_flags {
	OLED_LAYER_KEPT = 1 << 0,    /* outlives the connection and the daemon; needs a name */
	OLED_LAYER_NO_WAKE = 1 << 1, /* its changes do not wake a dimmed or sleeping panel */
	OLED_LAYER_HIDDEN = 1 << 2,
};

struct oled_layer_info {
	struct oled_rect rect;
	int32_t z;
	int32_t opacity;
	uint32_t flags;        /* enum oled_layer_flags */
	uint32_t uid;          /* the owner */
	uint32_t time_left_ms; /* 0 without a timeout */
	uint32_t scrolling;    /* the number of texts that do not fit their box */
	uint32_t reserved[6];
	char name[64];
	char panel[64];
};

/*
 * A transparent layer at `rect` (NULL: the whole panel) with z 0, on the panel from its first
 * commit. Among equal z the later layer is on top. `name` may be NULL unless the layer is kept.
 * A commit replaces the caller's kept layer of the same name; for root, failing that, anyone's.
 */
int oled_layer_create(struct oled *oled, const char *panel, const char *name,
                      const struct oled_rect *rect, uint32_t flags, struct oled_layer **layer);

/* A handle on a kept layer that exists, with its picture and settings; otherwise -ENOENT. */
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

enum oled_remove_flags {
	OLED_REMOVE_ANY_USER = 1 << 0, /* for root, for whom a name implies it */
};

/* Removes the caller's kept layer `name`, or all of them with NULL, and waits until that shows.
 * Returns how many went. A name that only another user has gives -EPERM. */
int oled_remove_layers(struct oled *oled, const char *panel, const char *name, uint32_t flags);

/* Drawing. Coordinates are whole pixels from the layer's top left. A NULL rectangle is the whole
 * layer. `stroke` is the width of the outline, drawn inside a rectangle or circle. */

#define OLED_FILL 0 /* as `stroke`: fill the shape */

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

enum oled_format {
	OLED_FORMAT_GRAY8,
	OLED_FORMAT_RGB24,  /* bytes R, G, B */
	OLED_FORMAT_RGBA32, /* bytes R, G, B, alpha; not premultiplied; blended onto the layer */
};

/* `stride` is the bytes from one row to the next; 0 means no padding. */
int oled_blit(struct oled_layer *layer, const struct oled_rect *rect, enum oled_format format,
              const void *pixels, size_t stride);

/* Text */

enum oled_align {
	OLED_ALIGN_START, /* left, or right in a right-to-left paragraph */
	OLED_ALIGN_CENTER,
	OLED_ALIGN_END,
	OLED_ALIGN_LEFT,
	OLED_ALIGN_RIGHT,
};

enum oled_valign {
	OLED_VALIGN_TOP,
	OLED_VALIGN_MIDDLE,
	OLED_VALIGN_BOTTOM,
};

enum oled_text_flags {
	OLED_TEXT_WRAP = 1 << 0,
	OLED_TEXT_ELLIPSIS = 1 << 1, /* text that does not fit ends in one */
	OLED_TEXT_FIT = 1 << 2,      /* the largest size that fits the box, up to `size` if set */
	OLED_TEXT_NO_ANTIALIAS = 1 << 3, /* always so on a one-bit panel */
};

struct oled_text_style {
	const char *font; /* a fontconfig pattern or a rom-* name; NULL for the default */
	const char *lang; /* such as "ja", to choose among the forms of Han characters */
	int32_t size;     /* in pixels; 0 for a default that suits the panel */
	uint32_t align;   /* enum oled_align */
	uint32_t valign;  /* enum oled_valign */
	uint32_t flags;   /* enum oled_text_flags */
	uint32_t reserved[8];
};

struct oled_text_metrics {
	int32_t width, height;
	int32_t baseline; /* of the first line, from the top */
	int32_t line_height;
	int32_t lines;
	int32_t size;          /* the size used */
	int32_t right_to_left; /* the first paragraph's direction */
	int32_t truncated;     /* whether the box cuts the text short */
	uint32_t reserved[8];
};

/* Draws UTF-8 text, clipped to `box`, where a width or height of 0 leaves that side unbounded.
 * With a NULL style it is centred, wrapped and sized to fit. */
int oled_text(struct oled_layer *layer, const struct oled_rect *box, const char *text,
              const struct oled_text_style *style, uint32_t color);

/* What oled_text() would draw in a box of this size. 0 leaves that side unbounded. */
int oled_measure_text(struct oled *oled, const char *panel, int width, int height, const char *text,
                      const struct oled_text_style *style, struct oled_text_metrics *metrics);

enum oled_scroll_mode {
	OLED_SCROLL_LOOP,
	OLED_SCROLL_BOUNCE,
};

#define OLED_SCROLL_NO_PAUSE (-1)

struct oled_scroll {
	uint32_t mode;    /* enum oled_scroll_mode */
	int32_t speed;    /* pixels a second; 0 for 30 */
	int32_t pause_ms; /* at the start, and at the far end of a bounce; 0 for 1500 */
	uint32_t reserved[5];
};

/*
 * One line of text that the daemon scrolls if it is wider than `box`. It lies above the layer's
 * other drawing until oled_clear() covers it or another takes the same box. The same text sent
 * again carries on from where it is. OLED_TEXT_FIT fits the height alone. `scroll` may be NULL.
 */
int oled_scroll_text(struct oled_layer *layer, const struct oled_rect *box, const char *text,
                     const struct oled_text_style *style, uint32_t color,
                     const struct oled_scroll *scroll);

/* Commit */

enum oled_commit_flags {
	/* Wait until it is on the glass. A faulty panel gives -EIO at once, and keeps the drawing.
	 */
	OLED_COMMIT_SHOWN = 1 << 0,
	/* Never drop the layer's previous frame in favour of this one: for video. */
	OLED_COMMIT_QUEUE = 1 << 1,
	/* Do not wait for the answer. With OLED_COMMIT_SHOWN it comes as OLED_EVENT_SHOWN. */
	OLED_COMMIT_ASYNC = 1 << 2,
};

/* Shows all that was drawn and set since the last commit, at once. The drawing stays on the layer
 * for the next frame to add to. With no flags it waits until the daemon has accepted it. */
int oled_commit(struct oled_layer *layer, uint32_t flags);

/* Drops what was drawn and set since the last commit. */
int oled_discard(struct oled_layer *layer);

/* Waits until all that has been committed to the panel is on the glass. */
int oled_wait_shown(struct oled *oled, const char *panel);

/* Event loops */

enum oled_event_type {
	OLED_EVENT_SHOWN = 1, /* `layer` is on the glass */
	OLED_EVENT_CHANGED,   /* the panel of oled_watch() has changed */
};

struct oled_event {
	uint32_t type; /* enum oled_event_type; ignore those you do not know */
	uint32_t reserved[7];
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
