#include "oledctl/input/script.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "common/parse.h"
#include "oledctl/input/words.h"

#define OUTLINE (OPT(COLOR) | OPT(STROKE))
#define SHAPE (OUTLINE | OPT(FILL))
#define BOX (OPT(WIDTH) | OPT(HEIGHT))
#define MAX_ANGLE 3600

static const struct verb {
	const char *name;
	const char *usage;
	/* A letter a number: c for a coordinate, s for a size, a for an angle. */
	const char *numbers;
	uint64_t options;
	bool has_text;
	const char *alias;
} verbs[SCRIPT_VERB_COUNT] = {
	[SCRIPT_PIXEL] = {"pixel", "X Y", "cc", OPT(COLOR)},
	[SCRIPT_LINE] = {"line", "X0 Y0 X1 Y1", "cccc", OUTLINE},
	[SCRIPT_RECT] = {"rect", "X Y WIDTH HEIGHT", "ccss", SHAPE | OPT(RADIUS),
                         .alias = "rectangle"},
	[SCRIPT_CIRCLE] = {"circle", "X Y RADIUS", "ccs", SHAPE},
	[SCRIPT_ARC] = {"arc", "X Y RADIUS START END", "ccsaa", SHAPE},
	[SCRIPT_POLYGON] = {"polygon", "X Y for each of 3 or more corners", "cccccc", SHAPE},
	[SCRIPT_POLYLINE] = {"polyline", "X Y for each of 2 or more points", "cccc", OUTLINE},
	[SCRIPT_TEXT] = {"text", "X Y TEXT", "cc", TEXT_OPTIONS | BOX, true},
	[SCRIPT_IMAGE] = {"image", "X Y FILE", "cc", OPT(FIT) | OPT(DITHER) | BOX, true},
	[SCRIPT_CLEAR] = {"clear", "X Y WIDTH HEIGHT, or no numbers", "ccss", OPT(COLOR)},
	[SCRIPT_COMMIT] = {"commit", "nothing", ""},
	[SCRIPT_SLEEP] = {"sleep", "TIME", "", 0, true},
};

static int find_verb(const char *name, struct script_step *step, struct error *error)
{
	struct suggestion suggestion = {.typed = name};

	for (step->verb = 0; step->verb < SCRIPT_VERB_COUNT; step->verb++) {
		const struct verb *verb = &verbs[step->verb];

		if (parse_same_word(name, verb->name) ||
		    (verb->alias && parse_same_word(name, verb->alias)))
			return 0;
		suggestion_offer(&suggestion, verb->name);
	}
	error_format(error, "unknown command '%.60s'", name);
	error_suggest(error, "", &suggestion);
	return -EINVAL;
}

static int wrong_operands(const struct verb *verb, struct error *error)
{
	return error_set(error, -EINVAL, "'%s' takes %s", verb->name, verb->usage);
}

static bool has_points(const struct script_step *step)
{
	return step->verb == SCRIPT_POLYGON || step->verb == SCRIPT_POLYLINE;
}

static int add_number(struct script_step *step, const char *text, struct error *error)
{
	const struct verb *verb = &verbs[step->verb];
	int kind, max;

	if (has_points(step) && step->count == SCRIPT_MAX_NUMBERS)
		return error_set(error, -EINVAL, "a %s has at most %d points", verb->name,
		                 OLED_MAX_POINTS);
	kind = has_points(step) ? 'c' : verb->numbers[step->count];
	if (!kind)
		return wrong_operands(verb, error);
	max = kind == 'a' ? MAX_ANGLE : OLED_MAX_COORDINATE;
	return key_read_as(&key_int, kind == 's' ? 0 : -max, max, text,
	                   &step->numbers[step->count++], error);
}

/* The last two of a rectangle's numbers may be written WxH, as for --rect. */
static int add_numbers(struct script_step *step, char *text, struct error *error)
{
	char *cross = strpbrk(text, "xX");

	if (!cross || cross == text || *text == '0' || step->count != 2 ||
	    strcmp(verbs[step->verb].numbers, "ccss") != 0)
		return add_number(step, text, error);
	*cross = '\0';
	return add_number(step, text, error) < 0 ? -EINVAL : add_number(step, cross + 1, error);
}

static int set_option(struct script_step *step, int id, const char *value, struct error *error)
{
	const struct key *key = &shared_options[id];

	if (option_in(step->options.given, id) && key->placeholder)
		return error_set(error, -EINVAL, "%s is given twice", key->name);
	if (key->placeholder && !value)
		return error_set(error, -EINVAL, "%s needs a value: %s=%s", key->name, key->name,
		                 key->placeholder);
	if (options_set(&step->options, id, value, error) < 0)
		return error_set(error, -EINVAL, "%s: %s", key->name, error->message);
	return 0;
}

/* NAME=VALUE, a flag or a colour. */
static int add_option(struct script_step *step, const struct word *word, struct error *error)
{
	const struct verb *verb = &verbs[step->verb];
	struct suggestion suggestion = {.typed = word->text};
	int id = option_find(verb->options, &suggestion);
	uint32_t color;

	if (id >= 0)
		return set_option(step, id, word->value, error);
	if (!word->value && verb->options & OPT(COLOR)) {
		if (color_parse(word->text, &color, error) == 0)
			return set_option(step, OPT_COLOR, word->text, error);
		for (const struct color_name *name = color_names; name->name; name++)
			suggestion_offer(&suggestion, name->name);
	}
	error_format(error, "'%s' has no option '%.60s'", verb->name, word->text);
	error_suggest(error, "", &suggestion);
	if (!suggestion.best && verb->has_text)
		error_format(error, "%s; if that is part of the text, put it all in quotes",
		             error->message);
	return -EINVAL;
}

static int read_operands(struct words *words, struct script_step *step, struct error *error)
{
	const struct verb *verb = &verbs[step->verb];
	int needed = (int)strlen(verb->numbers), r;
	struct word word;

	for (;;) {
		bool text_next = verb->has_text && !step->text && step->count == needed;

		if (text_next && (step->text = words_next_unquoted_text(words)))
			continue;
		r = words_next(words, &word, error);
		if (r <= 0)
			return r;
		if (text_next && !word.value)
			step->text = word.text;
		else if (!word.value && (isdigit((unsigned char)*word.text) || *word.text == '-' ||
		                         *word.text == '+'))
			r = add_numbers(step, word.text, error);
		else if (!word.value && verb->has_text && !step->text)
			r = wrong_operands(verb, error);
		else
			r = add_option(step, &word, error);
		if (r < 0)
			return r;
	}
}

static int check_operands(struct script_step *step, struct error *error)
{
	const struct verb *verb = &verbs[step->verb];
	int needed = (int)strlen(verb->numbers);

	if (step->verb == SCRIPT_CLEAR && step->count == 0)
		return 0;
	if (step->count < needed || (has_points(step) && step->count % 2) ||
	    (verb->has_text && !step->text))
		return wrong_operands(verb, error);
	if (step->verb == SCRIPT_SLEEP)
		return key_read_as(&key_milliseconds, 0, 0, step->text,
		                   &step->numbers[step->count++], error);
	return 0;
}

/* Returns 0 for a line with no command. */
static int parse_line(char *line, const struct options *defaults, struct script_step *step,
                      struct error *error)
{
	struct words words;
	struct word word;
	int r;

	words_init(&words, line);
	r = words_next(&words, &word, error);
	if (r <= 0)
		return r;
	step->count = 0;
	step->text = NULL;
	step->options = *defaults;
	step->options.given &= OPT(NO_ANTIALIAS);
	if (find_verb(word.text, step, error) < 0)
		return -EINVAL;
	if (word.value)
		return wrong_operands(&verbs[step->verb], error);
	return read_operands(&words, step, error) < 0 || check_operands(step, error) < 0 ? -EINVAL
	                                                                                 : 1;
}

int script_next(struct line_reader *reader, const struct options *defaults,
                struct script_step *step, struct error *error)
{
	for (;;) {
		struct error cause;
		char *line;
		int r = line_reader_next(reader, &line, &cause);

		if (r == -E2BIG && strspn(line + strspn(line, " \t"), "#;"))
			continue;
		if (r <= 0)
			return r < 0 ? error_set(error, r, "%s", cause.message) : 0;
		r = parse_line(line, defaults, step, error);
		if (r != 0)
			return r;
	}
}
