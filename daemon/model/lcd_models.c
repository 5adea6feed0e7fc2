/* The colour LCDs. Their offsets are those of the upright picture's MADCTL (36). */

#include "model/table.h"

/* Sixteen bits a pixel, the upright picture, and no partial, scrolling or idle mode. */
#define PICTURE(madctl) C(0x3a, 0x55), C(0x36, madctl), C(0x13), C(0x38)

#define ST7789_INIT(madctl) COMMANDS(PICTURE(madctl))

#define ST7735_INIT(madctl)                                                                        \
	COMMANDS(C(0xb1, 0x01, 0x2c, 0x2d), C(0xb2, 0x01, 0x2c, 0x2d),                             \
	         C(0xb3, 0x01, 0x2c, 0x2d, 0x01, 0x2c, 0x2d), C(0xb4, 0x07),                       \
	         C(0xc0, 0xa2, 0x02, 0x84), C(0xc1, 0xc5), C(0xc2, 0x0a, 0x00),                    \
	         C(0xc3, 0x8a, 0x2a), C(0xc4, 0x8a, 0xee), C(0xc5, 0x0e),                          \
	         C(0xe0, 0x02, 0x1c, 0x07, 0x12, 0x37, 0x32, 0x29, 0x2d, 0x29, 0x25, 0x2b, 0x39,   \
	           0x00, 0x01, 0x03, 0x10),                                                        \
	         C(0xe1, 0x03, 0x1d, 0x07, 0x06, 0x2e, 0x2c, 0x29, 0x2d, 0x2e, 0x2e, 0x37, 0x3f,   \
	           0x00, 0x00, 0x02, 0x10),                                                        \
	         PICTURE(madctl))

#define ILI9341_INIT(madctl)                                                                       \
	COMMANDS(C(0xef, 0x03, 0x80, 0x02), C(0xcf, 0x00, 0xc1, 0x30),                             \
	         C(0xed, 0x64, 0x03, 0x12, 0x81), C(0xe8, 0x85, 0x00, 0x78),                       \
	         C(0xcb, 0x39, 0x2c, 0x00, 0x34, 0x02), C(0xf7, 0x20), C(0xea, 0x00, 0x00),        \
	         C(0xc0, 0x23), C(0xc1, 0x10), C(0xc5, 0x3e, 0x28), C(0xc7, 0x86),                 \
	         C(0xb1, 0x00, 0x18), C(0xb6, 0x08, 0x82, 0x27), C(0xf2, 0x00), C(0x26, 0x01),     \
	         C(0xe0, 0x0f, 0x31, 0x2b, 0x0c, 0x0e, 0x08, 0x4e, 0xf1, 0x37, 0x07, 0x10, 0x03,   \
	           0x0e, 0x09, 0x00),                                                              \
	         C(0xe1, 0x00, 0x0e, 0x14, 0x03, 0x11, 0x07, 0x31, 0xc1, 0x48, 0x08, 0x0f, 0x0c,   \
	           0x31, 0x36, 0x0f),                                                              \
	         PICTURE(madctl))

#define MADCTL_MV 0x20
#define GLASS(w, h) .width = (w), .height = (h), .contrast = 255
#define MODULE(chip, chip_init, madctl, column, row, inverted)                                     \
	.module = {&(chip),                                                                        \
	           PIXEL_RGB565,                                                                   \
	           .first_column = (column),                                                       \
	           .first_row = (row),                                                             \
	           .turned = (madctl)&MADCTL_MV,                                                   \
	           .inverted_glass = (inverted),                                                   \
	           .init = chip_init(madctl)}
#define SPI_ONLY (ON(VIRTUAL) | ON(SPI))

const struct model lcd_models[] = {
	{
		"st7789-240x240",
		"Square 1.3 and 1.54-inch LCDs",
		GLASS(240, 240),
		.buses = SPI_ONLY,
		.spi_mode = 3, /* which those without a CS pin need, and the others accept */
		MODULE(st7789, ST7789_INIT, 0x00, 0, 0, true),
	},
	{
		"st7789-240x135",
		"1.14-inch LCDs",
		GLASS(240, 135),
		.buses = SPI_ONLY,
		MODULE(st7789, ST7789_INIT, 0x60, 40, 53, true),
	},
	{
		"st7789-280x240",
		"1.69-inch LCDs with round corners",
		GLASS(280, 240),
		.buses = SPI_ONLY,
		MODULE(st7789, ST7789_INIT, 0x60, 20, 0, true),
	},
	{
		"st7789-320x172",
		"1.47-inch LCDs with round corners",
		GLASS(320, 172),
		.buses = SPI_ONLY,
		MODULE(st7789, ST7789_INIT, 0x60, 0, 34, true),
	},
	{
		"st7789-320x240",
		"2-inch LCDs",
		GLASS(320, 240),
		.buses = SPI_ONLY | ON(8080),
		MODULE(st7789, ST7789_INIT, 0x60, 0, 0, true),
	},
	{
		"st7735-160x128",
		"1.8-inch LCDs",
		GLASS(160, 128),
		.buses = SPI_ONLY,
		MODULE(st7735, ST7735_INIT, 0x60, 0, 0, false),
	},
	{
		"st7735-128x128",
		"Square 1.44-inch LCDs",
		GLASS(128, 128),
		.buses = SPI_ONLY,
		MODULE(st7735, ST7735_INIT, 0x68, 1, 2, false),
	},
	{
		"st7735-160x80",
		"0.96-inch IPS LCDs",
		GLASS(160, 80),
		.buses = SPI_ONLY,
		MODULE(st7735, ST7735_INIT, 0x68, 1, 26, true),
	},
	{
		"ili9341-320x240",
		"2.2 to 3.2-inch LCDs",
		GLASS(320, 240),
		.buses = SPI_ONLY | ON(8080),
		MODULE(ili9341, ILI9341_INIT, 0x28, 0, 0, false),
	},
	{0},
};
