/* How each module's glass is bonded to its chip, held the vendor's way up. For the unbranded
 * modules, that is the way up that their usual initialisation gives. */

#include <string.h>

#include "emulator/chips.h"

#define LANDSCAPE .transposed = true

static const struct emulated_module modules[] = {
	/* name, chip, width, height, first segment and step, first common and step */
	{"nhd-25664", &chip_ssd1322, 256, 64, 112, 1, 63, -1, .dual_com = true},
	{"nhd-2.8-25664um", &chip_ssd1322, 256, 64, 112, 1, 63, -1, .dual_com = true},
	{"nhd-2.7-12864", &chip_ssd1322, 128, 64, 367, -2, 63, -1, .dual_com = true},
	{"nhd-2.23-12832", &chip_ssd1305, 128, 32, 127, -1, 31, -1, .com_order.split = true},
	{"nhd-0.95-9664", &chip_ssd1331, 96, 64, 0, 1, 63, -1, .com_order.split = true},
	{"ssd1306-128x64", &chip_ssd1306, 128, 64, 127, -1, 63, -1, .com_order.split = true},
	{"ssd1306-128x32", &chip_ssd1306, 128, 32, 127, -1, 31, -1},
	{"ssd1309-128x64", &chip_ssd1309, 128, 64, 127, -1, 63, -1, .com_order.split = true},
	{"sh1106-128x64", &chip_sh1106, 128, 64, 129, -1, 63, -1, .com_order.split = true},
	{"sh1107-64x128", &chip_sh1107, 64, 128, 0, 1, 32, 1, .transposed = true},
	{"sh1107-128x128", &chip_sh1107, 128, 128, 0, 1, 0, 1, .transposed = true},
	{"ssd1327-128x128", &chip_ssd1327, 128, 128, 127, -1, 127, -1, .com_order.split = true},
	{"ssd1362-256x64", &chip_ssd1362, 256, 64, 255, -1, 0, 1, .segment_order.split = true},
	{"ssd1351-128x128", &chip_ssd1351, 128, 128, 0, 1, 127, -1, .com_order.split = true},
	{"ssd1306-64x48", &chip_ssd1306, 64, 48, 95, -1, 47, -1, .com_order.split = true},
	{"ssd1306-64x32", &chip_ssd1306, 64, 32, 95, -1, 31, -1, .com_order.split = true},
	{"ssd1306-72x40", &chip_ssd1306, 72, 40, 99, -1, 39, -1, .com_order.split = true,
         .no_reference_resistor = true},
	{"ssd1306-96x16", &chip_ssd1306, 96, 16, 127, -1, 15, -1},
	{"ssd1305-128x64", &chip_ssd1305, 128, 64, 131, -1, 63, -1, .com_order.split = true},
	{"ssd1315-128x64", &chip_ssd1315, 128, 64, 127, -1, 63, -1, .com_order.split = true},
	{"ssd1316-128x32", &chip_ssd1316, 128, 32, 127, -1, 0, 1, .segment_order.split = true},
	{"sh1106-128x32", &chip_sh1106, 128, 32, 129, -1, 47, -1, .com_order.split = true},
	{"sh1107-80x128", &chip_sh1107, 80, 128, 0, 1, 24, 1, .transposed = true},
	{"ch1115-128x64", &chip_ch1115, 128, 64, 127, -1, 63, -1, .com_order.split = true},
	{"ssd1327-96x96", &chip_ssd1327, 96, 96, 111, -1, 127, -1, .com_order.split = true},
	{"ssd1327-128x96", &chip_ssd1327, 128, 96, 127, -1, 127, -1, .com_order.split = true},
	{"ssd1325-128x64", &chip_ssd1325, 128, 64, 0, 1, 75, -1, .com_order.split = true},
	{"ssd1363-256x128", &chip_ssd1363, 256, 128, 287, -1, 159, -1, .com_order.split = true},
	{"sh1122-256x64", &chip_sh1122, 256, 64, 0, 1, 0, 1},
	{"ssd1351-128x96", &chip_ssd1351, 128, 96, 0, 1, 95, -1, .com_order.split = true},
	{"ssd1333-176x176", &chip_ssd1333, 176, 176, 0, 1, 175, -1, .com_order.split = true},
	{"seps525-160x128", &chip_seps525, 160, 128, 0, 1, 0, 1},

	/* An LCD's rows are its long side, so landscape glass is transposed. */
	{"st7789-240x240", &chip_st7789, 240, 240, 0, 1, 0, 1, .inverted = true},
	{"st7789-240x135", &chip_st7789, 240, 135, 186, -1, 40, 1, LANDSCAPE, .inverted = true},
	{"st7789-280x240", &chip_st7789, 280, 240, 239, -1, 20, 1, LANDSCAPE, .inverted = true},
	{"st7789-320x172", &chip_st7789, 320, 172, 205, -1, 0, 1, LANDSCAPE, .inverted = true},
	{"st7789-320x240", &chip_st7789, 320, 240, 239, -1, 0, 1, LANDSCAPE, .inverted = true},
	{"st7735-160x128", &chip_st7735_128x160, 160, 128, 127, -1, 0, 1, LANDSCAPE},
	{"st7735-128x128", &chip_st7735_132x132, 128, 128, 129, -1, 1, 1, LANDSCAPE, .bgr = true},
	{"st7735-160x80", &chip_st7735_132x162, 160, 80, 105, -1, 1, 1, LANDSCAPE, .bgr = true,
         .inverted = true},
	{"ili9341-320x240", &chip_ili9341, 320, 240, 0, 1, 0, 1, LANDSCAPE, .bgr = true},

	/* Boards that differ from the usual one of their model. */
	{"ssd1306-128x64-noref", &chip_ssd1306, 128, 64, 127, -1, 63, -1, .com_order.split = true,
         .no_reference_resistor = true},
	{"ssd1362-256x64-noref", &chip_ssd1362, 256, 64, 255, -1, 0, 1, .segment_order.split = true,
         .no_reference_resistor = true},
	{"ssd1322-256x128", &chip_ssd1322, 256, 128, 112, 1, 127, -1},
	{"ssd1327-128x128-zjy", &chip_ssd1327, 128, 128, 127, -1, 127, -1, .com_order.split = true,
         .gpio_enables_supply = true},
	{"st7789-320x240-tn", &chip_st7789, 320, 240, 239, -1, 0, 1, LANDSCAPE},
	{"st7789-320x170", &chip_st7789, 320, 170, 204, -1, 0, 1, LANDSCAPE, .inverted = true},
	{"st7735-160x128-red", &chip_st7735_128x160, 160, 128, 127, -1, 0, 1, LANDSCAPE,
         .bgr = true},
	{"st7735-160x128-green", &chip_st7735_132x162, 160, 128, 129, -1, 1, 1, LANDSCAPE,
         .bgr = true},
	{"st7735-128x128-ram160", &chip_st7735_128x160, 128, 128, 127, -1, 0, 1, LANDSCAPE,
         .bgr = true},
	{"st7735-160x80-tn", &chip_st7735_128x160, 160, 80, 103, -1, 0, 1, LANDSCAPE},
};

const struct emulated_module *module_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(modules); i++)
		if (strcmp(modules[i].name, name) == 0)
			return &modules[i];
	return NULL;
}
