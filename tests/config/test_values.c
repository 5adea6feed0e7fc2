#include <string.h>

#include "common/clock.h"
#include "sandbox.h"

#define COLOR "[panel]\nmodel = nhd-0.95-9664\n"
#define DATA "data = a, b, c, d, e, f, g, chip : 07\n"

static void the_sample_of_the_manual_is_read(void **state)
{
	const struct panel_config *config = expect_good(
		"[panel]\n"
		"model = nhd-2.8-25664um\n"
		"rotate = 0          ; 0, 90, 180, 270, clockwise\n"
		"fps = 60            ; ceiling; 0 is as fast as the bus goes\n"
		"contrast = 159      ; 0 to 255; default: the model's\n"
		"refresh = 60s       ; resend settings and a whole frame; \"off\" disables\n"
		"[bus]\n"
		"type = spi          ; spi, spi-3wire, i2c, 8080, 6800, virtual\n"
		"device = /dev/spidev0.0\n"
		"speed = 10MHz       ; default: the rated clock\n"
		"dc = GPIO24         ; a line name, CHIP-LABEL:OFFSET or /dev/gpiochipN:OFFSET\n"
		"reset = GPIO25      ; optional, as is \"power\" (/SHDN or a supply switch)\n"
		"; i2c:        address = 0x3c\n"
		"[font-rom]\n"
		"device = /dev/spidev0.1    ; or: file = a dump of the ROM\n"
		"[care]\n"
		"dim-after = 10min   ; each of the three is off by default\n"
		"sleep-after = 1h\n"
		"shift-every = 5min\n");
	const struct panel_settings *panel = &config->panel;

	assert_string_equal(panel->name, "p");
	assert_string_equal(panel->model->name, "nhd-2.8-25664um");
	assert_int_equal(panel->contrast, 159);
	assert_int_equal(panel->refresh, 60 * USEC_PER_SEC);
	assert_int_equal(panel->bus.type, BUS_SPI);
	assert_int_equal(panel->bus.speed, 10000000);
	assert_string_equal(panel->bus.device, "/dev/spidev0.0");
	assert_string_equal(panel->bus.lines[BUS_LINE_DC], "GPIO24");
	assert_string_equal(panel->bus.lines[BUS_LINE_RESET], "GPIO25");
	assert_string_equal(config->font_rom.device, "/dev/spidev0.1");
	assert_int_equal(config->care.dim_after, 600 * USEC_PER_SEC);
	assert_int_equal(config->care.sleep_after, 3600 * USEC_PER_SEC);
	assert_int_equal(config->care.shift_every, 300 * USEC_PER_SEC);
}

static void panel_keys_reach_their_fields(void **state)
{
	const struct panel_settings *panel =
		&expect_good(PANEL "rotate = 270\nfps = 0\nrefresh = off\nmaster-current = 7\n"
	                           "column-offset = 0x18\nmirror-y = yes\ndouble-buffer = yes\n"
	                           "grey-table = 1,2,3,4,5, 6 7 8 9 10, 11, 12, 13, 14, 180\n"
	                           "init = B3 0x91, a6,\ninit = CAh 3Fh\n" VIRTUAL)
			 ->panel;

	assert_int_equal(panel->rotate, 270);
	assert_int_equal(panel->fps, 0);
	assert_int_equal(panel->refresh, 0);
	assert_int_equal(panel->master_current, 7);
	assert_int_equal(panel->column_offset, 24);
	assert_true(panel->mirror_y && !panel->mirror_x && panel->double_buffer);
	assert_int_equal(panel->gray_levels, 15);
	assert_int_equal(panel->gray_table[14], 180);
	assert_int_equal(panel->init_commands, 3);
	assert_memory_equal(&panel->init[0], "\x02\xb3\x91", 3);
	assert_memory_equal(&panel->init[1], "\x01\xa6", 2);
	assert_memory_equal(&panel->init[2], "\x02\xca\x3f", 3);

	panel = &expect_good(COLOR "colour-order = BGR\naccelerate = on\ngamma = 2,5\n" VIRTUAL)
	                 ->panel;
	assert_true(panel->bgr && panel->accelerate && panel->gamma == 2.5);
}

static void bus_keys_reach_their_fields(void **state)
{
	const struct bus_settings *bus =
		&expect_good(I2C_PANEL "address = 3d\nmessage-size = 33\nignore-nak = yes\n"
	                               "reset = none\npower = /dev/gpiochip1:5\n")
			 ->panel.bus;

	assert_int_equal(bus->address, 0x3d);
	assert_int_equal(bus->message_size, 33);
	assert_true(bus->ignore_nak);
	assert_string_equal(bus->lines[BUS_LINE_RESET], "");
	assert_string_equal(bus->lines[BUS_LINE_POWER], "/dev/gpiochip1:5");
	assert_int_equal(expect_good(I2C_PANEL)->panel.bus.address, 0x3c);
	assert_int_equal(expect_good(PANEL SPI "mode = 3\n")->panel.bus.spi_mode, 3);

	bus = &expect_good(PANEL "[bus]\ntype = 8080\ndc = i\nwr = j\nrd = k\ncs = l\n" DATA)
	               ->panel.bus;
	assert_string_equal(bus->lines[BUS_LINE_WR], "j");
	assert_string_equal(bus->lines[BUS_LINE_RD], "k");
	assert_string_equal(bus->lines[BUS_LINE_CS], "l");
	assert_string_equal(bus->lines[BUS_LINE_D0], "a");
	assert_string_equal(bus->lines[BUS_LINE_D0 + 7], "chip:7");

	bus = &expect_good(PANEL "[bus]\ntype = 6800\ndc = i\nenable = j\nrw = k\n" DATA)
	               ->panel.bus;
	assert_string_equal(bus->lines[BUS_LINE_ENABLE], "j");
	assert_string_equal(bus->lines[BUS_LINE_RW], "k");
}

static void a_dump_is_found_beside_the_panel_file(void **state)
{
	write_text("p.conf",
	           PANEL VIRTUAL "[font-rom]\nfile = rom.bin\njis-layout = Q\nspeed = 1M");
	assert_int_equal(load("."), 0);
	assert_string_equal(loaded.panels->font_rom.file, "./rom.bin");
	assert_int_equal(loaded.panels->font_rom.jis_layout, 'q');
	assert_int_equal(loaded.panels->font_rom.speed, 1000000);
}

static void a_virtual_panel_ignores_its_wiring(void **state)
{
	struct panel_settings bare;

	memcpy(&bare, &expect_good(PANEL VIRTUAL)->panel, sizeof(bare));
	expect_good(PANEL VIRTUAL "device = /dev/spidev0.0\nspeed = 50MHz\ndc = a\n" DATA);
	assert_memory_equal(&loaded.panels->panel, &bare, sizeof(bare));
}

static void the_checksum_follows_values_and_not_comments(void **state)
{
	uint32_t checksum = expect_good(PANEL "fps = 1\n" VIRTUAL)->checksum;

	assert_int_equal(expect_good("# a\n" PANEL "FPS=1 ; b\n" VIRTUAL)->checksum, checksum);
	assert_int_not_equal(expect_good(PANEL "fps = 2\n" VIRTUAL)->checksum, checksum);
}

static void a_bad_value_is_told_what_would_do(void **state)
{
	static const char *const cases[][2] = {
		{"[panel]\nmodel = nhd-25646", "unknown model; did you mean \"nhd-25664\"?"},
		{"[panel]\nmodel = SSD1306", "the models are ssd1306-128x64, ssd1306-128x32"},
		{"[panel]\nrotate = 45", "rotate: '45' is not 0, 90, 180 or 270"},
		{"[panel]\ncontrast = 256", "from 0 to 255"},
		{"[panel]\nmirror-x = maybe", "'maybe' is not yes or no"},
		{"[panel]\nrefresh = often", "such as 500ms, 30s"},
		{"[panel]\nrefresh = 1us", "from 10ms"},
		{"[panel]\ngamma = 0", "such as 2.2"},
		{"[panel]\ngray-table = 1, x", "\"x\" is not a number"},
		{"[panel]\ninit = B391", "\"B391\" is not a byte"},
		{"[panel]\ncolor-order = grb", "one of rgb, bgr"},
		{"[bus]\ntype = spi3wire", "did you mean 'spi-3wire'?"},
		{"[bus]\nspeed = 8", "as in 8MHz"},
		{"[bus]\nspeed = fast", "such as 8MHz"},
		{"[bus]\nmode = 1", "is not 0 or 3"},
		{"[bus]\naddress = 0x78", "did you mean 0x3c?"},
		{"[bus]\naddress = 0x80", "7-bit address"},
		{"[bus]\ndevice = spidev0.0\ntype = spi", "a full path"},
		{"[bus]\ndc = 24", "such as GPIO24"},
		{"[bus]\ndc = /dev/gpiochip0", "/dev/gpiochipN:OFFSET"},
		{"[bus]\ndc = chip:x", "CHIP-LABEL:OFFSET"},
		{"[bus]\nbacklight = 13", "such as GPIO13"},
		{"[bus]\nbacklight = gpiochip0:GPIO13", "CHIP-LABEL:OFFSET"},
		{"[bus]\nbacklight = pwm:1", "'pwm:1' is not pwm:CHIP:CHANNEL"},
		{"[bus]\nbacklight = pwm:0:-1", "such as pwm:0:1"},
		{"[bus]\nbacklight = pwm:0:1:2", "such as pwm:0:1"},
		{"[bus]\ndata = a, b", "found 2"},
		{"[bus]\ndata = a b c d e f g h i", "found 9"},
		{"[bus]\ndata = a, 5", "D1: a number alone"},
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		expect_error(cases[i][0], "p.conf:2: ");
		expect_logged(cases[i][1]);
	}
}

#define FRAMEBUFFER "[bus]\ntype = framebuffer\ndevice = Virtual FB\n"
#define LCD "[panel]\nmodel = st7789-240x240\n" SPI

static void a_framebuffer_takes_only_the_keys_that_apply(void **state)
{
	const struct panel_config *config =
		expect_good(FRAMEBUFFER "[panel]\nboard = waveshare-1.3-lcd-hat\n");

	assert_string_equal(config->panel.bus.device, "Virtual FB");
	assert_string_equal(config->input.lines[OLED_KEY_UP], "GPIO6");
	assert_string_equal(config->panel.bus.backlight, "");
	assert_int_equal(config->panel.rotate, 0);
	expect_good(PANEL "[bus]\ntype = virtual\ndevice = Virtual FB");
	expect_error(FRAMEBUFFER PANEL, "p.conf:5: \"model\" does not apply to type = framebuffer");
	expect_error(FRAMEBUFFER "[panel]\nwidth = 64", "p.conf:5: \"width\" does not apply");
	expect_error(FRAMEBUFFER "reset = GPIO25", "p.conf:4: \"reset\" does not apply");
	expect_error("[bus]\ntype = framebuffer", "p.conf:2: type = framebuffer needs \"device\"");
	expect_error("[bus]\ntype = framebuffer\ndevice = /dev/spidev0.0",
	             "p.conf:3: /dev/spidev0.0 is not a device for");
	expect_error(PANEL "[bus]\ntype = spi\ndevice = /dev/fb1\ndc = GPIO24",
	             "p.conf:5: /dev/fb1 is not a device for");
}

static void a_backlight_is_an_lcds_and_has_one_owner(void **state)
{
	expect_error(PANEL SPI "backlight = GPIO13", "p.conf:7: nhd-25664 is an OLED");
	expect_error(LCD "backlight = gpio24", "p.conf:7: gpio24 is already used by \"dc\"");
	write_text("a.conf", FRAMEBUFFER "backlight = PWM:0:01");
	write_text("p.conf", LCD "backlight = pwm:0:1");
	assert_true(load(".") < 0);
	expect_logged("pwm:0:1 is already used by panel \"a\" ([bus] backlight)");
}

static void lists_and_names_have_limits(void **state)
{
	static const char *const cases[][3] = {
		{"[panel]\ninit =", " a6,", "more than 32 commands"},
		{"[panel]\ninit =", " a6", "more than 72 bytes"},
		{"[panel]\ngray-table =", " 1", "more than 63 levels"},
		{"[bus]\ndevice = ", "/x", "longer than 255 bytes"},
		{"[bus]\ndc = ", "xx", "longer than 95 bytes"},
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char text[1024] = {0};
		char *end = mempcpy(text, cases[i][0], strlen(cases[i][0]));

		for (int n = 0; n < 200; n++)
			end = mempcpy(end, cases[i][1], strlen(cases[i][1]));
		expect_error(text, "p.conf:2: ");
		expect_logged(cases[i][2]);
	}
}

static void keys_must_suit_the_bus_and_the_model(void **state)
{
	expect_error(PANEL "[bus]\ntype = spi\ndc = a\n", "p.conf:4: type = spi needs \"device\"");
	expect_error(PANEL "[bus]\ntype = 6800\ndc = i\n" DATA,
	             "p.conf:4: type = 6800 needs \"enable\"");
	expect_error(PANEL "[bus]\ndevice = /dev/spidev0.0\ndc = a\n",
	             "p.conf:4: [bus] needs a \"type\"");
	expect_error(PANEL SPI "cs = GPIO8\n", "p.conf:7: \"cs\" does not apply to type = spi");
	expect_error(PANEL "[bus]\ntype = i2c\n", "p.conf:4: nhd-25664 has no i2c bus");
	expect_error(PANEL "[bus]\ntype = spi-3wire\ndevice = /dev/i2c-1\n",
	             "p.conf:5: /dev/i2c-1 is not");
	expect_error(PANEL "accelerate = yes\n" SPI, "p.conf:3: the SSD1322 has no");
	expect_error(PANEL VIRTUAL "[font-rom]\nfile = a\ndevice = /b\n",
	             "p.conf:7: [font-rom] takes");
}

static void what_is_doubtful_gets_a_warning(void **state)
{
	expect_warning(PANEL SPI "speed = 16MHz\n",
	               "warning: p.conf:7: 16 MHz is above the SSD1322's rated 10 MHz");
	expect_warning(I2C_PANEL "address = 0x50\n",
	               "warning: p.conf:6: the SSD1305 answers at 0x3c");
	expect_warning(PANEL, "warning: p.conf:1: no bus is given, so the panel is virtual");
	expect_warning(PANEL "init = B3 91; CA 3F\n" SPI,
	               "warning: p.conf:3: \"CA 3F\" is taken as a comment");
	expect_warning(PANEL SPI "[font-rom]\ndevice = /b\n",
	               "warning: p.conf:8: the nhd-25664 has no font ROM");
	expect_warning(PANEL SPI "[care]\ndim-after = 2h\nsleep-after = 1h\n",
	               "warning: p.conf:8: the panel never dims");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		sandboxed(the_sample_of_the_manual_is_read),
		sandboxed(panel_keys_reach_their_fields),
		sandboxed(bus_keys_reach_their_fields),
		sandboxed(a_dump_is_found_beside_the_panel_file),
		sandboxed(a_virtual_panel_ignores_its_wiring),
		sandboxed(a_bad_value_is_told_what_would_do),
		sandboxed(the_checksum_follows_values_and_not_comments),
		sandboxed(a_framebuffer_takes_only_the_keys_that_apply),
		sandboxed(a_backlight_is_an_lcds_and_has_one_owner),
		sandboxed(lists_and_names_have_limits),
		sandboxed(keys_must_suit_the_bus_and_the_model),
		sandboxed(what_is_doubtful_gets_a_warning),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
