#include "oledctl/cli/help.h"

#include <errno.h>
#include <stdio.h>

#define HELP_COLUMN 22

static void pad_to_help(int printed)
{
	printf("%*s", MAX(HELP_COLUMN - printed, 2), "");
}

static void print_option(const struct key *key)
{
	const char *separator = ": ";

	pad_to_help(printf("  --%s %s", key->name, key->placeholder ? key->placeholder : ""));
	fputs(key->help, stdout);
	for (const struct choice *choice = key->choices; choice && choice->name; choice++) {
		if (choice->alias)
			continue;
		printf("%s%s", separator, choice->name);
		separator = ", ";
	}
	putchar('\n');
}

static void print_options(const char *title, uint64_t set, const struct key *own)
{
	if (set || own)
		printf("\n%s:\n", title);
	for (int id = 0; id < OPT_COUNT; id++)
		if (option_in(set, id))
			print_option(&shared_options[id]);
	for (; own && own->name; own++)
		print_option(own);
}

static void print_overview(const struct command *const *commands)
{
	puts("Usage: oledctl [--socket PATH] [--panel NAME] COMMAND [OPTION]...\n\n"
	     "Draws on the panels that oledd serves, and controls them.\n\n"
	     "Commands:");
	for (const struct command *const *each = commands; *each; each++) {
		const struct command *command = *each;

		pad_to_help(printf("  %s %s", command->name, command->operands ?: ""));
		puts(command->summary);
	}
	print_options("Options", GLOBAL_OPTIONS, NULL);
	puts("\n'oledctl COMMAND --help' describes a command; 'man oledctl' has the rest.\n"
	     "The exit status is 0, 1 for a failure, or 2 for bad usage.");
}

void help_print(const struct context *context, const struct command *command)
{
	if (!command) {
		print_overview(context->commands);
		return;
	}
	printf("Usage: oledctl %s [OPTION]...%s%s\n\n%s.\n", command->name,
	       command->operands ? " " : "", command->operands ?: "", command->summary);
	if (command->details)
		printf("\n%s\n", command->details);
	print_options("Options", command->options & ~LAYER_OPTIONS, command->own_options);
	print_options("Layer options", command->options & LAYER_OPTIONS, NULL);
	print_options("General options", GLOBAL_OPTIONS, NULL);
	if (command->example)
		printf("\nExample:\n  %s\n", command->example);
}

static int check_help(struct context *context)
{
	return context->operand_count && !command_find(context, context->operands[0]) ? -EINVAL : 0;
}

static int run_help(struct context *context)
{
	help_print(context,
	           context->operand_count ? command_find(context, context->operands[0]) : NULL);
	return 0;
}

const struct command command_help = {
	.name = "help",
	.operands = "[COMMAND]",
	.summary = "Describe a command",
	.check = check_help,
	.run = run_help,
	.connects_itself = true,
};
