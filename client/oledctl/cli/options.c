#include "oledctl/cli/options.h"

#include "image/image.h"

#define AT(type, member) &key_##type, offsetof(struct options, member)

const struct key shared_options[OPT_COUNT] = {
	[OPT_FONT] =
		OPTION("font", "FONT", "A fontconfig pattern or a ROM font: see 'oledctl fonts'",
                       AT(argument, font), 0, OLED_MAX_FONT_NAME),
	[OPT_SIZE] = OPTION("size", "PX", "The font's size in pixels", AT(int, size), 1,
                            OLED_MAX_FONT_SIZE),
	[OPT_COLOR] = OPTION("color", "COLOR", "A name, #rrggbb, or a grey from 0 to 255",
                             AT(color, color)),
	[OPT_ALIGN] = OPTION("align", "WHERE", "Horizontal alignment", AT(choice, align),
                             .choices = align_names),
	[OPT_VALIGN] = OPTION("valign", "WHERE", "Vertical alignment", AT(choice, valign),
                              .choices = valign_names),
	[OPT_LANG] =
		OPTION("lang", "LANG", "The language, such as ja, for the forms of Han characters",
                       AT(argument, lang), 0, MAX_LANG),
	[OPT_NO_WRAP] = FLAG("no-wrap", "Break lines at line ends only"),
	[OPT_NO_ANTIALIAS] = FLAG("no-antialias", "Draw with sharp edges"),
	[OPT_SCROLL] = FLAG("scroll", "Keep to one line, which scrolls if it does not fit"),
	[OPT_BOUNCE] = FLAG("bounce", "Scroll back and forth, not in a loop"),
	[OPT_SPEED] = OPTION("speed", "PX", "Scroll at this many pixels a second (30)",
                             AT(int, speed), 1, OLED_MAX_SCROLL_SPEED),
	[OPT_PAUSE] = OPTION("pause", "TIME", "Wait this long before scrolling (1.5s)",
                             AT(milliseconds, pause_ms)),
	[OPT_FIT] = OPTION("fit", "HOW", "Scaling", AT(choice, fit), .choices = fit_names),
	[OPT_DITHER] =
		OPTION("dither", "HOW", "Dithering", AT(choice, dither), .choices = dither_names),
	[OPT_JSON] = FLAG("json", "Print JSON"),
	[OPT_GLASS] =
		FLAG("glass", "As a virtual panel's screen shows it: unrotated, and with contrast"),

	[OPT_LAYER] =
		OPTION("layer", "NAME", "The kept layer", AT(argument, layer), 1, OLED_MAX_NAME),
	[OPT_Z] = OPTION("z", "N", "Its place in the stack; higher is on top", AT(int, z), INT_MIN,
                         INT_MAX),
	[OPT_RECT] = OPTION("rect", "X,Y,WxH", "Its place and size, if not the whole panel",
                            AT(rect, rect)),
	[OPT_TIMEOUT] =
		OPTION("timeout", "TIME", "Remove it after this long, such as 5s; 0 is never",
                       AT(milliseconds, timeout_ms)),
	[OPT_OPACITY] = OPTION("opacity", "N", "0 to 255, or 0% to 100%", AT(opacity, opacity)),
	[OPT_BACKGROUND] = OPTION("background", "COLOR", "The colour behind the drawing",
                                  AT(color, background)),
	[OPT_NO_WAKE] = FLAG("no-wake", "Do not wake a dimmed or sleeping panel"),

	[OPT_SOCKET] =
		OPTION("socket", "PATH", "The daemon's socket, if not $OLEDD_SOCKET or the default",
                       AT(argument, socket), PATH_LIMITS),
	[OPT_PANEL] = OPTION("panel", "NAME", "The panel, if not the first", AT(argument, panel), 1,
                             OLED_MAX_NAME),
	[OPT_HELP] = FLAG("help", "Print help"),
	[OPT_VERSION] = FLAG("version", "Print the version"),

	[OPT_STROKE] = OPTION("stroke", "PX", NULL, AT(int, stroke), 1, OLED_MAX_STROKE),
	[OPT_FILL] = FLAG("fill", NULL),
	[OPT_RADIUS] = OPTION("radius", "PX", NULL, AT(int, radius), 0, OLED_MAX_COORDINATE),
	[OPT_WIDTH] = OPTION("width", "PX", NULL, AT(int, width), 1, OLED_MAX_LAYER_SIDE),
	[OPT_HEIGHT] = OPTION("height", "PX", NULL, AT(int, height), 1, OLED_MAX_LAYER_SIDE),
};

void options_init(struct options *options)
{
	*options = (struct options){
		.color = OLED_WHITE,
		.background = OLED_TRANSPARENT,
		.opacity = 255,
		.align = OLED_ALIGN_CENTER,
		.valign = OLED_VALIGN_MIDDLE,
		.fit = IMAGE_FIT_CONTAIN,
		.dither = IMAGE_DITHER_AUTO,
		.stroke = 1,
	};
}

int option_shared_id(const struct key *key)
{
	for (int id = 0; id < OPT_COUNT; id++)
		if (key == &shared_options[id])
			return id;
	return -1;
}

int option_find(uint64_t set, struct suggestion *name)
{
	for (int id = 0; id < OPT_COUNT; id++)
		if (option_in(set, id) && key_matches(&shared_options[id], name))
			return id;
	return -1;
}

int options_set(struct options *options, int id, const char *text, struct error *error)
{
	const struct key *key = &shared_options[id];
	uint64_t bit = UINT64_C(1) << id;
	bool given = true;
	int r = key_read(key, text, key->type == &key_flag ? (void *)&given : options, error);

	options->given = given ? options->given | bit : options->given & ~bit;
	return r;
}

int option_value_set(struct option_value *own, const struct key *key, const char *text,
                     struct error *error)
{
	own->given = true;
	return key_read(key, text, key->type == &key_flag ? (void *)&own->given : &own->point,
	                error);
}
