#include "arguments.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

#define MAX_OPTION_NAME 64

bool argument_is_option(const char *word)
{
	return word[0] == '-' && isalpha((unsigned char)word[word[1] == '-' ? 2 : 1]) &&
	       !memchr(word, ' ', strcspn(word, "="));
}

/* Options may come before the command's name, so until then any command's will do. */
static uint64_t options_allowed(const struct command *command)
{
	uint64_t set = GLOBAL_OPTIONS;

	if (command)
		return set | command->options;
	for (const struct command *const *each = commands; *each; each++)
		set |= (*each)->options;
	return set;
}

static int refuse_option(struct context *context, int id)
{
	return error_set(&context->error, -EINVAL, "'%s' takes no --%s", context->command->name,
	                 option_specs[id].name);
}

static int find_option(struct context *context, const char *word)
{
	int dashes = word[1] == '-' ? 2 : 1, length = (int)strcspn(word, "="), id;
	char name[MAX_OPTION_NAME];
	struct suggestion here = {.typed = name}, anywhere = here;

	if (strcmp(word, "-h") == 0)
		return OPT_HELP;
	snprintf(name, sizeof(name), "%.*s", length - dashes, word + dashes);
	id = option_find(options_allowed(context->command), &here);
	if (id >= 0 && dashes == 2)
		return id;
	if (id >= 0)
		here.best = option_specs[id].name;
	else if (context->command && (id = option_find(options_allowed(NULL), &anywhere)) >= 0)
		return refuse_option(context, id);
	error_format(&context->error, "unknown option '%.*s%s'", dashes, word, name);
	error_suggest(&context->error, "--", &here);
	return -EINVAL;
}

/* Returns how many words it used. */
static int parse_option(struct context *context, int count, char **words)
{
	struct error *error = &context->error;
	const char *value = strchr(words[0], '=');
	int id = find_option(context, words[0]), used = 1;

	if (id < 0)
		return id;
	if (value) {
		value++;
	} else if (option_specs[id].value) {
		if (count < 2)
			return error_set(error, -EINVAL, "--%s needs a value: --%s %s",
			                 option_specs[id].name, option_specs[id].name,
			                 option_specs[id].value);
		value = words[used++];
	}
	if (options_set(&context->options, id, value, error) < 0)
		return error_set(error, -EINVAL, "--%s: %s", option_specs[id].name, error->message);
	return used;
}

static int check_command(struct context *context)
{
	const struct command *command = context->command;
	struct error *error = &context->error;

	if (!command)
		return error_set(error, -EINVAL, "no command given");
	for (int id = 0; id < OPT_COUNT; id++)
		if (option_in(context->options.given & ~options_allowed(command), id))
			return refuse_option(context, id);
	if (context->operand_count < command->min_operands)
		return error_set(error, -EINVAL, "'%s' needs %s", command->name, command->operands);
	if (context->operand_count > command->max_operands)
		return error_set(error, -EINVAL, "'%s' does not expect '%.60s'", command->name,
		                 context->operands[command->max_operands]);
	if (command->choices &&
	    value_choice(context->operands[0], command->choices, &context->setting, error) < 0)
		return -EINVAL;
	return command->check ? command->check(context) : 0;
}

int arguments_parse(struct context *context, int count, char **words)
{
	bool options_ended = false;

	*context = (struct context){.operands = words};
	options_init(&context->options);
	for (int i = 0, used; i < count; i += used) {
		used = 1;
		if (!options_ended && strcmp(words[i], "--") == 0) {
			options_ended = true;
			context->literal = context->operand_count == 0;
		} else if (!options_ended && argument_is_option(words[i])) {
			used = parse_option(context, count - i, words + i);
			if (used < 0)
				return used;
		} else if (context->command) {
			context->operands[context->operand_count++] = words[i];
		} else {
			context->command = command_find(words[i], &context->error);
			if (!context->command)
				return -EINVAL;
		}
	}
	return given(context, OPT(HELP) | OPT(VERSION)) ? 0 : check_command(context);
}
