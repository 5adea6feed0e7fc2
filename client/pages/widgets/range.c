#include "pages/widgets/range.h"

#include <math.h>

#include "common/parse.h"

const struct key range_keys[] = {
	{"min", &key_number, offsetof(struct range_config, min)},
	{"max", &key_number, offsetof(struct range_config, max)},
	{0},
};

const struct key auto_range_keys[] = {
	{"min", &key_number_or_auto, offsetof(struct range_config, min)},
	{"max", &key_number_or_auto, offsetof(struct range_config, max)},
	{0},
};

static bool is_automatic(const struct template *limit)
{
	return template_literal(limit) && parse_same_word(template_literal(limit), "auto");
}

const struct template *range_like(const struct widget *widget)
{
	const struct range_config *config = (const struct range_config *)widget->config;

	return config->min.line && !is_automatic(&config->min) && is_automatic(&config->max)
	               ? &config->min
	               : &config->max;
}

void range_read(struct range *range, const struct widget *widget, const struct lookup *lookup)
{
	const struct range_config *config = (const struct range_config *)widget->config;
	const struct template *value = &widget->config->value, *like = range_like(widget);

	range->min = config->min.line ? template_limit(&config->min, value, like, lookup) : 0;
	range->max = config->max.line ? template_limit(&config->max, value, like, lookup) : 100;
	range->auto_min = is_automatic(&config->min);
	range->auto_max = is_automatic(&config->max);
	if (range->auto_min)
		range->min = range->auto_max ? NAN : range->max;
	if (range->auto_max)
		range->max = range->min;
}

void range_include(struct range *range, double number)
{
	if (range->auto_min)
		range->min = fmin(range->min, number);
	if (range->auto_max)
		range->max = fmax(range->max, number);
}

void range_settle(struct range *range)
{
	if (!range->auto_min || range->min != range->max)
		return;
	range->min -= 1;
	range->max += range->auto_max;
}

double range_part(const struct range *range, double number)
{
	double part = (number - range->min) / (range->max - range->min);

	return part > 0 ? MIN(part, 1) : 0;
}

int part_level(double part, int length)
{
	if (!(part > 0))
		return 0;
	return part >= 1 ? length : MAX(MIN((int)(part * length + 0.5), length - 1), 1);
}
