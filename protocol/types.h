/* The limits, constants and structs that the daemon and its clients share. They are part of the
 * installed oled.h, so they only ever grow. */
#ifndef OLED_TYPES_H
#define OLED_TYPES_H

#include <stdint.h>

/* Limits. The daemon refuses a request that is past one. */
#define OLED_MAX_NAME 63            /* bytes in the name of a panel or a layer */
#define OLED_MAX_TEXT 8192          /* bytes of text in one call */
#define OLED_MAX_FONT_NAME 255      /* bytes in a font pattern */
#define OLED_MAX_FONT_SIZE 256      /* pixels */
#define OLED_MAX_COORDINATE 8192    /* either side of zero; also sizes and radii */
#define OLED_MAX_STROKE 256         /* pixels */
#define OLED_MAX_POINTS 1024        /* in a polygon or a polyline */
#define OLED_MAX_LAYER_SIDE 2048    /* pixels */
#define OLED_MAX_LAYER_AREA 1048576 /* pixels */
#define OLED_MAX_SCROLLERS 16       /* scrolling texts on one layer */
#define OLED_MAX_SCROLL_SPEED 1000  /* pixels per second */
#define OLED_MAX_COMMAND 256        /* bytes in a raw controller command */

/* The largest screen, which one layer can cover. */
#define OLED_MAX_SCREEN_SIDE OLED_MAX_LAYER_SIDE
#define OLED_MAX_SCREEN_AREA OLED_MAX_LAYER_AREA

/* A colour is 0xRRGGBB. The top byte is transparency, so that 0 there is opaque. */
#define OLED_RGB(r, g, b) ((uint32_t)(r) << 16 | (uint32_t)(g) << 8 | (uint32_t)(b))
#define OLED_RGBA(r, g, b, alpha) ((uint32_t)(255 - (alpha)) << 24 | OLED_RGB(r, g, b))
#define OLED_BLACK 0x000000u
#define OLED_WHITE 0xffffffu
#define OLED_TRANSPARENT 0xff000000u

struct oled_point {
	int32_t x, y;
};

struct oled_rect {
	int32_t x, y, width, height;
};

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
	OLED_PANEL_DEFAULT = 1 << 1, /* the virtual panel that is used while none is configured */
	OLED_PANEL_INVERTED = 1 << 2,
	/* Moving the whole picture along this axis costs only the pixels that come into view. */
	OLED_PANEL_SCROLLS_X = 1 << 3,
	OLED_PANEL_SCROLLS_Y = 1 << 4,
};

struct oled_panel_info {
	uint64_t frames; /* that put anything on the bus */
	uint64_t bytes;  /* sent */
	uint64_t faults;
	int32_t width, height; /* after rotation */
	int32_t depth;         /* bits per pixel: 1 (on or off), 4 (grey) or 16 (RGB565) */
	int32_t rotate;
	int32_t fps; /* the upper limit; 0 for none */
	int32_t contrast;
	uint32_t state;           /* enum oled_panel_state */
	uint32_t power;           /* enum oled_power, burn-in care included */
	uint32_t font_rom;        /* enum oled_font_rom */
	uint32_t flags;           /* enum oled_panel_flags */
	uint32_t speed;           /* the bus clock in Hz, where it can be set */
	uint32_t config_checksum; /* of the keys and values in its panel file; 0 if unknown */
	/* As measured on this host: a transfer without its bytes, a GPIO write and a byte. Each is
	 * 0 until enough calls have been made, and where the bus has no such thing. */
	uint32_t call_ns, gpio_ns, byte_ns;
	uint32_t frame_us; /* on the bus, for a frame in which everything changes; 0 if unknown */
	uint32_t reserved[10];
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

enum oled_screenshot_flags {
	/* As on the module in the vendor's upright position, not turned back by `rotate`, and with
	 * the brightness that the controller is set to. For virtual panels only. */
	OLED_SCREENSHOT_GLASS = 1 << 0,
};

#define OLED_FONT_ROM_SIZE 0x100000u

enum oled_layer_flags {
	OLED_LAYER_KEPT = 1 << 0, /* stays after the connection or the daemon ends; needs a name */
	OLED_LAYER_NO_WAKE = 1 << 1, /* its changes do not wake a dimmed or sleeping panel */
	OLED_LAYER_HIDDEN = 1 << 2,
	/* Hidden wherever the rectangle of a visible layer lies over it, unless that is a backdrop
	 * too. Among equal z it goes beneath the others. Its changes do not wake the panel. */
	OLED_LAYER_BACKDROP = 1 << 3,
	/* Asks for OLED_EVENT_KEY. Only the handle that was created with it gets them. */
	OLED_LAYER_KEYS = 1 << 4,
};

struct oled_layer_info {
	struct oled_rect rect;
	int32_t z;
	int32_t opacity;
	uint32_t flags;                    /* enum oled_layer_flags */
	uint32_t uid;                      /* the owner */
	uint32_t time_left_ms;             /* 0 without a timeout */
	uint32_t scrolling;                /* the number of texts that do not fit their box */
	int32_t panel_width, panel_height; /* 0 from an older daemon */
	uint32_t reserved[4];
	char name[64];
	char panel[64];
};

enum oled_remove_flags {
	OLED_REMOVE_ANY_USER = 1 << 0, /* for root, for whom a name implies it */
};

#define OLED_FILL 0 /* as `stroke`: fill the shape */

enum oled_format {
	OLED_FORMAT_GRAY8,
	OLED_FORMAT_RGB24,  /* bytes R, G, B */
	OLED_FORMAT_RGBA32, /* bytes R, G, B, alpha; not premultiplied; blended onto the layer */
};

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

enum oled_scroll_mode {
	OLED_SCROLL_LOOP,
	OLED_SCROLL_BOUNCE,
};

#define OLED_SCROLL_NO_PAUSE (-1)

struct oled_scroll {
	uint32_t mode;    /* enum oled_scroll_mode */
	int32_t speed;    /* pixels per second; 0 for 30 */
	int32_t pause_ms; /* at the start, and at the far end of a bounce; 0 for 1500 */
	uint32_t reserved[5];
};

enum oled_commit_flags {
	/* Wait until it is on the screen. A faulty panel gives -EIO at once, and keeps the drawing.
	 */
	OLED_COMMIT_SHOWN = 1 << 0,
	/* Never drop the layer's previous frame in favour of this one: for video. */
	OLED_COMMIT_QUEUE = 1 << 1,
	/* Do not wait for the answer. With OLED_COMMIT_SHOWN it comes as OLED_EVENT_SHOWN. */
	OLED_COMMIT_ASYNC = 1 << 2,
	/* Wake the panel, even if the layer is a backdrop or has OLED_LAYER_NO_WAKE. */
	OLED_COMMIT_WAKE = 1 << 3,
};

enum oled_event_type {
	OLED_EVENT_SHOWN = 1, /* `layer` is on the screen */
	OLED_EVENT_CHANGED,   /* the panel of oled_watch() has changed */
	/* The panel of `layer` is now `width` by `height`. The layer keeps its own size. */
	OLED_EVENT_PANEL_RESIZED,
	/* The panel of `layer` is gone. The layer gives -ENODEV until oled_connect() finds one. */
	OLED_EVENT_PANEL_REMOVED,
	OLED_EVENT_KEY, /* `key` did `action`, and `layer` asked for keys */
};

enum oled_key {
	OLED_KEY_UP,
	OLED_KEY_DOWN,
	OLED_KEY_LEFT,
	OLED_KEY_RIGHT,
	OLED_KEY_SELECT,
	OLED_KEY_BACK,
	OLED_KEY_A,
	OLED_KEY_B,
	OLED_KEY_C,
	/* One detent of the knob, clockwise or not: a press, with no hold or release. */
	OLED_KEY_CW,
	OLED_KEY_CCW,
};

enum oled_action {
	OLED_ACTION_PRESS,
	OLED_ACTION_HOLD, /* once, when the button has been down for the panel's `hold` time */
	OLED_ACTION_RELEASE,
};

enum oled_press_flags {
	OLED_PRESS_HOLD = 1 << 0, /* a hold comes between the press and the release */
};

enum oled_input_state {
	OLED_INPUT_STARTING,
	OLED_INPUT_OK,
	OLED_INPUT_FAULTY, /* its line is absent or busy, and is being tried again */
};

struct oled_key_info {
	uint32_t key;   /* enum oled_key */
	uint32_t state; /* enum oled_input_state */
	uint32_t reserved[6];
	char line[256];  /* as in the panel file; the knob's keys have both of its lines */
	char error[512]; /* while it is faulty */
};

#endif
