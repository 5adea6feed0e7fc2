/* contrast, invert and power: the panel's own settings. */

#include "oledctl/cli/command.h"
#include "oledctl/output/names.h"

static int check_contrast(struct context *context)
{
	return key_read_as(&key_int, 0, 255, context->operands[0], &context->setting,
	                   &context->error);
}

static int run_contrast(struct context *context)
{
	return oled_set_contrast(context->oled, context->options.panel, context->setting);
}

const struct command command_contrast = {
	.name = "contrast",
	.operands = "N",
	.summary = "Set the brightness, from 0 to 255",
	.check = check_contrast,
	.run = run_contrast,
};

static const struct choice on_off[] = {
	{"on", true},        {"off", false},       {"yes", true, true},
	{"no", false, true}, {"true", true, true}, {"false", false, true},
	{"1", true, true},   {"0", false, true},   {0},
};

static int run_invert(struct context *context)
{
	return oled_set_invert(context->oled, context->options.panel, context->setting);
}

const struct command command_invert = {
	.name = "invert",
	.operands = "on|off",
	.summary = "Swap light and dark",
	.choices = on_off,
	.run = run_invert,
};

static int run_power(struct context *context)
{
	return oled_set_power(context->oled, context->options.panel, context->setting);
}

const struct command command_power = {
	.name = "power",
	.operands = "on|dim|off",
	.summary = "Switch the screen on or off, or dim it",
	.choices = power_names,
	.run = run_power,
};
