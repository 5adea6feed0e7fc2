#include "pages/draw/shape_icons.h"

#include "common/parse.h"
#include "pages/draw/raster.h"

#define GRID 32 /* units in the side of an icon */

/* From a disc to a disc, each with its diameter. A negative one erases. Lists end with zeros. */
struct stroke {
	float x0, y0, width0, x1, y1, width1;
};

/* A list of strokes, drawn `scale` times its size at x, y, and turned `copies` times about its
 * middle. */
struct icon_part {
	const struct stroke *strokes;
	float x, y, scale;
	int copies;
};

#define DISC(x, y, width)                                                                          \
	{                                                                                          \
		x, y, width, x, y, width                                                           \
	}
#define LINE(x0, y0, x1, y1, width)                                                                \
	{                                                                                          \
		x0, y0, width, x1, y1, width                                                       \
	}
#define STROKES(...) ((const struct stroke[]){__VA_ARGS__, {0}})

static const struct stroke sun[] = {DISC(16, 16, 14), {0}},
			   ray[] = {LINE(16, 1.5, 16, 5, 2.6), {0}};
static const struct stroke cloud[] = {
	LINE(6, 15, 26, 15, 11), DISC(13, 9, 15), DISC(22, 11, 10), {0}};
static const struct stroke around_cloud[] = {
	LINE(6, 15, 26, 15, -15), DISC(13, 9, -19), DISC(22, 11, -14), {0}};
static const struct stroke flake[] = {LINE(16, 2, 16, 30, 5), {0}};

static const struct {
	const char *name;
	struct icon_part parts[5];
} icons[] = {
	{"fan",
         {{STROKES({16, 16, 3, 18, 5, 9}, DISC(21, 6, 8)), 0, 0, 1, 4},
          {STROKES(DISC(16, 16, -10), DISC(16, 16, 6)), 0, 0, 1}}},
	{"weather-sunny", {{sun, 0, 0, 1}, {ray, 0, 0, 1, 8}}},
	{"weather-night", {{STROKES(DISC(16, 16, 28), DISC(24, 10, -24)), 0, 0, 1}}},
	{"weather-partly-cloudy",
         {{sun, 9, 0, 0.72f},
          {ray, 9, 0, 0.72f, 8},
          {around_cloud, 0, 12, 0.85f},
          {cloud, 0, 12, 0.85f}}},
	{"weather-cloudy", {{cloud, 0, 5, 1}}},
	{"weather-fog",
         {{cloud, 1.6f, -1, 0.9f},
          {STROKES(LINE(3, 23, 25, 23, 2.6), LINE(7, 29, 29, 29, 2.6)), 0, 0, 1}}},
	{"weather-rainy",
         {{cloud, 1.6f, -1, 0.9f},
          {STROKES({9, 22, 1, 8, 26, 4}, {17, 25, 1, 16, 29, 4}, {25, 22, 1, 24, 26, 4}), 0, 0,
           1}}},
	{"weather-pouring",
         {{cloud, 1.6f, -1, 0.9f},
          {STROKES(LINE(9, 22, 6, 30, 2.6), LINE(17, 22, 14, 30, 2.6), LINE(25, 22, 22, 30, 2.6)),
           0, 0, 1}}},
	{"weather-snowy",
         {{cloud, 1.6f, -1, 0.9f}, {flake, 2, 20, 0.35f, 3}, {flake, 18, 20, 0.35f, 3}}},
	{"weather-lightning",
         {{cloud, 1.6f, -1, 0.9f},
          {STROKES(LINE(19, 13, 13, 21, -8), {19, 13, 3, 13, 22, 3.5}, LINE(13, 22, 19, 22, 3),
                   {19, 22, 3.5, 13, 31, 1}),
           0, 0, 1}}},
	{"weather-windy",
         {{STROKES(DISC(17, 7, 11), DISC(17, 7, -5.8), LINE(12, 8, 15, 8, -5),
                   LINE(2, 11.2, 17, 11.2, 2.6), LINE(5, 16.5, 30, 16.5, 2.6), DISC(22, 26, 11),
                   DISC(22, 26, -5.8), LINE(17, 25, 20, 25, -5), LINE(2, 21.8, 22, 21.8, 2.6)),
           0, 0, 1}}},
};

const char *shape_icon_name(size_t index)
{
	return index < ARRAY_SIZE(icons) ? icons[index].name : NULL;
}

static struct spot place(const struct icon_part *part, double unit, double angle, double x,
                         double y)
{
	struct spot turned =
		spot_at_angle((struct spot){GRID / 2.0, GRID / 2.0}, GRID / 2.0 - y, angle);

	turned = spot_at_angle(turned, x - GRID / 2.0, angle + 90);
	return (struct spot){(part->x + turned.x * part->scale) * unit,
	                     (part->y + turned.y * part->scale) * unit};
}

static void draw_part(struct raster *raster, const struct icon_part *part)
{
	double unit = (double)raster->box.width / GRID;

	for (int i = 0; i < MAX(part->copies, 1); i++) {
		double angle = 360.0 * i / MAX(part->copies, 1);

		for (const struct stroke *s = part->strokes; s->width0 != 0; s++) {
			double scale = unit * (s->width0 < 0 ? -part->scale : part->scale);

			raster_line(raster, place(part, unit, angle, s->x0, s->y0),
			            place(part, unit, angle, s->x1, s->y1), s->width0 * scale,
			            s->width1 * scale,
			            s->width0 < 0 ? OLED_TRANSPARENT : raster->pen->ink);
		}
	}
}

bool shape_icon_draw(const struct pen *pen, const char *name, struct oled_rect box)
{
	struct raster raster;
	size_t i = 0;

	while (i < ARRAY_SIZE(icons) && !parse_same_word(name, icons[i].name))
		i++;
	if (i == ARRAY_SIZE(icons) || !raster_begin(&raster, pen, box))
		return false;
	for (const struct icon_part *part = icons[i].parts; part->strokes; part++)
		draw_part(&raster, part);
	raster_end(&raster);
	return true;
}
