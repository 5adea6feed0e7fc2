#pragma once

#include "oledctl/cli/options.h"

#define MAX_OWN_OPTIONS 16
#define MAX_MESSAGE (2 * ERROR_MESSAGE_SIZE)

/* One run of the program. */
struct context {
	const struct command *const *commands; /* the program's, ending with NULL */
	const struct command *command;         /* NULL only beside --help or --version */
	struct options options;
	struct option_value own[MAX_OWN_OPTIONS]; /* indexed as the command's `own_options` */
	char **operands;
	int operand_count;
	bool literal; /* the operands follow "--" */

	/* What the command's `check` made of its operands. */
	int setting;
	double percent;
	uint8_t bytes[OLED_MAX_COMMAND];
	size_t byte_count;

	struct oled *oled;
	/* A failure that leaves this empty is the library's, and oled_error() has the cause. */
	struct error error;
};

struct command {
	const char *name;
	/* As in help, or NULL. It also gives their number: "A B", "[A B]" or "A...". */
	const char *operands;
	uint64_t options; /* the shared options that it takes */
	/* Those that only it takes, ending with a NULL name; or NULL. */
	const struct key *own_options;
	const char *summary;
	const char *details;
	const char *example;
	const struct choice *choices; /* of the first operand, which goes to `setting` */
	/* Both return a negative errno. `check` runs before connecting, and finds bad usage. */
	int (*check)(struct context *context);
	int (*run)(struct context *context);
	bool connects_itself; /* or needs no daemon */
};

/* NULL, with the context's error set, if there is none of that name. */
const struct command *command_find(struct context *context, const char *name);

int command_max_operands(const struct command *command);

/* The command's options, the general ones included: shared, then its own. Start with NULL;
 * NULL is also the end. With no command there are only the general options. */
const struct key *command_next_option(const struct command *command, const struct key *previous);

/* The option that `name->typed` names, or NULL with the likely one in `name`. */
const struct key *command_find_option(const struct command *command, struct suggestion *name);

/* The same, for the first command that has the option. */
const struct key *commands_find_option(const struct context *context, struct suggestion *name);

/* Whether any of the options in `set` was given. */
static inline bool given(const struct context *context, uint64_t set)
{
	return context->options.given & set;
}

/* Whether there is one operand, a "-" that does not follow "--". */
bool operands_are_standard_input(const struct context *context);

/* The cause of the command's failure. */
const char *context_error(const struct context *context);

/* Sets the error and returns -ENOMEM. */
int context_out_of_memory(struct context *context);

/* Fails if any of standard output could not be written. */
int context_flush_output(struct context *context);

/* A line on standard error, with control characters replaced. */
PRINTF_LIKE(1, 2) void print_diagnostic(const char *format, ...);
