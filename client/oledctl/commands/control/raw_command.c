#include <errno.h>
#include <string.h>
#include <strings.h>

#include "oledctl/cli/command.h"

#define HEX_DIGITS "0123456789abcdefABCDEF"
#define HEX_SEPARATORS " ,\t\n"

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

const struct command command_command = {
	.name = "command",
	.operands = "HEX...",
	.summary = "Send a raw controller command, as root",
	.details = "The first byte is the opcode and the rest are its arguments. To keep a\n"
		   "setting, put it in the panel file.",
	.example = "oledctl command c1 9f",
	.check = check_command,
	.run = run_command,
};
