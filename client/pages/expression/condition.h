#pragma once

/* "{mpd.state} = play and {cpu.temperature} > 70". */

#include "pages/expression/template.h"

/* A comparison is the outcomes for which it holds. */
enum {
	OUTCOME_LESS = 1 << 0,
	OUTCOME_LEVEL = 1 << 1, /* neither less nor greater */
	OUTCOME_GREATER = 1 << 2,
	OUTCOME_EQUAL = 1 << 3,
	OUTCOME_UNEQUAL = 1 << 4,
	OUTCOME_PRESENT = 1 << 5, /* the left side is not empty */
};

struct condition_term {
	struct template left, right;
	unsigned comparison;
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

void condition_visit_names(const struct condition *condition, const struct name_visitor *visitor);
bool condition_holds(const struct condition *condition, const struct lookup *lookup);
