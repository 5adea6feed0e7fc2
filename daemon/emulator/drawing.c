/* The SSD1331's drawing commands. Where its datasheet is silent they take the less forgiving
 * reading: the write window is lost, and a copy goes pixel by pixel from the top left, so that it
 * smears when it overlaps to the right or downwards. */

#include "emulator/chips.h"
#include "protocol/rect.h"

static unsigned get_pixel(const struct emulator *emulator, int x, int y)
{
	const uint8_t *cell = emulator->ram + chip_cell_offset(emulator->chip, y, x);

	return cell[0] << 8 | cell[1];
}

static void put_pixel(struct emulator *emulator, int x, int y, unsigned color)
{
	uint8_t *cell = emulator->ram + chip_cell_offset(emulator->chip, y, x);

	cell[0] = color >> 8;
	cell[1] = color;
}

/* Six bits each of C, B and A. */
static unsigned read_color(struct emulator *emulator, const uint8_t *bytes)
{
	chip_check(emulator, "colour", MAX(bytes[0], MAX(bytes[1], bytes[2])), 0, 63);
	return (bytes[0] >> 1 & 0x1f) << 11 | (bytes[1] & 0x3f) << 5 | (bytes[2] >> 1 & 0x1f);
}

static void lose_window(struct emulator *emulator)
{
	emulator->registers.column.unknown = true;
	emulator->registers.row.unknown = true;
}

static bool check_point(struct emulator *emulator, const uint8_t *point, int min_x, int min_y)
{
	return chip_check(emulator, "column", point[0], min_x, emulator->chip->columns - 1) &&
	       chip_check(emulator, "row", point[1], min_y, emulator->chip->rows - 1);
}

/* Empty if the corners are not valid. */
static struct oled_rect read_area(struct emulator *emulator, const uint8_t *bytes)
{
	lose_window(emulator);
	if (!check_point(emulator, bytes + 1, 0, 0) ||
	    !check_point(emulator, bytes + 3, bytes[1], bytes[2]))
		return (struct oled_rect){0};
	return (struct oled_rect){bytes[1], bytes[2], bytes[3] - bytes[1] + 1,
	                          bytes[4] - bytes[2] + 1};
}

static void draw_line(struct emulator *emulator, const uint8_t *bytes)
{
	lose_window(emulator);
	if (!check_point(emulator, bytes + 1, 0, 0) || !check_point(emulator, bytes + 3, 0, 0))
		return;

	unsigned color = read_color(emulator, bytes + 5);
	int steps = MAX(1, MAX(abs(bytes[3] - bytes[1]), abs(bytes[4] - bytes[2])));

	for (int i = 0; i <= steps; i++)
		put_pixel(emulator, (bytes[1] * (steps - i) + bytes[3] * i + steps / 2) / steps,
		          (bytes[2] * (steps - i) + bytes[4] * i + steps / 2) / steps, color);
}

static void draw_rectangle(struct emulator *emulator, const uint8_t *bytes)
{
	struct oled_rect area = read_area(emulator, bytes);
	unsigned outline = read_color(emulator, bytes + 5), fill = read_color(emulator, bytes + 8);

	for (int y = 0; y < area.height; y++) {
		for (int x = 0; x < area.width; x++) {
			bool edge = !x || !y || x == area.width - 1 || y == area.height - 1;

			if (edge || emulator->registers.fill)
				put_pixel(emulator, area.x + x, area.y + y, edge ? outline : fill);
		}
	}
}

static void copy_area(struct emulator *emulator, const uint8_t *bytes)
{
	struct oled_rect area = read_area(emulator, bytes);
	unsigned reverse = emulator->registers.reverse_copy ? 0xffff : 0;

	if (!chip_check(emulator, "column", bytes[5], 0, emulator->chip->columns - area.width) ||
	    !chip_check(emulator, "row", bytes[6], 0, emulator->chip->rows - area.height))
		return;
	for (int y = 0; y < area.height; y++)
		for (int x = 0; x < area.width; x++)
			put_pixel(emulator, bytes[5] + x, bytes[6] + y,
			          get_pixel(emulator, area.x + x, area.y + y) ^ reverse);
}

/* Levels in the lowest quarter of the range stay; the others are divided by four. */
static unsigned dim_field(unsigned color, int shift, unsigned max)
{
	unsigned level = color >> shift & max;

	return (level > max / 4 ? level / 4 : level) << shift;
}

static void dim_area(struct emulator *emulator, const uint8_t *bytes)
{
	struct oled_rect area = read_area(emulator, bytes);

	for (int y = area.y; y < area.y + area.height; y++) {
		for (int x = area.x; x < area.x + area.width; x++) {
			unsigned color = get_pixel(emulator, x, y);

			put_pixel(emulator, x, y,
			          dim_field(color, 11, 31) | dim_field(color, 5, 63) |
			                  dim_field(color, 0, 31));
		}
	}
}

static void clear_area(struct emulator *emulator, const uint8_t *bytes)
{
	struct oled_rect area = read_area(emulator, bytes);

	for (int y = area.y; y < area.y + area.height; y++)
		for (int x = area.x; x < area.x + area.width; x++)
			put_pixel(emulator, x, y, 0);
}

static void set_options(struct emulator *emulator, const uint8_t *bytes)
{
	emulator->registers.fill = bytes[1] & 0x01;
	emulator->registers.reverse_copy = bytes[1] & 0x10;
}

const struct chip_command chip_drawing_commands[] = {
	{0x21, 0x21, 7, draw_line},
	{0x22, 0x22, 10, draw_rectangle},
	{0x23, 0x23, 6, copy_area},
	{0x24, 0x24, 4, dim_area},
	{0x25, 0x25, 4, clear_area},
	{0x26, 0x26, 1, set_options},
	END_OF_COMMANDS,
};
