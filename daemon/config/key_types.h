#pragma once

/* The types of value that only panel files have, each with its field. */

#include "common/key.h"

/* key_types.c */
extern const struct key_type key_board, key_model;     /* a pointer to its row */
extern const struct key_type key_gray_table, key_init; /* struct panel_settings */
extern const struct key_type key_int_bool, key_rotation, key_spi_mode, key_address,
	key_knob_steps; /* int */
extern const struct key_type key_bus_type, key_speed, key_gamma, key_jis_layout;

/* wiring.c */
extern const struct key_type key_file, key_device, key_backlight; /* char[BUS_PATH_SIZE] */
/* One, two or eight of char[BUS_LINE_SIZE]. An optional line may be "none". */
extern const struct key_type key_gpio, key_optional_gpio, key_knob, key_data_lines;

/* night.c */
extern const struct key_type key_night;
