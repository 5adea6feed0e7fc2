#pragma once

/* "{mpd.state} = play and {cpu.temperature} > 70". */

#include "pages/expression/template.h"

enum comparison {
	COMPARE_NOT_EMPTY,
	COMPARE_EQUAL,
	COMPARE_UNEQUAL,
	COMPARE_LESS,
	COMPARE_GREATER,
	COMPARE_AT_MOST,
	COMPARE_AT_LEAST,
	COMPARE_ALWAYS, /* "yes" */
	COMPARE_NEVER,  /* "no" */
};

struct condition_term {
	struct template left, right;
	enum comparison comparison;
	bool after_or; /* "and" binds more tightly */
};

/* With no terms it holds. */
struct condition {
	struct condition_term *terms;
	size_t count;
};

/* After a failure too, the condition is for condition_finish(). */
int condition_parse(struct condition *condition, const char *text, int line, struct error *error);
void condition_finish(struct condition *condition);

bool condition_holds(const struct condition *condition, const struct lookup *lookup);
