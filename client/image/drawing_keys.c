#include "image/drawing_keys.h"

#include <errno.h>

#include "common/color.h"
#include "common/parse.h"
#include "image/image.h"

_Static_assert(COLOR_TRANSPARENT == OLED_TRANSPARENT, "colours go to liboled unchanged");

static int check_position(const char *text, const int *n, struct error *error)
{
	if (MIN(n[0], n[1]) >= -OLED_MAX_COORDINATE && MAX(n[0], n[1]) <= OLED_MAX_COORDINATE)
		return 0;
	return error_set(error, -EINVAL, "'%.60s': X and Y go from -%d to %d", text,
	                 OLED_MAX_COORDINATE, OLED_MAX_COORDINATE);
}

static int read_point(const struct key_input *input, void *field, struct error *error)
{
	int n[2];

	if (parse_ints(input->text, (const char *[]){",", NULL}, n) < 0)
		return key_refuse(input, error, "X,Y, such as 10,20");
	*(struct oled_point *)field = (struct oled_point){n[0], n[1]};
	return check_position(input->text, n, error);
}

static int read_rect(const struct key_input *input, void *field, struct error *error)
{
	int n[4];

	if (parse_ints(input->text, (const char *[]){",", ",", "xX,", NULL}, n) < 0)
		return key_refuse(input, error, "X,Y,WxH, such as 0,0,128x32");
	if (MIN(n[2], n[3]) < 1 || MAX(n[2], n[3]) > OLED_MAX_LAYER_SIDE ||
	    n[2] * n[3] > OLED_MAX_LAYER_AREA)
		return error_set(error, -EINVAL,
		                 "'%.60s': a layer is 1 to %d pixels a side, and at most %d in all",
		                 input->text, OLED_MAX_LAYER_SIDE, OLED_MAX_LAYER_AREA);
	*(struct oled_rect *)field = (struct oled_rect){n[0], n[1], n[2], n[3]};
	return check_position(input->text, n, error);
}

const struct key_type key_point = {read_point};
const struct key_type key_rect = {read_rect};

const struct choice align_names[] = {
	{"left", OLED_ALIGN_LEFT},
	{"center", OLED_ALIGN_CENTER},
	{"centre", OLED_ALIGN_CENTER, true},
	{"middle", OLED_ALIGN_CENTER, true},
	{"right", OLED_ALIGN_RIGHT},
	{"start", OLED_ALIGN_START},
	{"end", OLED_ALIGN_END},
	{0},
};

const struct choice valign_names[] = {
	{"top", OLED_VALIGN_TOP},
	{"middle", OLED_VALIGN_MIDDLE},
	{"center", OLED_VALIGN_MIDDLE, true},
	{"centre", OLED_VALIGN_MIDDLE, true},
	{"bottom", OLED_VALIGN_BOTTOM},
	{0},
};

const struct choice fit_names[] = {
	{"contain", IMAGE_FIT_CONTAIN}, {"cover", IMAGE_FIT_COVER}, {"stretch", IMAGE_FIT_STRETCH},
	{"shrink", IMAGE_FIT_SHRINK},   {"none", IMAGE_FIT_NONE},   {0},
};

const struct choice dither_names[] = {
	{"floyd-steinberg", IMAGE_DITHER_FLOYD_STEINBERG},
	{"fs", IMAGE_DITHER_FLOYD_STEINBERG, true},
	{"ordered", IMAGE_DITHER_ORDERED},
	{"none", IMAGE_DITHER_NONE},
	{0},
};
