#pragma once

/* The options that several commands or draw scripts share. A command names those it takes, and
 * declares any others in its own file. */

#include <limits.h>
#include <oled.h>

#include "common/color.h"
#include "image/drawing_keys.h"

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
	OPT_JSON,
	OPT_GLASS,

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
	const char *socket, *panel, *layer, *font, *lang;
	struct oled_rect rect;
	uint32_t color, background;
	int z, opacity, size, align, valign, speed, fit, dither;
	int timeout_ms, pause_ms;
	int stroke, radius, width, height;
};

/* An option's struct key, which goes on with its type. The shell completes one with PATH_LIMITS as
 * a file name. */
#define OPTION(word, value, text, ...)                                                             \
	{                                                                                          \
		.placeholder = (value), .help = (text), .name = (word), __VA_ARGS__                \
	}
#define FLAG(word, text) OPTION(word, NULL, text, &key_flag)
#define OPTION_IS_PATH 1
#define PATH_LIMITS .min = 1, .max = PATH_MAX - 1, .flags = OPTION_IS_PATH

/* The value of a command's own option. All zero unless it was given. */
struct option_value {
	bool given; /* also the value of a flag */
	union {
		struct oled_point point;
		const char *string;
		int number; /* also a choice, or a time in milliseconds */
		double rate;
	};
};

extern const struct key shared_options[OPT_COUNT];

static inline bool option_in(uint64_t set, int id)
{
	return set >> id & 1;
}

void options_init(struct options *options);

/* Its index in shared_options[], or -1 for a command's own option. */
int option_shared_id(const struct key *key);

/* The id of the option in `set` that `name->typed` names, or -1 with the likely one in `name`. */
int option_find(uint64_t set, struct suggestion *name);

/* Strings are not copied. A flag takes NULL, or yes or no. */
int options_set(struct options *options, int id, const char *text, struct error *error);
int option_value_set(struct option_value *own, const struct key *key, const char *text,
                     struct error *error);
