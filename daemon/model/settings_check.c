#include "model/settings_check.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "model/frame_layout.h"
#include "model/geometry.h"

static int check_bus(const struct panel_settings *settings, struct error *error)
{
	const struct model *model = settings->model;
	char buses[64] = "";
	int used = 0;

	if (model->buses & 1u << settings->bus.type)
		return 0;
	for (enum bus_type type = BUS_SPI; type < BUS_TYPE_COUNT; type++)
		if (model->buses & 1u << type)
			used += snprintf(buses + used, sizeof(buses) - used, "%s%s",
			                 used ? ", " : "", bus_type_name(type));
	return error_set(error, -EINVAL, "%s has no %s bus; it has %s", model->name,
	                 bus_type_name(settings->bus.type), buses);
}

static int check_gray_table(const struct panel_settings *settings, struct error *error)
{
	const struct controller *controller = settings->model->module.controller;
	const uint8_t *table = settings->gray_table;

	if (settings->gray_levels == 0)
		return 0;
	if (settings->gamma > 0)
		return error_set(error, -EINVAL, "give either gamma or gray-table, not both");
	if (settings->gray_levels != controller->gray.entries)
		return error_set(error, -EINVAL, "the %s takes %d values, not %d", controller->name,
		                 controller->gray.entries, settings->gray_levels);
	for (int i = 0; i < settings->gray_levels; i++) {
		if (table[i] > controller->gray.most)
			return error_set(error, -EINVAL, "the %s takes values up to %d, not %d",
			                 controller->name, controller->gray.most, table[i]);
		if (i > 0 && table[i] <= table[i - 1])
			return error_set(error, -EINVAL, "the values must rise, but %d follows %d",
			                 table[i], table[i - 1]);
	}
	return 0;
}

static int check_scrolling(const struct panel_settings *settings, struct error *error)
{
	if (!panel_settings_scrolls(settings) || !(settings->double_buffer || settings->accelerate))
		return 0;
	return error_set(error, -EINVAL, "give either hardware-scroll or %s, not both",
	                 settings->double_buffer ? "double-buffer" : "accelerate");
}

static int check_features(const struct panel_settings *settings, const char **key,
                          struct error *error)
{
	const struct controller *controller = settings->model->module.controller;
	const struct {
		const char *key, *feature;
		bool wanted, present;
	} features[] = {
		{"master-current", "master current", settings->master_current >= 0,
	         controller->set_master_current},
		{"gamma", "grey table to set", settings->gamma > 0, controller->gray.entries},
		{"gray-table", "grey table to set", settings->gray_levels,
	         controller->gray.entries},
		{"color-order", "colours", settings->bgr,
	         settings->model->module.format == PIXEL_RGB565},
		{"inverted-glass", "inverted glass: only LCDs do", settings->inverted_glass > 0,
	         controller->lcd},
		{"accelerate", "drawing commands", settings->accelerate, controller->accelerator},
		{"hardware-scroll", "start line that can be moved", settings->hardware_scroll > 0,
	         controller->set_start_line},
		{"double-buffer", "second frame to draw in", settings->double_buffer,
	         controller->known_to_flip &&
	                 controller->rows >= geometry_of(settings).first_row +
	                                             2 * frame_layout_of(settings).rows},
	};

	for (size_t i = 0; i < ARRAY_SIZE(features); i++) {
		if (features[i].wanted && !features[i].present) {
			*key = features[i].key;
			if (controller->lcd)
				return error_set(error, -EINVAL,
				                 "\"%s\" is only for OLEDs, and the %s is an LCD",
				                 *key, controller->name);
			return error_set(error, -EINVAL, "the %s has no %s", controller->name,
			                 features[i].feature);
		}
	}
	return 0;
}

int panel_settings_check(const struct panel_settings *settings, const char **key,
                         struct error *error)
{
	static const struct {
		const char *key;
		int (*check)(const struct panel_settings *settings, struct error *error);
	} checks[] = {
		{"type", check_bus},
		{"gray-table", check_gray_table},
		{"hardware-scroll", check_scrolling},
	};
	int r;

	if (!settings->model) {
		*key = "model";
		return error_set(error, -EINVAL, "no model is given");
	}
	if (settings->bus.type == BUS_FRAMEBUFFER)
		return 0;
	r = geometry_check(settings, key, error);
	if (r >= 0)
		r = check_features(settings, key, error);
	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(checks); i++) {
		*key = checks[i].key;
		r = checks[i].check(settings, error);
	}
	return r;
}
