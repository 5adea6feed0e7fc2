#pragma once

#include <limits.h>

#include "options.h"

#define EXIT_USAGE 2
#define ANY_NUMBER INT_MAX

/* One run of the program. */
struct context {
	const struct command *command; /* NULL only beside --help or --version */
	struct options options;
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
	const char *operands; /* as in help */
	int min_operands, max_operands;
	uint64_t options;
	const char *summary;
	const char *details;
	const char *example;
	const struct choice *choices; /* of the first operand, which goes to `setting` */
	/* Both return a negative errno. `check` runs before connecting, and finds bad usage. */
	int (*check)(struct context *context);
	int (*run)(struct context *context);
	bool offline; /* connects by itself, if at all */
};

/* Ends with NULL. */
extern const struct command *const commands[];

extern const struct command command_text, command_notify, command_image, command_bar, command_draw,
	command_stream, command_tail, command_test_card, command_clear, command_layer,
	command_contrast, command_invert, command_power, command_command, command_list,
	command_status, command_layers, command_fonts, command_models, command_screenshot,
	command_watch, command_font_rom, command_doctor, command_help;

/* NULL, with an error, if there is none of that name. */
const struct command *command_find(const char *name, struct error *error);

/* Whether any of the options in `set` was given. */
static inline bool given(const struct context *context, uint64_t set)
{
	return context->options.given & set;
}

/* The cause of the command's failure. */
const char *context_error(const struct context *context);

/* Sets the error and returns -ENOMEM. */
int context_out_of_memory(struct context *context);

/* An inert line on standard error. */
PRINTF_LIKE(1, 2) void complain(const char *format, ...);
