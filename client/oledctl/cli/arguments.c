#include "oledctl/cli/arguments.h"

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

/* An option as it was typed. */
struct typed_option {
	const struct key *key;
	const char *value;
};

static int refuse_option(struct context *context, const struct key *key)
{
	return error_set(&context->error, -EINVAL, "'%s' takes no --%s", context->command->name,
	                 key->name);
}

/* Searches the options of `command`, or with NULL those of every command. */
static const struct key *find_option(struct context *context, const struct command *command,
                                     const char *word)
{
	int dashes = word[1] == '-' ? 2 : 1, length = (int)strcspn(word, "=");
	char name[MAX_OPTION_NAME];
	struct suggestion here = {.typed = name}, anywhere = here;
	const struct key *key;

	if (strcmp(word, "-h") == 0)
		return &shared_options[OPT_HELP];
	snprintf(name, sizeof(name), "%.*s", length - dashes, word + dashes);
	key = command ? command_find_option(command, &here) : commands_find_option(context, &here);
	if (key && dashes == 2)
		return key;
	if (key) {
		here.best = key->name;
	} else if (command && (key = commands_find_option(context, &anywhere))) {
		refuse_option(context, key);
		return NULL;
	}
	error_format(&context->error, "unknown option '%.*s%s'", dashes, word, name);
	error_suggest(&context->error, "--", &here);
	return NULL;
}

/* Returns how many words it used. */
static int read_option(struct context *context, const struct command *command, int count,
                       char **words, struct typed_option *option)
{
	const struct key *key = find_option(context, command, words[0]);
	const char *equals = strchr(words[0], '=');

	if (!key)
		return -EINVAL;
	*option = (struct typed_option){key, equals ? equals + 1 : NULL};
	if (equals || !key->placeholder)
		return 1;
	if (count < 2)
		return error_set(&context->error, -EINVAL, "--%s needs a value: --%s %s", key->name,
		                 key->name, key->placeholder);
	option->value = words[1];
	return 2;
}

static int set_option(struct context *context, const struct key *key, const char *value)
{
	struct error *error = &context->error;
	int id = option_shared_id(key);
	int r = id >= 0 ? options_set(&context->options, id, value, error)
	                : option_value_set(&context->own[key - context->command->own_options], key,
	                                   value, error);

	return r < 0 ? error_set(error, -EINVAL, "--%s: %s", key->name, error->message) : 0;
}

/* Options may come before the command's name. Returns the name's index, or `count`. */
static int find_command(struct context *context, int count, char **words)
{
	struct typed_option skipped;
	int i, used;

	for (i = 0; i < count && argument_is_option(words[i]); i += used) {
		used = read_option(context, NULL, count - i, words + i, &skipped);
		if (used < 0)
			return used;
	}
	if (i < count && strcmp(words[i], "--") == 0)
		i++;
	if (i < count && !(context->command = command_find(context, words[i])))
		return -EINVAL;
	return i;
}

static int check_command(struct context *context, const struct key *unwanted)
{
	const struct command *command = context->command;
	struct error *error = &context->error;
	int most, fewest;

	if (!command)
		return error_set(error, -EINVAL, "no command given");
	if (unwanted)
		return refuse_option(context, unwanted);
	most = command_max_operands(command);
	fewest = !most || *command->operands == '[' ? 0 : most == INT_MAX ? 1 : most;
	if (context->operand_count < fewest)
		return error_set(error, -EINVAL, "'%s' needs %s", command->name, command->operands);
	if (context->operand_count > most)
		return error_set(error, -EINVAL, "'%s' does not expect '%.60s'", command->name,
		                 context->operands[most]);
	if (command->choices && context->operand_count > 0 &&
	    choice_parse(context->operands[0], command->choices, &context->setting, error) < 0)
		return -EINVAL;
	return command->check ? command->check(context) : 0;
}

int arguments_parse(struct context *context, const struct command *const *commands, int count,
                    char **words)
{
	const struct key *unwanted = NULL; /* before the name of a command that lacks it */
	bool options_ended = false;
	int name_index;

	*context = (struct context){.commands = commands, .operands = words};
	options_init(&context->options);
	name_index = find_command(context, count, words);
	if (name_index < 0)
		return name_index;
	for (int i = 0, used; i < count; i += used) {
		used = 1;
		if (!options_ended && strcmp(words[i], "--") == 0) {
			options_ended = true;
			context->literal = context->operand_count == 0;
		} else if (!options_ended && argument_is_option(words[i])) {
			const struct key *key;
			struct typed_option option;

			used = read_option(context, i < name_index ? NULL : context->command,
			                   count - i, words + i, &option);
			if (used < 0)
				return used;
			key = command_find_option(context->command,
			                          &(struct suggestion){.typed = option.key->name});
			if (!key)
				unwanted = option.key;
			else if (set_option(context, key, option.value) < 0)
				return -EINVAL;
		} else if (i != name_index) {
			context->operands[context->operand_count++] = words[i];
		}
	}
	return given(context, OPT(HELP) | OPT(VERSION)) ? 0 : check_command(context, unwanted);
}
