/* From RAM, through the chip's pins, to what the glass shows. */

#include <string.h>

#include "emulator/chip.h"
#include "emulator/emulator.h"

#define NOT_DRIVEN (-1)

static int wrap(int pin, int count)
{
	return (pin % count + count) % count;
}

/* The glass is bonded for one pin order. Under another, line `index` gets a different line's
 * signal: this returns which. */
static int reorder(int index, int count, struct chip_pin_order bonded, struct chip_pin_order set)
{
	int half = count / 2;
	int pin = bonded.split ? index / 2 + index % 2 * half : index;

	if (bonded.swap != set.swap)
		pin = (pin + half) % count;
	return set.split ? pin % half * 2 + pin / half : pin;
}

/* The RAM line shown on the glass's nth common. */
static int line_on_common(const struct emulator *emulator, int n)
{
	const struct emulated_module *module = emulator->module;
	const struct chip_registers *registers = &emulator->registers;
	int count = emulator->chip->commons;
	int common = reorder(wrap(module->first_common + n * module->common_step, count), count,
	                     module->com_order, registers->com_order);

	if (registers->flip_rows)
		common = (emulator->chip->flips_all_commons ? count : registers->rows_driven) - 1 -
		         common;

	int row = (common + registers->offset + count) % count;
	if (row >= registers->rows_driven)
		return NOT_DRIVEN;
	if (registers->partial && (row < registers->partial_first || row > registers->partial_last))
		return NOT_DRIVEN;
	return (row + registers->start_line) % count;
}

/* `color` is 0 to 2 for the segments A, B and C. */
static unsigned shade(const struct emulator *emulator, enum emulator_view view, int color,
                      unsigned level, int bits)
{
	const struct chip_registers *registers = &emulator->registers;

	if (view == EMULATOR_VIEW_LEVELS || !emulator->chip->max_pulse)
		return bits <= 4 ? level * 255 / ((1 << bits) - 1)
		                 : level << (8 - bits) | level >> (2 * bits - 8);

	const uint8_t *contrast = registers->dimmed ? registers->dim_contrast : registers->contrast;
	unsigned pulse = registers->pulse[bits == 5 ? level << 1 : level];
	unsigned light = 255 * pulse * (contrast[color] + 1) * (16 - registers->attenuation);
	unsigned most = emulator->chip->max_pulse * 256 * 16;

	if (emulator->module->no_reference_resistor && !registers->internal_reference)
		light /= 32;

	/* Rounded up, so that only what is dark reads as 0. */
	return (light + most - 1) / most;
}

static void add_segment(const struct emulator *emulator, enum emulator_view view, int line,
                        int segment, unsigned *sum)
{
	const struct chip *chip = emulator->chip;
	const struct chip_registers *registers = &emulator->registers;
	unsigned all = (1 << chip->depth) - 1;
	bool inverse = registers->inverse != emulator->module->inverted;
	bool swapped = registers->swap_colors != emulator->module->bgr;
	unsigned value = chip->sample(emulator, line, segment) ^ (inverse ? all : 0);

	if (registers->mode == MODE_ALL_ON)
		value = all;
	if (chip->depth < 16) {
		unsigned gray = shade(emulator, view, 0, value, chip->depth);

		for (int i = 0; i < 3; i++)
			sum[i] += gray;
		return;
	}

	/* All but BGR glass has red on their A segments. */
	unsigned high = value >> 11, low = value & 0x1f;
	sum[0] += shade(emulator, view, 0, swapped ? high : low, 5);
	sum[1] += shade(emulator, view, 1, value >> 5 & 0x3f, 6);
	sum[2] += shade(emulator, view, 2, swapped ? low : high, 5);
}

/* A pixel that spans several segments shows their mean. */
static void render_pixel(const struct emulator *emulator, enum emulator_view view, int line, int n,
                         uint8_t *rgb)
{
	const struct emulated_module *module = emulator->module;
	int span = module->segment_step % 2 ? 1 : 2, direction = module->segment_step / span;
	unsigned sum[3] = {0};

	for (int i = 0; i < span; i++) {
		int segment = wrap(module->first_segment + (n * span + i) * direction,
		                   emulator->chip->segments);

		segment = reorder(segment, emulator->chip->segments, module->segment_order,
		                  emulator->registers.segment_order);
		add_segment(emulator, view, line, segment, sum);
	}
	for (int i = 0; i < 3; i++)
		rgb[i] = sum[i] / span;
}

void emulator_render(const struct emulator *emulator, enum emulator_view view, uint8_t *rgb)
{
	const struct emulated_module *module = emulator->module;
	int commons = module->transposed ? module->width : module->height;
	int segments = module->transposed ? module->height : module->width;

	memset(rgb, 0, (size_t)commons * segments * 3);
	if (!emulator_is_lit(emulator))
		return;
	for (int common = 0; common < commons; common++) {
		int line = line_on_common(emulator, common);

		for (int n = 0; line != NOT_DRIVEN && n < segments; n++) {
			int pixel =
				module->transposed ? n * commons + common : common * segments + n;

			render_pixel(emulator, view, line, n, rgb + pixel * 3);
		}
	}
}

bool emulator_is_lit(const struct emulator *emulator)
{
	const struct chip_registers *registers = &emulator->registers;

	if (emulator->module->gpio_enables_supply && !registers->gpio_high)
		return false;
	return registers->on && !registers->supply_off && registers->mode != MODE_ALL_OFF;
}

void emulator_replace_glass(struct emulator *emulator, const struct emulator_glass *glass)
{
	struct emulated_module module = *emulator->module;

	module.width = glass->width;
	module.height = glass->height;
	if (module.height > module.chip->commons / 2)
		module.dual_com = false; /* there are too few commons for two a row */
	module.first_segment +=
		(module.transposed ? glass->top : glass->left) * module.segment_step;
	module.first_common += (module.transposed ? glass->left : glass->top) * module.common_step;
	/* A scan that runs backwards starts at the last common that it drives. */
	if (module.common_step < 0 && !module.chip->flips_all_commons)
		module.first_common += glass->more_lines;
	emulator->fitted = module;
	emulator->module = &emulator->fitted;
}

void emulator_size(const struct emulator *emulator, int *width, int *height)
{
	*width = emulator->module->width;
	*height = emulator->module->height;
}
