#include "pages/widgets/widget.h"
#include "tests/unit.h"

static uint64_t hash_in(struct widget *widget, struct style style)
{
	pen_set_style(&widget->pen, &style, OLED_BLACK);
	return widget_hash(widget);
}

static void a_change_of_colour_or_font_redraws_every_kind(void **state)
{
	static struct surface surface = {.depth = 16};
	struct widget_context context = {&surface};

	for (const struct widget_type *const *type = widget_types; *type; type++) {
		struct widget_config *config = widget_config_create(*type, 1);
		struct widget *widget = widget_create(config, &context);
		struct style white = config->style, red = white, bold = white;

		white.color = bold.color = OLED_WHITE;
		red.color = 0xff0000;
		bold.font = ":bold";
		assert_true(!(*type)->update || (*type)->update(widget, NULL));
		widget->visible = true;
		widget->node.box = (struct oled_rect){0, 0, 20, 10};
		if ((*type)->draw) {
			assert_true(hash_in(widget, white) == hash_in(widget, white));
			assert_true(hash_in(widget, white) != hash_in(widget, red));
			assert_true(hash_in(widget, white) != hash_in(widget, bold));
		}
		widget_destroy(widget);
		widget_config_destroy(config);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_change_of_colour_or_font_redraws_every_kind),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
