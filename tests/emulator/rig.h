#pragma once

/* One emulated module, driven with commands written as in the datasheets. */

#include "common/macros.h"
#include "emulator/emulator.h"
#include "tests/unit.h"

#define WHITE 0xffffff

extern struct rig {
	struct emulator *emulator;
	int width, height;
	uint8_t rgb[320 * 240 * 3];
} rig;

void rig_attach(const char *module);
int rig_detach(void **state);

/* Hexadecimal bytes with D/C low. After a colon D/C is high, until the next comma. */
void rig_write(const char *script);

/* The same, and the chip must accept it. */
void rig_send(const char *script);

/* The chip must complain of `script` in words that include `expected`. */
void rig_refuse(const char *script, const char *expected);

/* `count` data bytes of 0. */
void rig_zeros(int count);

/* 0xRRGGBB. */
uint32_t rig_level(int x, int y);
uint32_t rig_light(int x, int y);

int rig_count_lit(void);

#define assert_only_lit(x, y, color)                                                               \
	do {                                                                                       \
		assert_int_equal(rig_level(x, y), color);                                          \
		assert_int_equal(rig_count_lit(), 1);                                              \
	} while (0)
