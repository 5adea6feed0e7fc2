#include <errno.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "config/keys.h"
#include "sandbox.h"

static const char *in_source(const char *name)
{
	static char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", getenv("OLEDD_SOURCE") ?: "..", name);
	return path;
}

static char *read_whole(const char *path)
{
	static char text[65536];
	FILE *file = fopen(path, "r");

	assert_non_null(file);
	text[fread(text, 1, sizeof(text) - 1, file)] = '\0';
	fclose(file);
	return text;
}

static void panels_come_in_name_order_without_backups(void **state)
{
	static const char *const clutter[] = {
		"a.conf~",     "a.conf.bak", "a.conf.dpkg-old", "a.conf.rpmnew", "a.conf.save",
		".a.conf.swp", "#a.conf#",   "._a.conf",        "README",
	};

	write_text("b.v2.CONF", PANEL VIRTUAL);
	write_text("a.conf", PANEL SPI);
	for (size_t i = 0; i < ARRAY_SIZE(clutter); i++)
		write_text(clutter[i], "rubbish");
	assert_int_equal(symlink("user@host.1234", ".#a.conf"), 0);
	assert_int_equal(symlink("/dev/null", "masked.conf"), 0);
	assert_int_equal(mkdir("folder.conf", 0755), 0);
	assert_int_equal(mkfifo("pipe.conf", 0644), 0);

	assert_int_equal(load("."), 0);
	assert_string_equal(logged, "");
	assert_int_equal(loaded.count, 2);
	assert_string_equal(loaded.panels[0].panel.name, "a");
	assert_string_equal(loaded.panels[1].panel.name, "b.v2");
}

static void a_near_miss_of_the_ending_is_pointed_out(void **state)
{
	write_text("a.conf.txt", PANEL VIRTUAL);
	assert_int_equal(load("./"), 0);
	assert_int_equal(loaded.count, 0);
	expect_logged("warning: ./a.conf.txt: ignored");
}

static void one_bad_file_fails_the_folder_and_all_are_reported(void **state)
{
	write_text("a.conf", "x");
	write_text("b.conf", PANEL VIRTUAL);
	assert_int_equal(symlink("gone", "c.conf"), 0);
	assert_true(load(".") < 0);
	assert_int_equal(loaded.count, 0);
	expect_logged("./a.conf:1: ");
	expect_logged("./c.conf: No such file");
	assert_int_equal(load("absent"), -ENOENT);
}

static void a_name_must_be_short_and_printable(void **state)
{
	char name[80];

	snprintf(name, sizeof(name), "%063d.conf", 0);
	write_text(name, PANEL VIRTUAL);
	write_text("K\xc3\xbc"
	           "che 2.conf",
	           PANEL VIRTUAL);
	assert_int_equal(load("."), 0);
	assert_int_equal(loaded.count, 2);

	snprintf(name, sizeof(name), "%064d.conf", 0);
	const char *const bad[] = {name, "a\nb.conf", "\xe9.conf", "...conf"};

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		write_text(bad[i], PANEL VIRTUAL);
		assert_true(load(bad[i]) < 0);
		expect_logged("rename the file");
	}
}

static void expect_clash(const char *first, const char *second, const char *message)
{
	write_text("a.conf", first);
	write_text("b.conf", second);
	assert_true(load(".") < 0);
	expect_logged(message);
}

static void two_panels_cannot_claim_one_thing(void **state)
{
	expect_clash(PANEL SPI, PANEL SPI,
	             "b.conf:5: /dev/spidev0.0 is already used by panel \"a\"");
	expect_clash(PANEL SPI, I2C_PANEL "reset = gpio24\n",
	             "b.conf:6: gpio24 is already used by panel \"a\" ([bus] dc)");
	expect_clash(I2C_PANEL, I2C_PANEL "address = 60\n", "b.conf:5: address 0x3c on /dev/i2c-1");
	expect_clash(PANEL "[bus]\ntype = spi-3wire\ndevice = /dev/null\n",
	             PANEL "[bus]\ntype = spi-3wire\ndevice = /dev/../dev/null\n", "already used");
}

static void two_keys_cannot_claim_one_thing(void **state)
{
	expect_error(PANEL SPI "reset = GPIO24\n",
	             "p.conf:7: GPIO24 is already used by \"dc\" on line 6");
	expect_error(PANEL "[bus]\ntype = 8080\ndc = i\nwr = j\ndata = a b c d e f x:1 x:01\n",
	             "p.conf:7: x:1 is already used by \"data\"");
	expect_error("[panel]\nmodel = nhd-2.8-25664um\n" SPI
	             "[font-rom]\ndevice = /dev/spidev0.0\n",
	             "p.conf:8: /dev/spidev0.0 is already used by \"device\" on line 5");
}

static void panels_may_share_an_i2c_bus(void **state)
{
	write_text("a.conf", I2C_PANEL);
	write_text("b.conf", I2C_PANEL "address = 0x3d\n");
	write_text("c.conf", PANEL VIRTUAL "device = /dev/i2c-1\n");
	assert_int_equal(load("."), 0);
	assert_int_equal(loaded.count, 3);
}

static void panels_may_share_dc_on_spi_and_reset_and_power(void **state)
{
	write_text("a.conf", PANEL SPI "reset = r\npower = p\n");
	write_text("b.conf", PANEL "[bus]\ntype = spi\ndevice = /dev/spidev0.1\ndc = GPIO24\n");
	write_text("c.conf", I2C_PANEL "reset = r\npower = p\n");
	assert_int_equal(load("."), 0);
	expect_clash(PANEL SPI,
	             PANEL "[bus]\ntype = 8080\ndc = GPIO24\nwr = j\ndata = a b c d e f g h\n",
	             "b.conf:5: GPIO24 is already used by panel \"a\"");
}

static void virtual_panels_are_numbered_up_to_the_limit(void **state)
{
	struct error error;

	assert_int_equal(config_add_virtual(&loaded, "nhd-2566", &error), -ENOENT);
	assert_non_null(strstr(error.message, "did you mean \"nhd-25664\""));
	for (int i = 0; i < CONFIG_MAX_PANELS; i++)
		assert_int_equal(config_add_virtual(&loaded, "NHD-3.12-25664UCY2", &error), 0);
	assert_string_equal(loaded.panels[0].panel.name, "nhd-25664");
	assert_string_equal(loaded.panels[1].panel.name, "nhd-25664-2");
	assert_int_equal(config_add_virtual(&loaded, "nhd-25664", &error), -E2BIG);
}

static void every_example_is_good_also_with_its_options_on(void **state)
{
	glob_t found;

	assert_int_equal(glob(in_source("conf/*.conf"), 0, NULL, &found), 0);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		char *text = read_whole(found.gl_pathv[i]);

		expect_good(text);
		for (char *at = text; (at = strstr(at, "\n#")); at++)
			if (at[2] >= 'a' && at[2] <= 'z')
				at[1] = ' ';
		expect_good(text);
	}
	globfree(&found);
}

static void every_newhaven_module_has_an_example(void **state)
{
	glob_t found;

	assert_int_equal(glob(in_source("conf/nhd-*.conf"), 0, NULL, &found), 0);
	for (size_t i = 0; model_at(i); i++) {
		bool has_one = !model_at(i)->part_numbers[0];

		for (size_t k = 0; !has_one && k < found.gl_pathc; k++)
			has_one = load(found.gl_pathv[k]) == 0 &&
			          loaded.panels->panel.model == model_at(i);
		if (!has_one)
			fail_msg("%s has no example", model_at(i)->name);
	}
	globfree(&found);
}

static void the_man_page_has_every_key_and_model(void **state)
{
	const char *page = read_whole(in_source("man/oledd.conf.5.scd"));
	char heading[80];

	for (const struct panel_section *section = panel_sections; section->name; section++) {
		for (const struct key *key = section->keys; key->name; key++) {
			snprintf(heading, sizeof(heading), "*%s* = ", key->name);
			assert_contains(page, heading);
		}
	}
	for (size_t i = 0; model_at(i); i++)
		if (!strstr(page, model_at(i)->name))
			fail_msg("%s is missing", model_at(i)->name);
	for (size_t i = 0; board_at(i); i++)
		assert_contains(page, board_at(i)->name);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		sandboxed(panels_come_in_name_order_without_backups),
		sandboxed(a_near_miss_of_the_ending_is_pointed_out),
		sandboxed(one_bad_file_fails_the_folder_and_all_are_reported),
		sandboxed(a_name_must_be_short_and_printable),
		sandboxed(two_panels_cannot_claim_one_thing),
		sandboxed(two_keys_cannot_claim_one_thing),
		sandboxed(panels_may_share_an_i2c_bus),
		sandboxed(panels_may_share_dc_on_spi_and_reset_and_power),
		sandboxed(virtual_panels_are_numbered_up_to_the_limit),
		sandboxed(every_example_is_good_also_with_its_options_on),
		sandboxed(every_newhaven_module_has_an_example),
		sandboxed(the_man_page_has_every_key_and_model),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
