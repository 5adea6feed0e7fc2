#include "model/boards.h"

#include <string.h>

#include "common/parse.h"
#include "common/suggest.h"

#define SETTINGS(...) ((const struct board_setting[]){__VA_ARGS__, {0}})
#define SET(...)                                                                                   \
	{                                                                                          \
		__VA_ARGS__                                                                        \
	}

#define PANEL(key, value) SET("panel", key, value)
#define RESET(line) SET("bus", "reset", line)
#define INPUT(key, value) SET("input", key, value)
#define JOYSTICK(up, down, left, right, select)                                                    \
	INPUT("up", up), INPUT("down", down), INPUT("left", left), INPUT("right", right),          \
		INPUT("select", select)
#define I2C_DEVICE(path) SET("bus", "device", path, "i2c")
#define I2C(path) SET("bus", "type", "i2c"), I2C_DEVICE(path)
#define SPI(path, dc)                                                                              \
	SET("bus", "type", "spi"), SET("bus", "device", path, "spi"), SET("bus", "dc", dc, "spi")

#define BONNET_KEYS                                                                                \
	JOYSTICK("GPIO17", "GPIO22", "GPIO27", "GPIO23", "GPIO4"), INPUT("a", "GPIO5"),            \
		INPUT("b", "GPIO6")
#define WAVESHARE_KEYS                                                                             \
	JOYSTICK("GPIO6", "GPIO19", "GPIO5", "GPIO26", "GPIO13"), INPUT("a", "GPIO21"),            \
		INPUT("b", "GPIO20"), INPUT("c", "GPIO16")

/* Solder jumpers can move these from SPI to I2C. */
#define WAVESHARE_HAT SPI("/dev/spidev0.0", "GPIO24"), I2C_DEVICE("/dev/i2c-1"), RESET("GPIO25")

#define LCD(model, path, dc, light)                                                                \
	PANEL("model", model), SPI(path, dc), SET("bus", "mode", "0", "spi"),                      \
		SET("bus", "backlight", light)

/* D/C is on SPI0's MISO. There is no reset line: GPIO25, the usual one, enables Pirate Audio's DAC.
 * The buttons marked X and Y are up and down. */
#define PIMORONI_LCD(model)                                                                        \
	LCD(model, "/dev/spidev0.1", "GPIO9", "GPIO13"), INPUT("a", "GPIO5"), INPUT("b", "GPIO6"), \
		INPUT("up", "GPIO16"), INPUT("down", "GPIO24")
#define MINI_PITFT(model)                                                                          \
	LCD(model, "/dev/spidev0.0", "GPIO25", "GPIO22"), INPUT("up", "GPIO23"),                   \
		INPUT("down", "GPIO24")
#define WAVESHARE_LCD(model)                                                                       \
	LCD(model, "/dev/spidev0.0", "GPIO25", "GPIO24"), RESET("GPIO27"), WAVESHARE_KEYS

static const struct board boards[] = {
	{
		"adafruit-128x64-bonnet",
		"Adafruit 128x64 OLED Bonnet",
		SETTINGS(PANEL("model", "ssd1306-128x64"), I2C("/dev/i2c-1"), BONNET_KEYS),
	},
	{
		"adafruit-pioled",
		"Adafruit PiOLED",
		SETTINGS(PANEL("model", "ssd1306-128x32"), I2C("/dev/i2c-1")),
	},
	{
		"adafruit-2.23-bonnet",
		"Adafruit 2.23-inch OLED Bonnet",
		SETTINGS(PANEL("model", "ssd1305-128x32"), I2C("/dev/i2c-1"), RESET("GPIO4")),
	},
	{
		"waveshare-1.3-hat",
		"Waveshare 1.3-inch OLED HAT",
		SETTINGS(PANEL("model", "sh1106-128x64"), PANEL("rotate", "180"), WAVESHARE_HAT,
                         WAVESHARE_KEYS),
	},
	{
		"waveshare-2.23-hat",
		"Waveshare 2.23-inch OLED HAT",
		SETTINGS(PANEL("model", "ssd1305-128x32"), PANEL("contrast", "128"),
                         PANEL("init", "D5 F0, D9 C2"), WAVESHARE_HAT),
	},
	{
		"argon-one-v5",
		"The OLED module of the Argon ONE V5 case",
		SETTINGS(PANEL("model", "ssd1306-128x64"), I2C("/dev/i2c-1")),
	},
	{
		"pironman-5",
		"SunFounder Pironman 5 and 5 Max cases",
		SETTINGS(PANEL("model", "ssd1306-128x64"), I2C("/dev/i2c-1")),
	},
	{
		"nanohat-oled",
		"FriendlyElec NanoHat OLED, on a NanoPi NEO",
		SETTINGS(PANEL("model", "ssd1306-128x64"), I2C("/dev/i2c-0"),
                         INPUT("a", "1c20800.pinctrl:0"), INPUT("b", "1c20800.pinctrl:2"),
                         INPUT("c", "1c20800.pinctrl:3"), INPUT("active", "high")),
	},
	{
		"audiophonics-evo-sabre",
		"Audiophonics EVO Sabre",
		SETTINGS(PANEL("model", "ssd1322-256x64"), SPI("/dev/spidev0.0", "GPIO27"),
                         RESET("GPIO24")),
	},
	{
		"pirate-audio",
		"Pimoroni Pirate Audio",
		SETTINGS(PIMORONI_LCD("st7789-240x240")),
	},
	{
		"display-hat-mini",
		"Pimoroni Display HAT Mini",
		SETTINGS(PIMORONI_LCD("st7789-320x240"), PANEL("rotate", "180")),
	},
	{
		"adafruit-mini-pitft-1.14",
		"Adafruit Mini PiTFT, 1.14 inches",
		SETTINGS(MINI_PITFT("st7789-240x135")),
	},
	{
		"adafruit-mini-pitft-1.3",
		"Adafruit Mini PiTFT, 1.3 inches",
		SETTINGS(MINI_PITFT("st7789-240x240")),
	},
	{
		"adafruit-1.3-tft-bonnet",
		"Adafruit 1.3-inch Color TFT Bonnet",
		SETTINGS(LCD("st7789-240x240", "/dev/spidev0.0", "GPIO25", "GPIO26"),
                         RESET("GPIO24"), BONNET_KEYS),
	},
	{
		"waveshare-1.3-lcd-hat",
		"Waveshare 1.3-inch LCD HAT",
		SETTINGS(WAVESHARE_LCD("st7789-240x240"), PANEL("rotate", "90")),
	},
	{
		"waveshare-1.44-lcd-hat",
		"Waveshare 1.44-inch LCD HAT",
		SETTINGS(WAVESHARE_LCD("st7735-128x128")),
	},
};

const struct board *board_at(size_t index)
{
	return index < ARRAY_SIZE(boards) ? &boards[index] : NULL;
}

const struct board *board_find(const char *name, struct error *error)
{
	struct suggestion suggestion = {.typed = name};

	for (const struct board *board = boards; board < boards + ARRAY_SIZE(boards); board++) {
		if (parse_same_word(name, board->name))
			return board;
		suggestion_offer(&suggestion, board->name);
	}
	if (suggestion.best)
		error_format(error,
		             "unknown board; did you mean \"%s\"? 'oledctl boards' lists them",
		             suggestion.best);
	else
		error_format(error, "unknown board; 'oledctl boards' lists them");
	return NULL;
}

/* The settings for the bus that a board is sold with come before those for another. */
const char *board_value(const struct board *board, const char *section, const char *key)
{
	for (const struct board_setting *setting = board->settings; setting->section; setting++)
		if (strcmp(setting->section, section) == 0 && strcmp(setting->key, key) == 0)
			return setting->value;
	return NULL;
}
