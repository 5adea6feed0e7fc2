#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "bus/settings.h"
#include "common/error.h"
#include "model/model.h"

#define PANEL_NAME_SIZE 64
#define PANEL_MODEL_DEFAULT (-1)
#define PANEL_MAX_GRAY_LEVELS 63
#define PANEL_MAX_INIT_COMMANDS 32
#define PANEL_MAX_INIT_BYTES 72

struct panel_command {
	uint8_t size;
	uint8_t bytes[PANEL_MAX_INIT_BYTES]; /* the opcode, then its arguments */
};

/* Plain data, zeroed by panel_settings_init(), so that two compare with memcmp(). */
struct panel_settings {
	char name[PANEL_NAME_SIZE];
	const struct model *model;
	int rotate;
	int fps;
	int contrast;       /* or PANEL_MODEL_DEFAULT */
	uint64_t refresh;   /* microseconds; 0 is off */
	int master_current; /* 0 to 15, or PANEL_MODEL_DEFAULT */
	int column_offset;  /* the first column address of the upright glass, or PANEL_MODEL_DEFAULT
	                     */
	int width, height;  /* of the upright glass; 0 for the model's */
	int row_offset;     /* the RAM row at its top, in pixels, or PANEL_MODEL_DEFAULT */
	double gamma;       /* 0 for none */
	int gray_levels;    /* entries in gray_table; 0 for none */
	uint8_t gray_table[PANEL_MAX_GRAY_LEVELS];
	bool mirror_x, mirror_y; /* of the picture, after rotation */
	bool bgr;                /* red and blue the other way round from the model's */
	int inverted_glass;      /* 0, 1 or PANEL_MODEL_DEFAULT */
	bool accelerate;
	bool double_buffer;
	int hardware_scroll; /* 0, 1 or PANEL_MODEL_DEFAULT */
	bool keep_on_stop;   /* the last picture stays lit when the daemon stops */
	int init_commands;
	struct panel_command init[PANEL_MAX_INIT_COMMANDS];
	struct bus_settings bus;
};

/* Every default: no name, no model, a virtual bus. */
void panel_settings_init(struct panel_settings *settings);

/* The model's module, or the kind of it that the settings point to. */
const struct module_setup *panel_settings_module(const struct panel_settings *settings);

/* Whether the controller has to invert for the glass to show true colours. */
bool panel_settings_inverted_glass(const struct panel_settings *settings);

/* Whether the start line is to be moved where that is cheaper. */
bool panel_settings_scrolls(const struct panel_settings *settings);
