#include <stdio.h>
#include <string.h>

#include "sandbox.h"

#define NBSP "\xc2\xa0"

static const char clean[] = "[panel]\n"
			    "model = nhd-25664\n"
			    "mirror-x = yes\n"
			    "[bus]\n"
			    "type = spi\n"
			    "device = /dev/spidev0.0\n"
			    "speed = 8000000\n"
			    "dc = GPIO24\n";

static void expect_same_as_clean(const void *data, size_t size)
{
	struct panel_config expected;

	memcpy(&expected, expect_good(clean), sizeof(expected));
	write_bytes("p.conf", data, size);
	if (load("p.conf") < 0 || *logged)
		fail_msg("%.*s\n%s", (int)size, (const char *)data, logged);
	expected.checksum = loaded.panels->checksum; /* of the text, which may differ */
	assert_memory_equal(loaded.panels, &expected, sizeof(expected));
}

static void a_file_means_the_same_however_it_is_typed(void **state)
{
	static const char *const variants[] = {
		"\xef\xbb\xbf[panel]\r\nmodel = nhd-25664\r\nmirror-x = on\r\n\r\n[bus]\r\n"
		"type = spi\r\ndevice = /dev/spidev0.0\r\nspeed = 8MHz\r\ndc = GPIO24",

		"[PANEL]\rMODEL=NHD-25664\rMIRROR_X=TRUE\r[Bus]\rType=SPI\r"
		"DEVICE=/DEV/SPIDEV0.0\rSPEED=8 MHZ\rDC=GPIO24\r",

		"  [ bus ]  \n\ttype\t=\tspi\t\n    device: /dev/spidev0.0\n    speed = 8000 kHz\n"
		"    dc = GPIO24\n[panel]\n  model = NHD-3.12-25664UCY2\n    mirror-x = 1\n",

		"# it's a \"panel\n[panel] ; one\nmodel = \"nhd-25664\" # two\nmirror-x = 'yes';three\n"
		"[bus]#four\ntype = \xe2\x80\x9cspi\xe2\x80\x9d\ndevice = \x93/dev/spidev0.0\x94\n"
		"speed = \" 8 MHz \"\n\"dc\" = GPIO24#don't\n",

		"; K\xfc"
		"che\n[panel]\nmodel" NBSP "=" NBSP "nhd-25664" NBSP "# \xe9\n" NBSP
		"mirror-x\xa0=\xa0yes\n[bus]\ntype = spi\xe2\x80\x8b\ndevice = /dev/spidev0.0\n"
		"speed = 8\xe2\x80\xafMHz\n[panel]\n[bus]\ndc = GPIO24\n",
	};

	for (size_t i = 0; i < ARRAY_SIZE(variants); i++)
		expect_same_as_clean(variants[i], strlen(variants[i]));
}

static void utf16_means_the_same(void **state)
{
	uint8_t wide[2 * sizeof(clean)] = {0xff, 0xfe};

	for (size_t i = 0; clean[i]; i++)
		wide[2 + 2 * i] = clean[i];
	expect_same_as_clean(wide, sizeof(wide));
}

static void a_comment_of_any_length_keeps_the_line_numbers(void **state)
{
	static char text[50000];

	snprintf(text, sizeof(text), "#%020000d\n%s[care] ;%020000d\n", 0, clean, 0);
	expect_same_as_clean(text, strlen(text));
	snprintf(text, sizeof(text), "#%020000d\n[panel]\nfps = x\n", 0);
	expect_error(text, "p.conf:3: fps: 'x'");
}

static void a_value_may_be_long_up_to_the_line_limit(void **state)
{
	char path[241], text[8192];

	snprintf(path, sizeof(path), "/%0239d", 7);
	snprintf(text, sizeof(text), PANEL VIRTUAL "[font-rom]\nfile%300s= %s\n", "", path);
	assert_string_equal(expect_good(text)->font_rom.file, path);
	snprintf(text, sizeof(text), PANEL "fps = %05000d\n", 1);
	expect_error(text, "p.conf:3: the line is longer than 4096 bytes");
}

static void quotes_protect_comment_marks(void **state)
{
	assert_string_equal(
		expect_good(PANEL VIRTUAL "[font-rom]\nfile = \"/a #1 ;b\" ; c")->font_rom.file,
		"/a #1 ;b");
	assert_string_equal(expect_good(PANEL VIRTUAL "[font-rom]\nfile = /o'brien")->font_rom.file,
	                    "/o'brien");
}

static void a_slip_gets_its_line_and_the_likely_word(void **state)
{
	expect_error(PANEL "rotaet = 90\n",
	             "p.conf:3: unknown key \"rotaet\"; did you mean \"rotate\"?");
	expect_error(SPI "rst = GPIO25\n",
	             "p.conf:5: unknown key \"rst\"; did you mean \"reset\"?");
	expect_error(
		"[care]\nbanana = 1\n",
		"p.conf:2: unknown key \"banana\"; the keys here are dim-after, sleep-after, shift-every");
	expect_error("\n[pannel]\na = 1\nb = 2\n",
	             "p.conf:2: unknown section [pannel]; did you mean [panel]?");
	expect_error(PANEL "speed = 1MHz\n", "p.conf:3: \"speed\" belongs under [bus]");
	expect_error("model = nhd-25664\n", "p.conf:1: \"model\" belongs under [panel]");
	expect_error(PANEL "mirror-x = no\nMIRROR_X = no\n",
	             "p.conf:4: 'mirror-x' is repeated; line 3");
	expect_error(PANEL "fps =\n", "p.conf:3: 'fps' has no value");
	expect_error(PANEL "fps 30\n", "p.conf:3: \"fps 30\" is not KEY = VALUE");
	expect_error(PANEL "= 30", "p.conf:3: \"= 30\" is not KEY = VALUE");
	expect_error(PANEL "fps = \"30\n", "p.conf:3: a quote is not closed");
	expect_error("[panel\nmodel = nhd-25664\n", "p.conf:1: a section's name stands alone");
	expect_error("[panel] model = nhd-25664\n", "p.conf:1: a section's name stands alone");
	expect_error("", "p.conf:1: [panel] needs a \"model\"");
}

static void every_faulty_line_is_reported(void **state)
{
	write_text("p.conf", PANEL "one\nfps = -1\nthree\n");
	assert_true(load("p.conf") < 0);
	expect_logged("p.conf:3: ");
	expect_logged("p.conf:4: ");
	expect_logged("p.conf:5: ");
}

static void messages_are_inert(void **state)
{
	expect_error(PANEL "fps = %n\x1b[2J\n", "p.conf:3: fps: '%n\xef\xbf\xbd[2J' ");
}

static void what_is_no_panel_file_is_refused_briefly(void **state)
{
	char text[2001] = {0};

	for (size_t i = 0; i + 1 < sizeof(text); i++)
		text[i] = i % 2 ? '\n' : 'x';
	write_text("p.conf", text);
	assert_true(load("p.conf") < 0);
	expect_logged("p.conf:20: too many errors");
	assert_true(load("/dev/zero") < 0);
	expect_logged("/dev/zero:1: ");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		sandboxed(a_file_means_the_same_however_it_is_typed),
		sandboxed(utf16_means_the_same),
		sandboxed(a_comment_of_any_length_keeps_the_line_numbers),
		sandboxed(a_value_may_be_long_up_to_the_line_limit),
		sandboxed(quotes_protect_comment_marks),
		sandboxed(a_slip_gets_its_line_and_the_likely_word),
		sandboxed(every_faulty_line_is_reported),
		sandboxed(messages_are_inert),
		sandboxed(what_is_no_panel_file_is_refused_briefly),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
