#include "panel/layout.h"

#include <string.h>

struct layout layout_unmirrored(const struct panel_settings *settings)
{
	const struct model *model = settings->model;
	enum pixel_format format = model->module.format;
	bool transposed = settings->rotate == 90 || settings->rotate == 270;
	struct layout layout = {
		.width = transposed ? model->height : model->width,
		.height = transposed ? model->width : model->height,
		.glass_width = model->width,
		.glass_height = model->height,
		.transposed = transposed,
		.flip_x = settings->rotate == 90 || settings->rotate == 180,
		.flip_y = settings->rotate == 180 || settings->rotate == 270,
		.bgr = settings->bgr,
		.format = format,
		.cell_width = 1,
		.cell_height = format == PIXEL_MONO_PAGES ? 8 : 1,
		.cell_bytes = model->module.controller->cell_bytes,
	};

	if (format == PIXEL_GRAY4)
		layout.cell_width = 2 * layout.cell_bytes;
	else if (format == PIXEL_GRAY4_WIDE)
		layout.cell_width = layout.cell_bytes;
	layout.columns = model->width / layout.cell_width;
	layout.rows = model->height / layout.cell_height;
	layout.stride = (size_t)layout.columns * layout.cell_bytes;
	layout.size = layout.stride * layout.rows;
	return layout;
}

struct layout layout_of(const struct panel_settings *settings)
{
	struct layout layout = layout_unmirrored(settings);

	layout.flip_x ^= layout.transposed ? settings->mirror_y : settings->mirror_x;
	layout.flip_y ^= layout.transposed ? settings->mirror_x : settings->mirror_y;
	return layout;
}

struct walk layout_walk(const struct layout *layout)
{
	struct walk walk = {
		.step_x = layout->transposed ? layout->width : 1,
		.step_y = layout->transposed ? 1 : layout->width,
	};

	if (layout->flip_x) {
		walk.start += (layout->glass_width - 1) * walk.step_x;
		walk.step_x = -walk.step_x;
	}
	if (layout->flip_y) {
		walk.start += (layout->glass_height - 1) * walk.step_y;
		walk.step_y = -walk.step_y;
	}
	return walk;
}

struct rect layout_cells(const struct layout *layout, struct rect area)
{
	int column, row;

	area = rect_intersect(area, (struct rect){0, 0, layout->width, layout->height});
	if (rect_empty(area))
		return area;
	if (layout->transposed)
		area = (struct rect){area.y, area.x, area.h, area.w};
	if (layout->flip_x)
		area.x = layout->glass_width - area.x - area.w;
	if (layout->flip_y)
		area.y = layout->glass_height - area.y - area.h;

	column = area.x / layout->cell_width;
	row = area.y / layout->cell_height;
	return (struct rect){column, row, howmany(area.x + area.w, layout->cell_width) - column,
	                     howmany(area.y + area.h, layout->cell_height) - row};
}

void layout_copy_cells(const struct layout *layout, uint8_t *to, const uint8_t *from,
                       struct rect cells)
{
	for (int row = cells.y; row < cells.y + cells.h; row++) {
		size_t at = layout_offset(layout, cells.x, row);

		memcpy(to + at, from + at, (size_t)cells.w * layout->cell_bytes);
	}
}
