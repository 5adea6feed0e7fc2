#include "model/geometry.h"

#include <errno.h>

#include "model/frame_layout.h"

#define FEWEST_LINES 16 /* that any controller can scan */

/* In cells, as the module's init has them addressed. */
static int ram_columns(const struct module_setup *module)
{
	return module->turned ? module->controller->rows : module->controller->columns;
}

static int ram_rows(const struct module_setup *module)
{
	return module->turned ? module->controller->columns : module->controller->rows;
}

/* Smaller glass is nearly always bonded to the middle of the chip. */
static int centred(int model_first, int model_count, int count, int most)
{
	return CLAMP(model_first + (model_count - count) / 2, 0, MAX(most - count, 0));
}

static int first_column(const struct panel_settings *settings, const struct frame_layout *layout)
{
	const struct module_setup *module = panel_settings_module(settings);

	if (settings->column_offset >= 0)
		return settings->column_offset;
	if (module->controller->scans_columns)
		return module->first_column;
	return centred(module->first_column, settings->model->width / layout->cell_width,
	               layout->columns, ram_columns(module));
}

static int first_row(const struct panel_settings *settings, const struct frame_layout *layout)
{
	const struct module_setup *module = panel_settings_module(settings);

	if (settings->row_offset >= 0)
		return settings->row_offset / layout->cell_height;
	if (!module->controller->lcd)
		return 0;
	return centred(module->first_row, settings->model->height, layout->rows, ram_rows(module));
}

struct geometry geometry_of(const struct panel_settings *settings)
{
	const struct model *model = settings->model;
	const struct module_setup *module = panel_settings_module(settings);
	const struct controller *controller = module->controller;
	struct frame_layout layout = frame_layout_of(settings);
	int offset = controller->scans_columns ? settings->column_offset : settings->row_offset;
	struct geometry geometry = {
		.first_column = first_column(settings, &layout),
		.first_row = first_row(settings, &layout),
		.more_lines = controller->scans_columns ? layout.glass_width - model->width
	                                                : layout.glass_height - model->height,
		.glass = {layout.glass_width, layout.glass_height},
	};

	/* An offset places the glass within the model's scan, which therefore stays as it is. */
	if (offset >= 0)
		geometry.more_lines = MAX(geometry.more_lines, 0);
	if (controller->lcd)
		geometry.more_lines = 0;
	else
		geometry.multiplex = commands_find(module->init, controller->set_multiplex)[1] +
		                     geometry.more_lines;

	/* On the model's own glass, an offset shows as a shift. */
	if (layout.glass_width != model->width)
		geometry.glass.left =
			(geometry.first_column - model->module.first_column) * layout.cell_width;
	if (layout.glass_height != model->height)
		geometry.glass.top = (geometry.first_row - module->first_row) * layout.cell_height;
	geometry.glass.more_lines = geometry.more_lines;
	return geometry;
}

/* Across the glass or down it. */
struct glass_axis {
	const char *size_key, *offset_key, *unit;
	int size, step, most; /* in pixels */
	int offset, offset_unit;
};

static int check_axis(const struct glass_axis *axis, const struct panel_settings *settings,
                      const char **key, struct error *error)
{
	const char *controller = model_controller_name(settings->model);
	int most_offset = (axis->most - axis->size) / axis->offset_unit;

	*key = axis->size_key;
	if (axis->size > axis->most)
		return error_set(error, -EINVAL, "the %s takes a %s of up to %d", controller, *key,
		                 axis->most);
	if (axis->size % axis->step)
		return error_set(error, -EINVAL, "on the %s, the %s must be a multiple of %d",
		                 controller, *key, axis->step);

	*key = axis->offset_key;
	if (axis->offset > 0 && most_offset == 0)
		return error_set(error, -EINVAL,
		                 "the screen of %s uses every %s of the %s, so the offset is 0",
		                 settings->model->name, axis->unit, controller);
	if (axis->offset > most_offset)
		return error_set(error, -EINVAL,
		                 "at an offset above %d the screen would end past the %s's last %s",
		                 most_offset, controller, axis->unit);
	if (axis->offset > 0 && axis->offset * axis->offset_unit % axis->step)
		return error_set(error, -EINVAL, "on the %s, the offset must be a multiple of %d",
		                 controller, axis->step);
	return 0;
}

int geometry_check(const struct panel_settings *settings, const char **key, struct error *error)
{
	const struct module_setup *module = panel_settings_module(settings);
	const struct controller *controller = module->controller;
	struct frame_layout layout = frame_layout_of(settings);
	const struct glass_axis axes[] = {
		{"width", "column-offset", "column", layout.glass_width, layout.cell_width,
	         ram_columns(module) * layout.cell_width, settings->column_offset,
	         layout.cell_width},
		{"height", "row-offset", "row", layout.glass_height, layout.cell_height,
	         ram_rows(module) * layout.cell_height, settings->row_offset, 1},
	};
	const struct glass_axis *scanned = &axes[!controller->scans_columns];
	int lines = geometry_of(settings).multiplex + 1;

	for (size_t i = 0; i < ARRAY_SIZE(axes); i++)
		if (check_axis(&axes[i], settings, key, error) < 0)
			return -EINVAL;
	if (controller->lcd)
		return 0;

	*key = scanned->size_key;
	if (lines < FEWEST_LINES)
		return error_set(error, -EINVAL,
		                 "the %s scans at least %d lines; give a \"%s\" too",
		                 controller->name, FEWEST_LINES, scanned->offset_key);
	if (lines > scanned->most)
		return error_set(error, -EINVAL,
		                 "%s cannot be made that large; start from a larger model",
		                 settings->model->name);
	/* Only the user's own commands could bring such rows into the scan. */
	*key = "row-offset";
	if (!controller->scans_columns && !settings->init_commands &&
	    settings->row_offset + layout.glass_height > lines)
		return error_set(
			error, -EINVAL,
			"%s scans %d rows, so at an offset above %d the bottom of the "
			"screen would be dark; give a smaller \"height\", or set the scan with \"init\"",
			settings->model->name, lines, lines - layout.glass_height);
	return 0;
}
