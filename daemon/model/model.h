#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "bus/settings.h"
#include "common/error.h"
#include "controller/controller.h"

struct model {
	const char *name;
	const char *description;
	int width, height;
	unsigned buses; /* a bit for each enum bus_type */
	int contrast;   /* the default */
	int spi_mode;   /* likewise */
	bool font_rom;
	const char *part_numbers[3]; /* lower-case shell patterns */
	struct module_setup module;
	const struct module_setup *if_offset; /* what a board that needs a column offset holds */
	const struct module_setup *if_taller; /* where `module` cannot scan more rows */
};

/* For `type = framebuffer`, by the bits in a pixel. */
extern const struct model framebuffer_mono, framebuffer_16, framebuffer_24;

/* By name, by the part number on the module, by controller and size however they are written, or
 * by a controller of which there is one size. NULL if there is none. */
const struct model *model_find(const char *name);

/* The same, with an error that says what to write. It never names another controller. */
const struct model *model_lookup(const char *name, struct error *error);

/* Walks the table; NULL past its end. */
const struct model *model_at(size_t index);

const char *model_controller_name(const struct model *model);

/* As list-models gives it. */
void model_describe(const struct model *model, struct oled_model_info *info);

/* Bits a pixel: 1, 4 or 16. */
int model_depth(const struct model *model);

/* In Hz; 0 for a bus without a clock. */
uint32_t model_rated_speed(const struct model *model, enum bus_type bus);
uint32_t model_default_speed(const struct model *model, enum bus_type bus);
