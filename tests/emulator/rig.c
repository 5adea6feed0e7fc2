#include "rig.h"

struct rig rig;

void rig_attach(const char *module)
{
	rig_detach(NULL);
	assert_int_equal(emulator_create(module, &rig.emulator), 0);
	emulator_size(rig.emulator, &rig.width, &rig.height);
}

int rig_detach(void **state)
{
	emulator_destroy(rig.emulator);
	rig.emulator = NULL;
	return 0;
}

void rig_write(const char *script)
{
	bool dc = false;

	while (*script) {
		char *end;
		uint8_t byte = strtoul(script, &end, 16);

		if (end != script) {
			emulator_write(rig.emulator, dc, &byte, 1);
			script = end;
		} else {
			dc = *script == ':' || (dc && *script != ',');
			script++;
		}
	}
}

void rig_send(const char *script)
{
	rig_write(script);
	assert_string_equal(emulator_take_complaint(rig.emulator) ?: "", "");
}

void rig_refuse(const char *script, const char *expected)
{
	rig_write(script);

	const char *complaint = emulator_take_complaint(rig.emulator) ?: "no complaint";
	assert_contains(complaint, expected);
}

void rig_zeros(int count)
{
	static const uint8_t zeros[128 * 128 * 2];

	emulator_write(rig.emulator, true, zeros, count);
}

static uint32_t color_at(int pixel)
{
	const uint8_t *rgb = rig.rgb + pixel * 3;

	return rgb[0] << 16 | rgb[1] << 8 | rgb[2];
}

uint32_t rig_level(int x, int y)
{
	emulator_render(rig.emulator, EMULATOR_VIEW_LEVELS, rig.rgb);
	return color_at(y * rig.width + x);
}

uint32_t rig_light(int x, int y)
{
	emulator_render(rig.emulator, EMULATOR_VIEW_LIGHT, rig.rgb);
	return color_at(y * rig.width + x);
}

int rig_count_lit(void)
{
	int count = 0;

	emulator_render(rig.emulator, EMULATOR_VIEW_LEVELS, rig.rgb);
	for (int pixel = 0; pixel < rig.width * rig.height; pixel++)
		count += color_at(pixel) != 0;
	return count;
}
