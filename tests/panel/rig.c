#include "tests/panel/rig.h"

#include "model/settings_check.h"
#include "panel/pack.h"

struct rig rig;

static uint32_t random_state;
static uint8_t glass[3 * RIG_MAX_PIXELS];

const struct model *rig_next_model(const struct model *model)
{
	size_t index = 0;

	while (model_at(index) != model)
		index++;
	return model_at(index + 1);
}

bool rig_is_larger_lcd(const struct model *model)
{
	const struct controller *controller = model->module.controller;

	for (const struct model *other = model_at(0); other; other = rig_next_model(other))
		if (controller->lcd && other->module.controller == controller &&
		    other->width * other->height < model->width * model->height)
			return true;
	return false;
}

void rig_wire(const char *model, enum bus_type bus)
{
	memset(&rig, 0, sizeof(rig));
	panel_settings_init(&rig.settings);
	rig.settings.model = model_find(model);
	assert_non_null(rig.settings.model);
	rig.layout = frame_layout_of(&rig.settings);
	fake_board_start(model, bus, &rig.settings.bus);
	if (!random_state)
		rig_seed(1);
}

void rig_start(void)
{
	const char *key;

	assert_int_equal(panel_settings_check(&rig.settings, &key, NULL), 0);
	assert_int_equal(output_create(&rig.settings, NULL, &rig.output, NULL), 0);
	rig.layout = frame_layout_of(&rig.settings);
	rig.goal.controls.contrast = rig.settings.model->contrast;
	rig.goal.frame = rig.frame;
}

void rig_stop(void)
{
	if (rig.output)
		rig.output->kind->destroy(rig.output);
	fake_board_stop();
}

void rig_seed(uint32_t seed)
{
	random_state = seed * 2654435761u | 1;
}

int rig_random(int below)
{
	random_state ^= random_state << 13;
	random_state ^= random_state >> 17;
	random_state ^= random_state << 5;
	return (random_state >> 4) % below;
}

uint32_t rig_random_color(void)
{
	int r = rig_random(32), g = rig_random(64), b = rig_random(32);

	switch (model_depth(rig.settings.model)) {
	case 1:
		return r % 2 * 0xffffff;
	case 4:
		return r % 16 * 0x111111;
	default:
		return (r << 3 | r >> 2) << 16 | (g << 2 | g >> 4) << 8 | (b << 3 | b >> 2);
	}
}

struct oled_rect rig_whole(void)
{
	return (struct oled_rect){0, 0, rig.layout.width, rig.layout.height};
}

void rig_fill(struct oled_rect area, uint32_t color)
{
	for (int y = area.y; y < area.y + area.height; y++)
		for (int x = area.x; x < area.x + area.width; x++)
			rig.picture[y * rig.layout.width + x] = color;
	rig.damage = rect_union(rig.damage, area);
}

void rig_noise(struct oled_rect area)
{
	for (int y = area.y; y < area.y + area.height; y++)
		for (int x = area.x; x < area.x + area.width; x++)
			rig.picture[y * rig.layout.width + x] = rig_random_color();
	rig.damage = rect_union(rig.damage, area);
}

void rig_scroll(struct oled_rect area, int dx, int dy)
{
	static uint32_t before[RIG_MAX_PIXELS];
	struct oled_rect to = rect_intersect(area, rect_moved(area, dx, dy));
	int width = rig.layout.width;

	memcpy(before, rig.picture, sizeof(*before) * width * rig.layout.height);
	for (int y = to.y; y < to.y + to.height; y++)
		for (int x = to.x; x < to.x + to.width; x++)
			rig.picture[y * width + x] = before[(y - dy) * width + x - dx];
	rig.damage = rect_union(rig.damage, to);
}

static struct oled_rect random_area(int most)
{
	struct oled_rect area = {0};

	while (rect_empty(area)) {
		area.width = 1 + rig_random(most);
		area.height = 1 + rig_random(most);
		area.x = rig_random(rig.layout.width + area.width) - area.width;
		area.y = rig_random(rig.layout.height + area.height) - area.height;
		area = rect_intersect(area, rig_whole());
	}
	return area;
}

void rig_scribble(void)
{
	for (int strokes = 1 + rig_random(3); strokes > 0; strokes--) {
		int kind = rig_random(6), shift = rig_random(9) - 4;
		struct oled_rect area = random_area(kind == 0 ? 20 : 150);

		if (kind <= 1)
			rig_noise(area);
		else if (kind == 2)
			rig_fill(area, shift > 0 ? rig_random_color() : 0);
		else if (kind == 3)
			rig_scroll(area, shift, 0);
		else if (kind == 4)
			rig_scroll(area, 0, shift);
		else
			for (int dots = rig_random(200); dots > 0; dots--)
				rig_noise(random_area(1));
	}
}

int rig_try_update(void)
{
	int r;

	rig.goal.damage = frame_layout_cells(&rig.layout, rig.damage);
	pack_cells(&rig.layout, rig.picture, rig.goal.damage, rig.frame);
	board.trace[0] = '\0';
	r = rig.output->kind->update(rig.output, &rig.goal, NULL);
	rig.damage = (struct oled_rect){0};
	rig.goal.refresh = rig.goal.resend_controls = false;
	return r;
}

const char *rig_update(void)
{
	const char *complaint;

	assert_int_equal(rig_try_update(), 0);
	complaint = emulator_take_complaint(board.emulator);
	if (complaint)
		fail_msg("%s: %s", rig.settings.model->name, complaint);
	return board.trace;
}

/* Worked out apart from layout.c, a quarter turn at a time. */
static const uint8_t *glass_pixel(int x, int y)
{
	int width = rig.layout.width, height = rig.layout.height;

	if (rig.settings.mirror_x)
		x = width - 1 - x;
	if (rig.settings.mirror_y)
		y = height - 1 - y;
	for (int turned = 0; turned < rig.settings.rotate; turned += 90) {
		int old_x = x, old_width = width;

		x = height - 1 - y;
		y = old_x;
		width = height;
		height = old_width;
	}
	return &glass[3 * (y * width + x)];
}

bool rig_glass_is_right(void)
{
	uint32_t inversion = rig.goal.controls.invert ? 0xffffff : 0;
	int red = rig.settings.bgr ? 2 : 0;

	emulator_render(board.emulator, EMULATOR_VIEW_LEVELS, glass);
	for (int y = 0; y < rig.layout.height; y++) {
		for (int x = 0; x < rig.layout.width; x++) {
			const uint8_t *seen = glass_pixel(x, y);
			uint32_t color = seen[red] << 16 | seen[1] << 8 | seen[2 - red];

			if (color != (rig.picture[y * rig.layout.width + x] ^ inversion))
				return false;
		}
	}
	return true;
}

void rig_check_glass(void)
{
	if (!rig_glass_is_right())
		fail_msg("%s on %s, turned by %d: the glass differs from the picture",
		         rig.settings.model->name, bus_type_name(rig.settings.bus.type),
		         rig.settings.rotate);
}

int rig_glass(enum emulator_view view, int x, int y, int color)
{
	emulator_render(board.emulator, view, glass);
	return glass[3 * (y * rig.settings.model->width + x) + color];
}
