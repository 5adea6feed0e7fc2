#include "oledctl/cli/command.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/utf8.h"

const struct command *command_find(struct context *context, const char *name)
{
	struct suggestion suggestion = {.typed = name};

	for (const struct command *const *command = context->commands; *command; command++) {
		if (strcmp(name, (*command)->name) == 0)
			return *command;
		suggestion_offer(&suggestion, (*command)->name);
	}
	error_format(&context->error, "unknown command '%.60s'", name);
	error_suggest(&context->error, "", &suggestion);
	return NULL;
}

int command_max_operands(const struct command *command)
{
	const char *usage = command->operands;

	return !usage ? 0 : strstr(usage, "...") ? INT_MAX : strchr(usage, ' ') ? 2 : 1;
}

const struct key *command_next_option(const struct command *command, const struct key *previous)
{
	uint64_t set = GLOBAL_OPTIONS | (command ? command->options : 0);
	const struct key *own = command ? command->own_options : NULL;
	int id = previous ? option_shared_id(previous) : -1;

	if (previous && id < 0)
		return previous[1].name ? previous + 1 : NULL;
	while (++id < OPT_COUNT)
		if (option_in(set, id))
			return &shared_options[id];
	return own;
}

const struct key *command_find_option(const struct command *command, struct suggestion *name)
{
	const struct key *key = NULL;

	while ((key = command_next_option(command, key)) && !key_matches(key, name))
		continue;
	return key;
}

const struct key *commands_find_option(const struct context *context, struct suggestion *name)
{
	const struct key *key = NULL;

	for (const struct command *const *command = context->commands; *command && !key; command++)
		key = command_find_option(*command, name);
	return key;
}

bool operands_are_standard_input(const struct context *context)
{
	return context->operand_count == 1 && !context->literal &&
	       strcmp(context->operands[0], "-") == 0;
}

const char *context_error(const struct context *context)
{
	return context->error.message[0] ? context->error.message : oled_error(context->oled);
}

int context_out_of_memory(struct context *context)
{
	return error_set(&context->error, -ENOMEM, "out of memory");
}

int context_flush_output(struct context *context)
{
	if (fflush(stdout) != 0 || ferror(stdout))
		return error_set(&context->error, -EIO, "cannot write to standard output: %m");
	return 0;
}

void print_diagnostic(const char *format, ...)
{
	char line[MAX_MESSAGE];
	va_list arguments;

	va_start(arguments, format);
	utf8_vformat_inert(line, sizeof(line), format, arguments);
	va_end(arguments);
	fprintf(stderr, "oledctl: %s\n", line);
}
