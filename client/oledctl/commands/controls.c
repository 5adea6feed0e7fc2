#include <errno.h>
#include <string.h>
#include <strings.h>

#include "command.h"
#include "names.h"

#define HEX_DIGITS "0123456789abcdefABCDEF"
#define HEX_SEPARATORS " ,\t\n"

static const struct choice on_off[] = {
	{"on", true},        {"off", false},       {"yes", true, true},
	{"no", false, true}, {"true", true, true}, {"false", false, true},
	{"1", true, true},   {"0", false, true},   {0},
};

static int check_contrast(struct context *context)
{
	return value_int(context->operands[0], 0, 255, &context->setting, &context->error);
}

static int run_contrast(struct context *context)
{
	return oled_set_contrast(context->oled, context->options.panel, context->setting);
}

static int run_invert(struct context *context)
{
	return oled_set_invert(context->oled, context->options.panel, context->setting);
}

static int run_power(struct context *context)
{
	return oled_set_power(context->oled, context->options.panel, context->setting);
}

/* One word of `length` bytes: "c1", "0xC1", "f" or "c19f". */
static int add_hex_word(struct context *context, const char *word, size_t length)
{
	size_t at = strncasecmp(word, "0x", 2) == 0 ? 2 : 0, digits = length - at;

	if (!digits || strspn(word + at, HEX_DIGITS) != digits || (digits > 1 && digits % 2))
		return error_set(&context->error, -EINVAL,
		                 "'%.*s' is not bytes in hexadecimal, such as c1 9f",
		                 (int)MIN(length, 60), word);
	for (; at < length; at += 2) {
		char pair[3] = {word[at], word[at + 1]};

		if (context->byte_count == OLED_MAX_COMMAND)
			return error_set(&context->error, -EINVAL, "a command has at most %d bytes",
			                 OLED_MAX_COMMAND);
		context->bytes[context->byte_count++] = strtoul(pair, NULL, 16);
	}
	return 0;
}

static int check_command(struct context *context)
{
	for (int i = 0; i < context->operand_count; i++) {
		const char *word = context->operands[i];

		while (*(word += strspn(word, HEX_SEPARATORS))) {
			size_t length = strcspn(word, HEX_SEPARATORS);

			if (add_hex_word(context, word, length) < 0)
				return -EINVAL;
			word += length;
		}
	}
	return context->byte_count ? 0 : error_set(&context->error, -EINVAL, "no bytes given");
}

static int run_command(struct context *context)
{
	return oled_send_command(context->oled, context->options.panel, context->bytes,
	                         context->byte_count);
}

const struct command command_contrast = {
	.name = "contrast",
	.operands = "N",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "Set the brightness, from 0 to 255",
	.check = check_contrast,
	.run = run_contrast,
};

const struct command command_invert = {
	.name = "invert",
	.operands = "on|off",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "Swap light and dark",
	.choices = on_off,
	.run = run_invert,
};

const struct command command_power = {
	.name = "power",
	.operands = "on|dim|off",
	.min_operands = 1,
	.max_operands = 1,
	.summary = "Switch the glass on or off, or dim it",
	.choices = power_names,
	.run = run_power,
};

const struct command command_command = {
	.name = "command",
	.operands = "HEX...",
	.min_operands = 1,
	.max_operands = ANY_NUMBER,
	.summary = "Send a raw controller command, as root",
	.details =
		"The first byte is the opcode and the rest are its arguments. To make a setting\n"
		"last, put it in the panel file.",
	.example = "oledctl command c1 9f",
	.check = check_command,
	.run = run_command,
};
