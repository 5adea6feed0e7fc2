#pragma once

/* Every option, of the command line and of draw scripts. A command names those it takes. */

#include "values.h"

enum option_id {
	OPT_FONT,
	OPT_SIZE,
	OPT_COLOR,
	OPT_ALIGN,
	OPT_VALIGN,
	OPT_LANG,
	OPT_NO_WRAP,
	OPT_NO_ANTIALIAS,
	OPT_SCROLL,
	OPT_BOUNCE,
	OPT_SPEED,
	OPT_PAUSE,
	OPT_FIT,
	OPT_DITHER,
	OPT_LOOP,
	OPT_LABEL,
	OPT_FORMAT,
	OPT_FPS,
	OPT_ALL,
	OPT_MOVE,
	OPT_HIDE,
	OPT_SHOW,
	OPT_FADE,
	OPT_JSON,
	OPT_SCALE,
	OPT_GLASS,
	OPT_ONCE,
	OPT_CONFIG,

	OPT_LAYER,
	OPT_Z,
	OPT_RECT,
	OPT_TIMEOUT,
	OPT_OPACITY,
	OPT_BACKGROUND,
	OPT_NO_WAKE,

	OPT_SOCKET,
	OPT_PANEL,
	OPT_HELP,
	OPT_VERSION,

	/* In scripts only. */
	OPT_STROKE,
	OPT_FILL,
	OPT_RADIUS,
	OPT_WIDTH,
	OPT_HEIGHT,

	OPT_COUNT,
};

/* A set of one option; sets are joined with |. */
#define OPT(name) (UINT64_C(1) << OPT_##name)

#define GLOBAL_OPTIONS (OPT(SOCKET) | OPT(PANEL) | OPT(HELP) | OPT(VERSION))
#define LAYER_OPTIONS                                                                              \
	(OPT(LAYER) | OPT(Z) | OPT(RECT) | OPT(TIMEOUT) | OPT(OPACITY) | OPT(BACKGROUND) |         \
	 OPT(NO_WAKE))
#define FONT_OPTIONS (OPT(FONT) | OPT(SIZE) | OPT(COLOR) | OPT(LANG) | OPT(NO_ANTIALIAS))
#define SCROLL_OPTIONS (OPT(SCROLL) | OPT(BOUNCE) | OPT(SPEED) | OPT(PAUSE))
#define TEXT_OPTIONS (FONT_OPTIONS | SCROLL_OPTIONS | OPT(ALIGN) | OPT(VALIGN) | OPT(NO_WRAP))

struct options {
	uint64_t given; /* also the value of each flag */
	const char *socket, *panel, *layer, *font, *lang, *label, *config;
	struct oled_rect rect;
	struct oled_point move;
	uint32_t color, background;
	int z, opacity, size, align, valign, speed, fit, dither, format, scale;
	int timeout_ms, pause_ms, fade_ms;
	int stroke, radius, width, height;
	double fps;
};

enum option_type {
	OPTION_FLAG,
	OPTION_STRING, /* `min` to `max` bytes */
	OPTION_INT,
	OPTION_CHOICE,
	OPTION_COLOR,
	OPTION_OPACITY,
	OPTION_TIME,
	OPTION_RATE,
	OPTION_POINT,
	OPTION_RECT,
};

struct option_spec {
	const char *name;
	const char *value; /* its placeholder in help; NULL for a flag */
	const char *help;
	enum option_type type;
	size_t offset;
	int min, max;
	const struct choice *choices;
};

extern const struct option_spec option_specs[OPT_COUNT];

static inline bool option_in(uint64_t set, int id)
{
	return set >> id & 1;
}

void options_init(struct options *options);

/* The id of the option in `set` that `name->typed` names, or -1 with the likely one in `name`. */
int option_find(uint64_t set, struct suggestion *name);

/* `value` must outlive `options`. A flag takes NULL, or yes or no. */
int options_set(struct options *options, int id, const char *value, struct error *error);
