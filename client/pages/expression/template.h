#pragma once

/* Text with expressions in braces: "Up {host.uptime}", "{room.temp + 1:.1f} °C". */

#include "common/key.h"
#include "pages/expression/lookup.h"

#define TEMPLATE_TEXT_SIZE (VALUE_TEXT_MAX + 1) /* a longer result is cut */

struct template_part {
	char *text;          /* the literal text, or what stands in the braces */
	char *format;        /* what follows the colon, or NULL */
	struct node *node;   /* NULL for literal text */
	struct node *as_key; /* the same letters as one name, which wins if a source has it */
	const char *fault;   /* why they are no expression, for template_link() to judge */
	size_t fault_offset;
	char *path; /* of its file, once linked */
};

struct template
{
	const char *text; /* as written */
	struct template_part *parts;
	size_t count;
	int line;          /* in its file; 0 if the key was left out */
	int column;        /* at which `text` starts */
	bool quoted;       /* as a side of a condition */
	bool is_number;    /* it stands where a number is expected */
	bool is_side;      /* of a condition */
	bool is_test;      /* and its only side */
	bool expects_gaps; /* a key that a source lacks is no fault, unless it looks misspelt */
	struct arena arena;
};

struct name_visitor {
	void (*visit)(void *data, const char *name, const char *format, int line);
	void *data;
};

/* The } that closes the braces at `text`, or else the next { or the end. */
const char *template_braces_end(const char *text);

/* After a failure too, the template is for template_finish(). Most mistakes in braces are reported
 * by template_link(). */
int template_parse(struct template *template, const char *text, struct error *error);
void template_finish(struct template *template);

/* The same two for a key_type. */
int template_read_key(const struct key_input *input, void *field, struct error *error);
void template_finish_key(void *field);

bool template_equal(const struct template *a, const struct template *b);

/* All the names that it reads but item and index, with "time" for what changes by itself. */
void template_visit_names(const struct template *template, const struct name_visitor *visitor);

/* Adds all the values that it reads to `hash`, and evaluates nothing. */
uint64_t template_hash(const struct template *template, const struct lookup *lookup, uint64_t hash);

/* Its text if that is one piece with no braces, or else NULL. */
const char *template_literal(const struct template *template);

/* For people: figures have their units, and a missing value is a dash. */
void template_write(const struct template *template, const struct lookup *lookup,
                    char text[TEMPLATE_TEXT_SIZE]);

/* The value itself if the template is one pair of braces with no format, or else what it writes.
 * Missing if any part is. What is worked out goes in `arena`. */
struct value template_evaluate(const struct template *template, const struct lookup *lookup,
                               struct arena *arena);

/* The same with `text` for an arena, so a list that is worked out becomes text. */
struct value template_value(const struct template *template, const struct lookup *lookup,
                            char text[TEMPLATE_TEXT_SIZE]);

/* Its items, for a repeat. It has none if it is missing, no list, or too long. */
struct value template_list(const struct template *template, const struct lookup *lookup,
                           struct arena *arena);

/* Tells the lookup why its value cannot be used, with the file and the line. */
PRINTF_LIKE(3, 4)
void template_warn(const struct template *template, const struct lookup *lookup, const char *format,
                   ...);

/* The value of one pair of braces, before its format. */
struct value template_part_value(const struct template *template, const struct template_part *part,
                                 const struct lookup *lookup, struct arena *arena);
