#include "model/settings.h"

#include <string.h>

#include "common/clock.h"

#define DEFAULT_FPS 60
#define DEFAULT_REFRESH_USEC 60000000
#define DEFAULT_I2C_ADDRESS 0x3c

void panel_settings_init(struct panel_settings *settings)
{
	memset(settings, 0, sizeof(*settings));
	settings->fps = DEFAULT_FPS;
	settings->contrast = PANEL_MODEL_DEFAULT;
	settings->refresh = DEFAULT_REFRESH_USEC;
	settings->master_current = PANEL_MODEL_DEFAULT;
	settings->column_offset = PANEL_MODEL_DEFAULT;
	settings->row_offset = PANEL_MODEL_DEFAULT;
	settings->hardware_scroll = PANEL_MODEL_DEFAULT;
	settings->inverted_glass = PANEL_MODEL_DEFAULT;
	settings->bus.type = BUS_VIRTUAL;
	settings->bus.address = DEFAULT_I2C_ADDRESS;
}

const struct module_setup *panel_settings_module(const struct panel_settings *settings)
{
	const struct model *model = settings->model;

	if (model->if_taller && settings->height > model->height)
		return model->if_taller;
	return model->if_offset && settings->column_offset > 0 ? model->if_offset : &model->module;
}

bool panel_settings_inverted_glass(const struct panel_settings *settings)
{
	if (settings->inverted_glass != PANEL_MODEL_DEFAULT)
		return settings->inverted_glass;
	return settings->model->module.inverted_glass;
}

bool panel_settings_scrolls(const struct panel_settings *settings)
{
	if (settings->hardware_scroll != PANEL_MODEL_DEFAULT)
		return settings->hardware_scroll;
	/* The user's commands may change the scan, and with a row offset the glass may show rows
	 * that lie outside the picture, into which the old lines would move. */
	if (settings->init_commands || settings->row_offset != PANEL_MODEL_DEFAULT)
		return false;
	return panel_settings_module(settings)->controller->known_to_scroll;
}
