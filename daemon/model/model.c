#include "model/model.h"

#include <stdio.h>

#define I2C_RATED_SPEED 400000

const char *model_controller_name(const struct model *model)
{
	return model->module.controller->name;
}

int model_depth(const struct model *model)
{
	static const int depths[] = {
		[PIXEL_MONO_PAGES] = 1, [PIXEL_GRAY4] = 4,   [PIXEL_GRAY4_REVERSED] = 4,
		[PIXEL_GRAY4_WIDE] = 4, [PIXEL_RGB565] = 16, [PIXEL_RGB888] = 16,
		[PIXEL_MONO_WIDE] = 1,
	};

	return depths[model->module.format];
}

uint32_t model_rated_speed(const struct model *model, enum bus_type bus)
{
	if (bus == BUS_SPI || bus == BUS_SPI_3WIRE)
		return model->module.controller->spi_speed;
	return bus == BUS_I2C ? I2C_RATED_SPEED : 0;
}

uint32_t model_default_speed(const struct model *model, enum bus_type bus)
{
	uint32_t usual = model->module.controller->usual_speed;

	return bus == BUS_SPI && usual ? usual : model_rated_speed(model, bus);
}

void model_describe(const struct model *model, struct oled_model_info *info)
{
	int used = 0;

	*info = (struct oled_model_info){model->width, model->height, model_depth(model)};
	snprintf(info->name, sizeof(info->name), "%s", model->name);
	snprintf(info->controller, sizeof(info->controller), "%s", model_controller_name(model));
	snprintf(info->description, sizeof(info->description), "%s", model->description);
	for (int bus = BUS_VIRTUAL + 1; bus < BUS_TYPE_COUNT; bus++)
		if (model->buses & 1u << bus)
			used += snprintf(info->buses + used, sizeof(info->buses) - used, "%s%s",
			                 used ? " " : "", bus_type_name(bus));
}
