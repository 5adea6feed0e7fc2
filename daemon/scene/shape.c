#include "scene/shape.h"

#include <cairo.h>
#include <errno.h>
#include <math.h>

#define FULL_TURN 360

/* A shape's coverage is built up first and painted once, so that where its parts overlap a
 * translucent colour is not applied twice. */
struct stencil {
	struct oled_rect rect;
	cairo_surface_t *surface;
	cairo_t *cr;
};

static bool stencil_begin(struct stencil *stencil, const struct layer_picture *picture,
                          struct pen pen, struct oled_rect extent)
{
	stencil->rect = rect_intersect(extent, picture_bounds(picture));
	if (rect_empty(stencil->rect))
		return false;
	stencil->surface = cairo_image_surface_create(CAIRO_FORMAT_A8, stencil->rect.width,
	                                              stencil->rect.height);
	stencil->cr = cairo_create(stencil->surface);
	cairo_translate(stencil->cr, -stencil->rect.x, -stencil->rect.y);
	cairo_set_antialias(stencil->cr,
	                    pen.antialias ? CAIRO_ANTIALIAS_GRAY : CAIRO_ANTIALIAS_NONE);
	cairo_set_fill_rule(stencil->cr, CAIRO_FILL_RULE_EVEN_ODD);
	cairo_set_tolerance(stencil->cr, 0.02);
	return true;
}

static int stencil_end(struct stencil *stencil, struct layer_picture *picture, struct pen pen)
{
	bool ok = cairo_status(stencil->cr) == CAIRO_STATUS_SUCCESS;

	cairo_surface_flush(stencil->surface);
	if (ok)
		picture_paint(picture, stencil->rect,
		              cairo_image_surface_get_data(stencil->surface),
		              cairo_image_surface_get_stride(stencil->surface), pen.pixel);
	cairo_destroy(stencil->cr);
	cairo_surface_destroy(stencil->surface);
	return ok ? 0 : -ENOMEM;
}

static struct oled_rect extent_of(const struct oled_point *points, size_t count, int margin)
{
	struct oled_rect extent = {0};

	for (size_t i = 0; i < count; i++)
		extent = rect_union(extent,
		                    (struct oled_rect){points[i].x - margin, points[i].y - margin,
		                                       2 * margin + 1, 2 * margin + 1});
	return extent;
}

/* One pixel for each step along the longer axis. Sampling a thin band instead, as cairo does
 * without antialiasing, gives a slanted line uneven steps. */
static void thin_line(struct stencil *stencil, struct oled_point a, struct oled_point b)
{
	struct oled_rect rect = stencil->rect;
	uint8_t *data = cairo_image_surface_get_data(stencil->surface);
	int stride = cairo_image_surface_get_stride(stencil->surface);
	bool steep = abs(b.y - a.y) > abs(b.x - a.x);
	int along = steep ? a.y : a.x, across = steep ? a.x : a.y;
	int length = steep ? b.y - a.y : b.x - a.x, rise = steep ? b.x - a.x : b.y - a.y;
	int first = MAX(MIN(along, along + length), steep ? rect.y : rect.x);
	int last = MIN(MAX(along, along + length),
	               (steep ? rect.y + rect.height : rect.x + rect.width) - 1);

	cairo_surface_flush(stencil->surface);
	for (int i = first; data && i <= last; i++) {
		int j = across +
		        (length ? (int)floor((double)((i - along) * rise) / length + 0.5) : 0);
		int x = (steep ? j : i) - rect.x, y = (steep ? i : j) - rect.y;

		if (x >= 0 && x < rect.width && y >= 0 && y < rect.height)
			data[y * stride + x] = 0xff;
	}
	cairo_surface_mark_dirty(stencil->surface);
}

/* A band from the far edge of one end's pixel to the far edge of the other's. */
static void add_band(cairo_t *cr, struct oled_point a, struct oled_point b, int stroke)
{
	double length = hypot(b.x - a.x, b.y - a.y);
	double ux = length > 0 ? (b.x - a.x) / length : 1,
	       uy = length > 0 ? (b.y - a.y) / length : 0;
	/* An even width has no middle row, so the band is moved half a pixel onto whole ones. */
	double shift = stroke % 2 ? 0.5 : 0;
	double x = a.x + (a.x == b.x && a.y != b.y ? shift : 0.5),
	       y = a.y + (a.y == b.y ? shift : 0.5);
	double nx = -uy * stroke / 2, ny = ux * stroke / 2;

	cairo_move_to(cr, x - ux / 2 + nx, y - uy / 2 + ny);
	cairo_rel_line_to(cr, ux * (length + 1), uy * (length + 1));
	cairo_rel_line_to(cr, -2 * nx, -2 * ny);
	cairo_rel_line_to(cr, -ux * (length + 1), -uy * (length + 1));
	cairo_close_path(cr);
}

static void add_box(cairo_t *cr, struct oled_rect rect, double radius)
{
	double left = rect.x + radius, right = rect.x + rect.width - radius;
	double top = rect.y + radius, bottom = rect.y + rect.height - radius;

	if (radius <= 0) {
		cairo_rectangle(cr, rect.x, rect.y, rect.width, rect.height);
		return;
	}
	cairo_new_sub_path(cr);
	cairo_arc(cr, right, top, radius, -M_PI_2, 0);
	cairo_arc(cr, right, bottom, radius, 0, M_PI_2);
	cairo_arc(cr, left, bottom, radius, M_PI_2, M_PI);
	cairo_arc(cr, left, top, radius, M_PI, 3 * M_PI_2);
	cairo_close_path(cr);
}

/* `diameter` is that of the corners. In half pixels, so that it is exact. */
static bool box_holds(struct oled_rect box, int diameter, int x, int y)
{
	int64_t dx = MAX(abs(2 * (x - box.x) + 1 - box.width) - (box.width - diameter), 0);
	int64_t dy = MAX(abs(2 * (y - box.y) + 1 - box.height) - (box.height - diameter), 0);

	return !rect_empty(box) && dx * dx + dy * dy <= diameter * diameter;
}

static struct oled_rect inset(struct oled_rect box, int stroke)
{
	return (struct oled_rect){box.x + stroke, box.y + stroke, box.width - 2 * stroke,
	                          box.height - 2 * stroke};
}

/* Clears what is not within a rounded box's outline. Without antialiasing, cairo's flattened
 * curves tip single pixels either way, and a small circle comes out lopsided. */
static void trim_to_box(struct stencil *stencil, struct oled_rect box, int diameter, int stroke)
{
	struct oled_rect rect = stencil->rect;
	struct oled_rect hole = stroke == OLED_FILL ? (struct oled_rect){0} : inset(box, stroke);
	uint8_t *data = cairo_image_surface_get_data(stencil->surface);
	int stride = cairo_image_surface_get_stride(stencil->surface);

	cairo_surface_flush(stencil->surface);
	for (int y = 0; data && y < rect.height; y++)
		for (int x = 0; x < rect.width; x++)
			if (!box_holds(box, diameter, rect.x + x, rect.y + y) ||
			    box_holds(hole, MAX(diameter - 2 * stroke, 0), rect.x + x, rect.y + y))
				data[y * stride + x] = 0;
	cairo_surface_mark_dirty(stencil->surface);
}

int shape_rectangle(struct layer_picture *picture, struct pen pen, struct oled_rect rect,
                    int radius)
{
	int diameter = MIN(2 * radius, MIN(rect.width, rect.height));
	struct oled_rect hole = inset(rect, pen.stroke);
	struct stencil stencil;

	/* A spectrum sends thousands of these a second, and they need no cairo. */
	if (diameter <= 0 && pen.stroke == OLED_FILL) {
		picture_fill(picture, rect, pen.pixel);
		return 0;
	}
	if (!stencil_begin(&stencil, picture, pen, rect))
		return 0;
	if (!pen.antialias && diameter > 0) {
		cairo_paint(stencil.cr);
		trim_to_box(&stencil, rect, diameter, pen.stroke);
	} else {
		add_box(stencil.cr, rect, diameter / 2.0);
		if (pen.stroke != OLED_FILL && !rect_empty(hole))
			add_box(stencil.cr, hole, diameter / 2.0 - pen.stroke);
		cairo_fill(stencil.cr);
	}
	return stencil_end(&stencil, picture, pen);
}

int shape_arc(struct layer_picture *picture, struct pen pen, struct oled_point center, int radius,
              int start, int end)
{
	int64_t turn = (int64_t)end - start;
	int sweep =
		turn >= FULL_TURN ? FULL_TURN : (int)((turn % FULL_TURN + FULL_TURN) % FULL_TURN);
	double from = (start % FULL_TURN) * M_PI / 180, to = from + sweep * M_PI / 180;
	double x = center.x + 0.5, y = center.y + 0.5, outer = radius + 0.5;
	struct oled_rect box = extent_of(&center, 1, radius);
	struct stencil stencil;

	if (sweep == 0 || !stencil_begin(&stencil, picture, pen, box))
		return 0;
	/* A crisp arc is cut from a larger slice. */
	cairo_arc(stencil.cr, x, y, pen.antialias ? outer : outer + 1, from, to);
	if (sweep == FULL_TURN)
		cairo_new_sub_path(stencil.cr);
	if (pen.antialias && pen.stroke != OLED_FILL && pen.stroke < outer)
		cairo_arc_negative(stencil.cr, x, y, outer - pen.stroke, to, from);
	else
		cairo_line_to(stencil.cr, x, y);
	cairo_fill(stencil.cr);
	if (!pen.antialias)
		trim_to_box(&stencil, box, box.width, pen.stroke);
	return stencil_end(&stencil, picture, pen);
}

static void add_outline(cairo_t *cr, const struct oled_point *points, size_t count, double shift)
{
	for (size_t i = 0; i < count; i++)
		cairo_line_to(cr, points[i].x + shift, points[i].y + shift);
	cairo_close_path(cr);
}

/* Filling costs time for each row that each edge crosses. */
static int rows_crossed(const struct layer_picture *picture, const struct oled_point *points,
                        size_t count, size_t edges, int stroke)
{
	int rows = 0;

	for (size_t i = 0; i < edges; i++) {
		struct oled_point ends[] = {{0, points[i].y}, {0, points[(i + 1) % count].y}};

		rows += rect_intersect(extent_of(ends, 2, stroke / 2), picture_bounds(picture))
		                .height;
	}
	return rows;
}

/* Each part is a band of its own, so that it has the pixels of a line between its two points. */
int shape_polyline(struct layer_picture *picture, struct pen pen, const struct oled_point *points,
                   size_t count)
{
	int stroke = MAX(pen.stroke, 1),
	    rows = rows_crossed(picture, points, count, count - 1, stroke);
	double shift = stroke % 2 ? 0.5 : 0;
	struct stencil stencil;

	if (rows > SHAPE_MAX_ROWS)
		return -ERANGE;
	pen.antialias &= rows <= SHAPE_MAX_SMOOTH_ROWS;
	if (!stencil_begin(&stencil, picture, pen, extent_of(points, count, stroke / 2 + 1)))
		return 0;
	for (size_t i = 1; i < count; i++) {
		if (stroke == 1 && !pen.antialias)
			thin_line(&stencil, points[i - 1], points[i]);
		else
			add_band(stencil.cr, points[i - 1], points[i], stroke);
		/* A round joint, which turns the same way as the bands and so adds to them. */
		if (stroke > 1 && i + 1 < count) {
			cairo_new_sub_path(stencil.cr);
			cairo_arc_negative(stencil.cr, points[i].x + shift, points[i].y + shift,
			                   stroke / 2.0, 2 * M_PI, 0);
		}
	}
	cairo_set_fill_rule(stencil.cr, CAIRO_FILL_RULE_WINDING);
	cairo_fill(stencil.cr);
	return stencil_end(&stencil, picture, pen);
}

int shape_polygon(struct layer_picture *picture, struct pen pen, const struct oled_point *points,
                  size_t count)
{
	int stroke = MAX(pen.stroke, 1), rows = rows_crossed(picture, points, count, count, stroke);
	struct stencil stencil;

	if (rows > SHAPE_MAX_ROWS)
		return -ERANGE;
	pen.antialias &= rows <= SHAPE_MAX_SMOOTH_ROWS;
	if (!stencil_begin(&stencil, picture, pen, extent_of(points, count, stroke + 1)))
		return 0;
	/* A filled polygon gets the outline too, so that its corners are lit like a line's ends. */
	if (pen.stroke == OLED_FILL) {
		add_outline(stencil.cr, points, count, 0.5);
		cairo_fill(stencil.cr);
	}
	if (stroke == 1 && !pen.antialias) {
		for (size_t i = 0; i < count; i++)
			thin_line(&stencil, points[i], points[(i + 1) % count]);
	} else {
		add_outline(stencil.cr, points, count, stroke % 2 ? 0.5 : 0);
		cairo_set_operator(stencil.cr, CAIRO_OPERATOR_ADD);
		cairo_set_line_width(stencil.cr, stroke);
		cairo_set_miter_limit(stencil.cr, 2);
		cairo_stroke(stencil.cr);
	}
	return stencil_end(&stencil, picture, pen);
}
