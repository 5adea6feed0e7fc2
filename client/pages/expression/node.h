#pragma once

/* The tree of what stands in a pair of braces. Operators are functions too. */

#include "common/error.h"
#include "pages/expression/lookup.h"

#define EXPRESSION_DEPTH_MAX 32     /* of parentheses and calls */
#define EXPRESSION_NODES_MAX 500    /* names, numbers, operators and calls */
#define EXPRESSION_ARGUMENTS_MAX 32 /* of one call */
#define EXPRESSION_STEPS_MAX 1000000

enum node_type {
	NODE_LITERAL,
	NODE_NAME,
	NODE_ITEM, /* a name that starts with item or index */
	NODE_CALL,
};

struct node {
	enum node_type type;
	const char *text;                /* the name, with its path */
	size_t offset;                   /* in its template's text */
	const struct function *function; /* of a call, unless it has a map or is unknown */
	const struct map *map;
	const char *state_name; /* what failed() or age() looks up */
	struct node *arguments, *next;
	int count;      /* of its arguments */
	bool uses_item; /* so it is worked out for each item of where() */
	bool explained; /* why its path leads nowhere has been logged */

	struct value value; /* a literal's, or else the result in the evaluation `stamp` */
	uint64_t stamp;
};

struct evaluation {
	const char *text; /* in the braces */
	const char *path; /* of their file, or NULL */
	int line;
	struct lookup lookup;
	struct arena *arena;
	uint64_t stamp;
	size_t steps;
	bool optional; /* a missing key is expected, as in default() */
};

/* How tightly an operator binds. */
enum level {
	LEVEL_CALL,
	LEVEL_OR,
	LEVEL_AND,
	LEVEL_NOT,
	LEVEL_COMPARISON,
	LEVEL_SUM,
	LEVEL_PRODUCT,
};

struct function {
	const char *name;
	int least, most; /* arguments */
	struct value (*call)(struct evaluation *evaluation, struct node *node,
	                     const struct value *arguments);
	enum level level;
	unsigned variant;   /* for a `call` that serves several */
	bool lazy;          /* it evaluates its arguments itself */
	bool takes_missing; /* otherwise a missing argument makes it missing */
	bool ticks;         /* it changes with every second */
};

extern const struct function functions[]; /* ends with a NULL name */

const struct function *function_find(const char *name);

/* `offset` is that of `text` in its template, and after a failure that of the fault. */
struct node *expression_parse(const char *text, size_t *offset, struct arena *arena,
                              struct error *error);

/* A name that is all of `text`, whatever its characters. NULL when out of memory. */
struct node *expression_name(const char *text, size_t offset, struct arena *arena);

/* `as_key`, which may be NULL, wins if it has a value. */
struct value evaluate_root(struct evaluation *evaluation, struct node *root,
                           const struct node *as_key);
struct value evaluate(struct evaluation *evaluation, struct node *node);

/* Counts steps, and returns false once there have been too many. */
bool evaluation_spend(struct evaluation *evaluation, size_t steps);

/* It is logged once for each `text` and `kind`. */
void evaluation_warn(const struct evaluation *evaluation, const char *text, const char *kind,
                     const char *message);

/* Logs once, and returns a missing value. */
PRINTF_LIKE(2, 3)
struct value evaluation_fail(const struct evaluation *evaluation, const char *format, ...);

/* The items of a list or an object, or the numbers in a text. Missing for all else. */
struct value evaluation_list(struct evaluation *evaluation, struct value value);
