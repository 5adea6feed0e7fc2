#pragma once

/* Text with names in braces: "Up {host.uptime}", "{room.temp:.1f} °C". */

#include "common/error.h"
#include "pages/expression/value.h"

#define TEMPLATE_TEXT_SIZE (VALUE_TEXT_MAX + 1) /* a longer result is cut */
#define MISSING_TEXT "\u2013"

struct template_part {
	char *text;   /* the literal text, or the name */
	char *format; /* what follows the colon, or NULL */
	bool is_name;
};

struct template
{
	struct template_part *parts;
	size_t count;
	int line; /* in its file; 0 if the key was left out */
};

/* Where names get their values. */
struct lookup {
	struct value (*get)(void *data, const char *name);
	void *data;
};

struct name_visitor {
	void (*visit)(void *data, const char *name, const char *format, int line);
	void *data;
};

/* After a failure too, the template is for template_finish(). */
int template_parse(struct template *template, const char *text, struct error *error);
void template_finish(struct template *template);

bool template_equal(const struct template *a, const struct template *b);
void template_visit_names(const struct template *template, const struct name_visitor *visitor);

/* Its text if that is one piece with no name, or else NULL. */
const char *template_literal(const struct template *template);

/* For people: figures have their units, and a missing value is a dash. */
void template_write(const struct template *template, const struct lookup *lookup,
                    char text[TEMPLATE_TEXT_SIZE]);

/* The value itself if the template is one name with no format, or else what it writes, in `text`.
 * Missing if any name is. */
struct value template_value(const struct template *template, const struct lookup *lookup,
                            char text[TEMPLATE_TEXT_SIZE]);

/* NAN if it gives none. */
double template_number(const struct template *template, const struct lookup *lookup);

/* Those of a list, or those that it lists itself: "{cpu.percent} {memory.percent}". */
size_t template_numbers(const struct template *template, const struct lookup *lookup,
                        double numbers[VALUE_NUMBERS_MAX]);
