#pragma once

/* Text with names in braces: "Up {host.uptime}", "{room.temp:.1f} °C". */

#include "common/error.h"
#include "pages/expression/value.h"

#define TEMPLATE_TEXT_SIZE (VALUE_TEXT_MAX + 1) /* a longer result is cut */

struct template_part {
	char *text;   /* the literal text, or the name */
	char *format; /* what follows the colon, or NULL */
	bool is_name;
};

struct template
{
	struct template_part *parts;
	size_t count;
	int line;       /* in its file; 0 if the key was left out */
	bool quoted;    /* as a side of a condition */
	bool is_number; /* it stands where a number is expected */
};

/* Where names get their values. */
struct lookup {
	struct value (*get)(void *data, const char *name);
	void *data;
	/* Optional: hears why a name's value cannot be used, each time. */
	void (*warn)(void *data, const char *name, const char *message);
};

struct name_visitor {
	void (*visit)(void *data, const char *name, const char *format, int line);
	void *data;
};

/* The } that closes the braces at `text`, or else the next { or the end. */
const char *template_braces_end(const char *text);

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

/* NULL if it has none. */
const char *template_first_name(const struct template *template);

/* Tells the lookup that `name`, which may be NULL, has a number such as 1,500. */
void lookup_warn_unclear(const struct lookup *lookup, const char *name);
