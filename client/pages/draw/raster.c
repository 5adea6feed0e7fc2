#include "pages/draw/raster.h"

#include <math.h>

#define RADIANS (M_PI / 180)

struct spot spot_at_angle(struct spot centre, double radius, double angle)
{
	return (struct spot){centre.x + radius * sin(angle * RADIANS),
	                     centre.y - radius * cos(angle * RADIANS)};
}

bool raster_begin(struct raster *raster, const struct pen *pen, struct oled_rect box)
{
	*raster = (struct raster){pen, box, pen->surface->depth == 1 || !pen->style.antialias};
	if (box.width > 0 && box.height > 0)
		raster->rgba = calloc((size_t)box.width * box.height, 4);
	return raster->rgba;
}

void raster_end(struct raster *raster)
{
	oled_blit(raster->pen->surface->layer, &raster->box, OLED_FORMAT_RGBA32, raster->rgba, 0);
	free(raster->rgba);
}

void raster_pixel(struct raster *raster, int x, int y, uint32_t color, double cover)
{
	uint8_t *pixel = raster->rgba + ((size_t)y * raster->box.width + x) * 4;
	double added, kept;

	cover = raster->sharp ? cover > 0.5 : MIN(cover, 1);
	if (!(cover > 0))
		return;
	added = (255 - (color >> 24)) * cover;
	kept = pixel[3] * (color == OLED_TRANSPARENT ? 1 - cover : 1 - added / 255);
	for (int c = 0; c < 3 && added > 0; c++)
		pixel[c] = (uint8_t)lround(
			((color >> (16 - 8 * c) & 255) * added + pixel[c] * kept) / (added + kept));
	pixel[3] = (uint8_t)lround(added + kept);
}

/* How much of a pixel a stroke covers whose middle is `across` away, at the offset `x`, `y` or one
 * in its direction. A sharp hairline is measured along a row or a column, which makes it exactly
 * one pixel thick at every slope. */
static double stroke_cover(const struct raster *raster, double across, double width, double x,
                           double y)
{
	if (raster->sharp && width <= 1 && (x != 0 || y != 0))
		return 1 - fabs(across * hypot(x, y) / MAX(fabs(x), fabs(y)) + 1e-6);
	return MIN(width / 2 - fabs(across) + 0.5, raster->sharp ? 1 : width);
}

/* The first pixel, or the one after the last, that lies within `length`. */
static int pixel_within(double place, int length)
{
	return (int)CLAMP(place, 0, length);
}

void raster_line(struct raster *raster, struct spot from, struct spot to, double from_width,
                 double to_width, uint32_t color)
{
	double dx = to.x - from.x, dy = to.y - from.y, square = dx * dx + dy * dy;
	double reach = MAX(from_width, to_width) / 2 + 1;
	int right = pixel_within(MAX(from.x, to.x) + reach, raster->box.width);
	int bottom = pixel_within(MAX(from.y, to.y) + reach, raster->box.height);

	for (int y = pixel_within(MIN(from.y, to.y) - reach, bottom); y < bottom; y++) {
		/* Where the line crosses this row, and how far from there its edge can be. */
		double middle = dy != 0 ? from.x + dx * (y + 0.5 - from.y) / dy : from.x;
		double spread = dy != 0 ? 2 * reach * sqrt(square) / fabs(dy) : INFINITY;
		int end = pixel_within(middle + spread, right);

		for (int x = pixel_within(MAX(MIN(from.x, to.x) - reach, middle - spread), end);
		     x < end; x++) {
			double px = x + 0.5 - from.x, py = y + 0.5 - from.y;
			double along = square > 0 ? CLAMP((px * dx + py * dy) / square, 0, 1) : 0;
			double ox = px - along * dx, oy = py - along * dy;

			if (fabs(ox) < reach && fabs(oy) < reach)
				raster_pixel(
					raster, x, y, color,
					stroke_cover(raster, copysign(hypot(ox, oy), ox + oy),
				                     from_width + along * (to_width - from_width),
				                     ox, oy));
		}
	}
}

void raster_arc(struct raster *raster, struct spot centre, double radius, double width, double from,
                double to, uint32_t color)
{
	double outer = radius + width / 2 + 1, inner = MAX(radius - width / 2 - 1, 0);

	for (int y = 0; y < raster->box.height && to > from; y++) {
		for (int x = 0; x < raster->box.width; x++) {
			double px = x + 0.5 - centre.x, py = y + 0.5 - centre.y;
			double square = px * px + py * py, angle, ends;

			if (square > outer * outer || square < inner * inner)
				continue;
			angle = atan2(px, -py) / RADIANS;
			ends = MIN(angle - from, to - angle) * RADIANS * sqrt(square) + 0.5;
			raster_pixel(raster, x, y, color,
			             MIN(stroke_cover(raster, sqrt(square) - radius, width, px, py),
			                 ends));
		}
	}
}
