#include <errno.h>

#include "model/settings_check.h"
#include "panel/pack.h"
#include "planner/cell_set.h"
#include "tests/panel/rig.h"

static struct panel_settings settings;

static void part_numbers_find_their_model_in_any_case(void **state)
{
	static const char *const names[][2] = {
		{"NHD-3.12-25664UCY2", "nhd-25664"},
		{"nhd-2.8-25664ucb2", "nhd-25664"},
		{"NHD-2.8-25664UMB3", "nhd-2.8-25664um"},
		{"NHD-2.7-12864WDW3-M", "nhd-2.7-12864"},
		{"NHD-2.23-12832UCB3", "nhd-2.23-12832"},
		{"NHD-0.95-9664G", "nhd-0.95-9664"},
		{"SSD1306-128X64", "ssd1306-128x64"},
		{"nhd-2.7-12864", "nhd-2.7-12864"},
		{"NHD-2.7-12864UCY3", "ssd1325-128x64"},
		{"NHD-1.5-128128UGC3", "ssd1351-128x128"},
		{"NHD-1.27-12896UGC3", "ssd1351-128x96"},
		{"NHD-1.91-176176UBC3", "ssd1333-176x176"},
		{"NHD-1.69-160128UGC3", "seps525-160x128"},
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		assert_string_equal(model_find(names[i][0])->name, names[i][1]);
	assert_null(model_find("*"));
	assert_null(model_find(""));
}

static void a_controller_and_a_size_find_every_module(void **state)
{
	static const char *const names[][2] = {
		{"ssd1322-256x64", "nhd-25664"},
		{"SSD1322_128X64", "nhd-2.7-12864"},
		{"SSD1305 128 x 32", "nhd-2.23-12832"},
		{"96x64 SSD1331", "nhd-0.95-9664"},
		{"ssd1306_128_32", "ssd1306-128x32"},
		{"SH1106, 128\u00d764", "sh1106-128x64"},
		{"ssd1306-12864", "ssd1306-128x64"},
		{"sh1107 64*128", "sh1107-64x128"},
		/* Files rely on these, so they must stay when such a controller gets a second size.
	         */
		{"SSD1309", "ssd1309-128x64"},
		{"ssd1331", "nhd-0.95-9664"},
		{"ssd1362", "ssd1362-256x64"},
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		assert_non_null(model_find(names[i][0]));
		assert_string_equal(model_find(names[i][0])->name, names[i][1]);
	}
}

static void a_wrong_name_never_gets_another_controller(void **state)
{
	static const char *const names[][2] = {
		{"ssd1322", "SSD1322, the models are ssd1322-256x64, ssd1322-128x64"},
		{"ssd1322-256x32", "SSD1322, the models are ssd1322-256x64, ssd1322-128x64"},
		{"ssd1362-128x64", "SSD1362, the models are ssd1362-256x64"},
		{"ssh1106-128x64", "SH1106, the models are sh1106-128x64"},
		{"SH1107 128x64", "that screen is sh1107-64x128 with \"rotate = 90\""},
		{"ssd1306-48x64", "that screen is ssd1306-64x48 with \"rotate = 90\""},
		{"ssd1307-128x32", "unknown model; oledd.conf(5)"},
		{"ssd1360-256x64", "unknown model; oledd.conf(5)"},
		{"nhd-2.4-12864wd", "unknown model; oledd.conf(5)"},
	};
	struct error error;

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		assert_null(model_lookup(names[i][0], &error));
		assert_contains(error.message, names[i][1]);
	}
}

static void every_row_of_the_table_fits_the_code_that_reads_it(void **state)
{
	for_each_model(model) {
		const struct module_setup *module = &model->module;
		const struct controller *controller = module->controller;
		struct frame_layout layout =
			frame_layout_of(&(struct panel_settings){.model = model});

		assert_ptr_equal(model_find(model->name), model);
		assert_int_equal(layout.columns * layout.cell_width, model->width);
		assert_int_equal(layout.rows * layout.cell_height, model->height);
		assert_true(controller->columns * layout.cell_width <= PACK_MAX_WIDTH);
		assert_true(controller->columns <= CELL_SET_SIZE &&
		            controller->rows <= CELL_SET_SIZE);
		assert_true(model->width * model->height <= RIG_MAX_PIXELS);
		assert_true(controller->lcd ||
		            commands_find(model->module.init, controller->set_multiplex));
		assert_true(module->first_column + layout.columns <=
		            (module->turned ? controller->rows : controller->columns));
		assert_true(module->first_row + layout.rows <=
		            (module->turned ? controller->columns : controller->rows));
		assert_in_range(controller->cell_bytes, 1, 2);
		assert_true(!(model->buses & 1u << BUS_SPI_3WIRE) || controller->write_ram);
	}
}

static void rated_clocks_are_the_datasheets(void **state)
{
	assert_int_equal(model_rated_speed(model_find("nhd-25664"), BUS_SPI_3WIRE), 10000000);
	assert_int_equal(model_rated_speed(model_find("nhd-2.23-12832"), BUS_SPI), 4000000);
	assert_int_equal(model_rated_speed(model_find("nhd-2.23-12832"), BUS_I2C), 400000);
	assert_int_equal(model_rated_speed(model_find("nhd-0.95-9664"), BUS_SPI), 6000000);
	assert_int_equal(model_rated_speed(model_find("nhd-0.95-9664"), BUS_8080), 0);
}

static struct panel_settings *fresh(const char *model)
{
	panel_settings_init(&settings);
	settings.model = model_find(model);
	return &settings;
}

static void expect_refusal(const char *expected_key, const char *words)
{
	struct error error;
	const char *key;

	assert_int_equal(panel_settings_check(&settings, &key, &error), -EINVAL);
	assert_string_equal(key, expected_key);
	assert_contains(error.message, words);
}

static void what_a_model_lacks_is_refused_by_name(void **state)
{
	fresh("nhd-25664")->bus.type = BUS_I2C;
	expect_refusal("type", "nhd-25664 has no i2c bus; it has spi, spi-3wire, 8080, 6800");
	fresh("nhd-25664")->accelerate = true;
	expect_refusal("accelerate", "SSD1322 has no");
	fresh("nhd-25664")->bgr = true;
	expect_refusal("color-order", "SSD1322 has no");
	fresh("nhd-25664")->column_offset = 57;
	expect_refusal("column-offset", "above 56");
	fresh("nhd-0.95-9664")->column_offset = 1;
	expect_refusal("column-offset", "offset is 0");
	fresh("nhd-0.95-9664")->double_buffer = true;
	expect_refusal("double-buffer", "SSD1331 has no");
	fresh("nhd-2.23-12832")->gamma = 2;
	expect_refusal("gamma", "SSD1305 has no");
	fresh("nhd-2.23-12832")->master_current = 0;
	expect_refusal("master-current", "SSD1305 has no");
	fresh("no such model");
	expect_refusal("model", "no model");
}

static void other_glass_must_fit_the_controller(void **state)
{
	fresh("ssd1306-128x64")->width = 132;
	expect_refusal("width", "SSD1306 takes a width of up to 128");
	fresh("nhd-25664")->width = 250;
	expect_refusal("width", "multiple of 4");
	fresh("ssd1306-128x64")->height = 36;
	expect_refusal("height", "multiple of 8");
	settings.height = 8;
	expect_refusal("height", "at least 16 lines");
	settings.row_offset = 4;
	expect_refusal("row-offset", "multiple of 8");
	settings.row_offset = 64;
	expect_refusal("row-offset", "above 56");
	fresh("ssd1351-128x96")->height = 112;
	expect_refusal("height", "start from a larger model");
	fresh("nhd-25664")->row_offset = 1;
	settings.init_commands = 1;
	settings.double_buffer = true;
	expect_refusal("double-buffer", "no second frame");
}

static void a_gray_table_must_suit_the_controller(void **state)
{
	fresh("nhd-25664")->gray_levels = 14;
	expect_refusal("gray-table", "takes 15 values, not 14");
	settings.gray_levels = 15;
	expect_refusal("gray-table", "must rise");
	for (int i = 0; i < 15; i++)
		settings.gray_table[i] = 13 * i;
	expect_refusal("gray-table", "up to 180, not 182");
	settings.gamma = 2;
	expect_refusal("gray-table", "not both");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(part_numbers_find_their_model_in_any_case),
		cmocka_unit_test(a_controller_and_a_size_find_every_module),
		cmocka_unit_test(a_wrong_name_never_gets_another_controller),
		cmocka_unit_test(every_row_of_the_table_fits_the_code_that_reads_it),
		cmocka_unit_test(rated_clocks_are_the_datasheets),
		cmocka_unit_test(what_a_model_lacks_is_refused_by_name),
		cmocka_unit_test(other_glass_must_fit_the_controller),
		cmocka_unit_test(a_gray_table_must_suit_the_controller),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
