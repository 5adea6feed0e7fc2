#pragma once

/* "{mpd.state} = play and {cpu.temperature} > 70". */

#include "pages/expression/compare.h"
#include "pages/expression/template.h"

struct condition_term {
	struct template left, right;
	unsigned comparison; /* 0 tests the left side alone; "yes" and "no" have neither side */
	bool negated;
	bool after_or; /* "and" binds more tightly */
};

/* With no terms it holds. */
struct condition {
	struct condition_term *terms;
	size_t count;
	int line, column; /* the caller sets the column before parsing */
};

/* After a failure too, the condition is for condition_finish(). */
int condition_parse(struct condition *condition, const char *text, int line, struct error *error);
void condition_finish(struct condition *condition);

void condition_visit_names(const struct condition *condition, const struct name_visitor *visitor);
uint64_t condition_hash(const struct condition *condition, const struct lookup *lookup,
                        uint64_t hash);
bool condition_holds(const struct condition *condition, const struct lookup *lookup);
