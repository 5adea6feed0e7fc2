#pragma once

/* Questions on standard output, and answers from standard input. With --yes nothing is printed or
 * read, and the default is the answer. The end of the input gives -ECANCELED. */

#include "setup/steps/steps.h"

#define ANSWER_SIZE 96
#define MAX_CHOICES 64

struct answer {
	const char *name; /* may be typed in place of the number */
	const char *about;
};

/* One line, with control characters replaced, broken at spaces to fit 80 columns. */
PRINTF_LIKE(1, 2) void say(const char *format, ...);

/* On a line of its own, however long, so that it can be copied. */
PRINTF_LIKE(1, 2) void say_command(const char *format, ...);

/* Not for use with --yes. */
int wait_for_enter(struct setup *setup, const char *request);

/* Returns 1 for yes and 0 for no. */
int ask_yes_no(struct setup *setup, const char *question, bool usual);

/* Returns the index of the choice. `usual` is the default, or -1 for none. */
int ask_choice(struct setup *setup, const char *question, const struct answer *choices, int count,
               int usual);

int ask_text(struct setup *setup, const char *question, const char *usual,
             char answer[ANSWER_SIZE]);

/* Shows the lines and asks; then backs the file up and writes `edited`. Returns 1 if it did. */
int setup_offer_edit(struct setup *setup, const char *path, const struct text_file *edited,
                     const char *lines);
