#include "pages/widgets/range.h"

#include "common/parse.h"

const struct key range_keys[] = {
	{"min", &key_number, offsetof(struct range_config, min)},
	{"max", &key_number, offsetof(struct range_config, max)},
	{0},
};

const struct key auto_range_keys[] = {
	{"min", &key_number, offsetof(struct range_config, min)},
	{"max", &key_number_or_auto, offsetof(struct range_config, max)},
	{0},
};

static bool is_automatic(const struct template *max)
{
	return template_literal(max) && parse_same_word(template_literal(max), "auto");
}

const struct template *range_like(const struct widget *widget)
{
	const struct range_config *config = (const struct range_config *)widget->config;

	return config->min.line && is_automatic(&config->max) ? &config->min : &config->max;
}

bool range_read(struct range *range, const struct widget *widget, const struct lookup *lookup)
{
	const struct range_config *config = (const struct range_config *)widget->config;
	const struct template *value = &widget->config->value;
	bool automatic = is_automatic(&config->max);

	range->min = config->min.line ? template_number(&config->min, value, lookup) : 0;
	range->max = config->max.line ? template_number(&config->max, value, lookup) : 100;
	if (automatic)
		range->max = range->min;
	return automatic;
}

int range_level(const struct range *range, double number, int length)
{
	double part = (number - range->min) / (range->max - range->min);

	if (!(part > 0))
		return 0;
	return part >= 1 ? length : MAX(MIN((int)(part * length + 0.5), length - 1), 1);
}
