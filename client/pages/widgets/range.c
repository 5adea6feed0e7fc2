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

bool range_read(struct range *range, const struct widget *widget, const struct lookup *lookup)
{
	const struct range_config *config = (const struct range_config *)widget->config;
	const char *word = template_literal(&config->max);
	bool automatic = word && parse_same_word(word, "auto");

	range->min = config->min.line ? template_number(&config->min, lookup) : 0;
	range->max = config->max.line ? template_number(&config->max, lookup) : 100;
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
