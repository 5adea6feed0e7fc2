#pragma once

/* Every emulated chip, by the file that describes it. */

#include "emulator/chip.h"

/* paged.c */
extern const struct chip chip_ssd1305, chip_ssd1306, chip_ssd1309, chip_ssd1315, chip_ssd1316,
	chip_sh1106, chip_sh1107, chip_ch1115;

/* gray.c, with the commands that all of Solomon's grey chips share */
extern const struct chip chip_ssd1325, chip_ssd1327, chip_ssd1362;
extern const struct chip_command chip_gray_commands[];

extern const struct chip chip_ssd1322, chip_ssd1363; /* ssd1322.c */
extern const struct chip chip_sh1122;                /* sh1122.c */
extern const struct chip chip_seps525;               /* seps525.c */

/* color.c */
extern const struct chip chip_ssd1331, chip_ssd1333, chip_ssd1351;
unsigned chip_sample_color(const struct emulator *emulator, int line, int segment);

/* lcd.c */
extern const struct chip chip_st7789, chip_ili9341, chip_st7735_128x160, chip_st7735_132x132,
	chip_st7735_132x162;

extern const struct chip_command chip_drawing_commands[]; /* drawing.c: the SSD1331's */
