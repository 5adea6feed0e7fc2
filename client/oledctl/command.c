#include "command.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/utf8.h"

const struct command *const commands[] = {
	&command_text,
	&command_notify,
	&command_image,
	&command_bar,
	&command_draw,
	&command_stream,
	&command_tail,
	&command_test_card,
	&command_clear,
	&command_layer,
	&command_contrast,
	&command_invert,
	&command_power,
	&command_command,
	&command_list,
	&command_status,
	&command_layers,
	&command_fonts,
	&command_models,
	&command_screenshot,
	&command_watch,
	&command_font_rom,
	&command_doctor,
	&command_help,
	NULL,
};

const struct command *command_find(const char *name, struct error *error)
{
	struct suggestion suggestion = {.typed = name};

	for (const struct command *const *command = commands; *command; command++) {
		if (strcmp(name, (*command)->name) == 0)
			return *command;
		suggestion_offer(&suggestion, (*command)->name);
	}
	error_format(error, "unknown command '%.60s'", name);
	error_suggest(error, "", &suggestion);
	return NULL;
}

const char *context_error(const struct context *context)
{
	return context->error.message[0] ? context->error.message : oled_error(context->oled);
}

int context_out_of_memory(struct context *context)
{
	return error_set(&context->error, -ENOMEM, "out of memory");
}

void complain(const char *format, ...)
{
	char raw[2 * ERROR_MESSAGE_SIZE], inert[sizeof(raw)];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(raw, sizeof(raw), format, arguments);
	va_end(arguments);
	utf8_copy_inert(inert, sizeof(inert), raw);
	fprintf(stderr, "oledctl: %s\n", inert);
}
