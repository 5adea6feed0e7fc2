/* `oledctl command` and a panel file's extra commands can send an emulator anything. */

#include "rig.h"

static const char *const modules[] = {
	"nhd-25664",      "nhd-2.7-12864",   "nhd-2.23-12832",  "nhd-0.95-9664",
	"ssd1306-128x32", "ssd1309-128x64",  "sh1106-128x64",   "sh1107-64x128",
	"sh1107-128x128", "ssd1327-128x128", "ssd1362-256x64",  "ssd1351-128x128",
	"ssd1316-128x32", "ch1115-128x64",   "ssd1325-128x64",  "ssd1363-256x128",
	"sh1122-256x64",  "ssd1333-176x176", "seps525-160x128", "st7789-240x135",
	"st7735-160x80",  "ili9341-320x240",
};

static unsigned next_random(void)
{
	static uint32_t seed = 1;

	seed = seed * 1103515245 + 12345;
	return seed >> 16;
}

static void send_noise(void)
{
	uint8_t bytes[300];
	size_t count = next_random() % (next_random() % 8 ? 4 : sizeof(bytes));

	for (size_t i = 0; i < count; i++)
		bytes[i] = next_random() % (i % 2 ? 64 : 256);
	emulator_write(rig.emulator, next_random() % 2, bytes, count);
}

static void any_bytes_leave_a_chip_that_a_reset_puts_right(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(modules); i++) {
		rig_attach(modules[i]);
		for (int round = 0; round < 10; round++) {
			for (int call = 0; call < 2000; call++)
				send_noise();
			rig_light(0, 0);
			assert_non_null(emulator_take_complaint(rig.emulator));
			emulator_reset(rig.emulator);
			assert_int_equal(rig_count_lit(), 0);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_bytes_leave_a_chip_that_a_reset_puts_right),
	};

	return cmocka_run_group_tests(tests, NULL, rig_detach);
}
