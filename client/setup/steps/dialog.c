#include "setup/steps/dialog.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/ini.h"
#include "common/parse.h"
#include "common/utf8.h"
#include "setup/host/host.h"

#define LINE_WIDTH 79

/* The last space that fits the line, or else the first; but none within a 'quoted command'. */
static char *find_break(char *text)
{
	char *found = NULL;
	bool quoted = false;

	for (char *c = text; *c && (!found || c <= text + LINE_WIDTH); c++) {
		if (*c == '\'')
			quoted = !quoted && (c == text || c[-1] == ' ');
		else if (*c == ' ' && !quoted)
			found = c;
	}
	return found;
}

void say(const char *format, ...)
{
	char line[MAX_MESSAGE], *rest = line;
	va_list arguments;

	va_start(arguments, format);
	host_format_line(line, format, arguments);
	va_end(arguments);
	while (strlen(rest) > LINE_WIDTH) {
		char *space = find_break(rest);

		if (!space)
			break;
		printf("%.*s\n", (int)(space - rest), rest);
		rest = space + 1;
	}
	puts(rest);
	fflush(stdout);
}

void say_command(const char *format, ...)
{
	char line[MAX_MESSAGE];
	va_list arguments;

	va_start(arguments, format);
	host_format_line(line, format, arguments);
	va_end(arguments);
	printf("\n    %s\n\n", line);
}

static int read_answer(struct setup *setup, char answer[ANSWER_SIZE])
{
	char raw[ANSWER_SIZE];
	size_t length = 0;
	int c;

	fflush(stdout);
	while ((c = getchar()) != EOF && c != '\n')
		if (length < sizeof(raw) - 1)
			raw[length++] = (char)(c == '\r' || c == '\t' ? ' ' : c);
	raw[length] = '\0';
	if (c == EOF || !isatty(STDIN_FILENO))
		putchar('\n');
	if (c == EOF && length == 0)
		return error_set(setup->error, -ECANCELED,
		                 "the input ended with no answer; without a terminal, give --yes "
		                 "with --board, or with --model and --bus");
	utf8_copy_inert(answer, ANSWER_SIZE, ini_trim(raw));
	return 0;
}

int wait_for_enter(struct setup *setup, const char *request)
{
	printf("%s ", request);
	return read_answer(setup, (char[ANSWER_SIZE]){0});
}

int ask_yes_no(struct setup *setup, const char *question, bool usual)
{
	char answer[ANSWER_SIZE];
	bool yes;

	while (!setup->yes) {
		printf("%s [%s] ", question, usual ? "Y/n" : "y/N");
		if (read_answer(setup, answer) < 0)
			return -ECANCELED;
		if (!*answer)
			break;
		if (parse_same_word(answer, "y") || parse_same_word(answer, "n"))
			return parse_same_word(answer, "y");
		if (parse_bool(answer, &yes) == 0)
			return yes;
		say("Please answer y or n.");
	}
	return usual;
}

static void print_choices(const char *question, const struct answer *choices, int count)
{
	int width = 0;

	for (int i = 0; i < count; i++)
		width = MAX(width, (int)strlen(choices[i].name));
	putchar('\n');
	say("%s", question);
	for (int i = 0; i < count; i++)
		say("%3d  %-*s  %s", i + 1, width, choices[i].name, choices[i].about);
}

int ask_choice(struct setup *setup, const char *question, const struct answer *choices, int count,
               int usual)
{
	char answer[ANSWER_SIZE];
	int number;

	if (setup->yes)
		return usual >= 0 ? usual
		                  : error_set(setup->error, -EINVAL,
		                              "--yes needs --board, or --model and --bus; see "
		                              "'oledctl boards' and 'oledctl models'");
	print_choices(question, choices, count);
	for (;;) {
		if (usual >= 0)
			printf("Number [%d]: ", usual + 1);
		else
			fputs("Number: ", stdout);
		if (read_answer(setup, answer) < 0)
			return -ECANCELED;
		if (!*answer && usual >= 0)
			return usual;
		if (parse_int(answer, 1, count, &number) == 0)
			return number - 1;
		for (int i = 0; i < count; i++)
			if (parse_same_word(answer, choices[i].name))
				return i;
		say("Please give a number from 1 to %d. Ctrl-C stops.", count);
	}
}

int ask_text(struct setup *setup, const char *question, const char *usual, char answer[ANSWER_SIZE])
{
	*answer = '\0';
	if (!setup->yes) {
		printf("%s [%s]: ", question, usual);
		if (read_answer(setup, answer) < 0)
			return -ECANCELED;
	}
	if (!*answer)
		snprintf(answer, ANSWER_SIZE, "%s", usual);
	return 0;
}

int setup_offer_edit(struct setup *setup, const char *path, const struct text_file *edited,
                     const char *lines)
{
	int r;

	putchar('\n');
	say("%s needs this for the panel:", path);
	printf("\n%s\n", lines);
	r = ask_yes_no(setup, "Change the file?", true);
	if (r == 0)
		say("Left unchanged.");
	if (r <= 0)
		return r;
	r = text_file_back_up(path, setup->error);
	if (r == 0)
		r = text_file_write(edited, path, setup->error);
	if (r < 0)
		return r;
	say("Changed %s.", path);
	return 1;
}
