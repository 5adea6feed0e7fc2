#pragma once

/* Numbers in values, with their units: 21.5, 1,906,400, 900G, 1h 30min, 7:00. */

#include "pages/expression/value.h"

#define UNCLEAR_COMMA                                                                              \
	"its comma may be a decimal mark or not; put 'decimal = point' or 'decimal = comma' in its [source]"

enum dimension {
	DIMENSION_SECONDS,
	DIMENSION_BYTES, /* also bytes a second */
	DIMENSION_CELSIUS,
	DIMENSION_PERCENT,
	DIMENSION_WATTS,
	DIMENSION_WATT_HOURS,
	DIMENSION_VOLTS,
	DIMENSION_AMPERES,
	DIMENSION_HERTZ,
	DIMENSION_NONE,
};

struct quantity {
	double number;        /* as written; NAN for a gap in a list */
	enum value_unit unit; /* of a built-in value */
	char suffix[16];      /* the unit as written */
	bool has_words;       /* after that, as in "5 min ago" */
	bool typed;           /* in the page file */
	int clock_fields;     /* 2 for 7:00 and 3 for 7:00:00, whose `number` is 25200 */
};

/* Both return -EINVAL if there is no number, and -EDOM for one such as 1,500, which needs
 * `decimal`. Words may follow the number, but no other digit. */
int quantity_scan(const char *text, enum decimal_mark decimal, struct quantity *quantity);
int quantity_of(const struct value *value, struct quantity *quantity);

/* Those of a list, or of text such as "3;40;12;". Returns how many, or an error as above. It sets
 * *doubtful for "20,5", which it reads as two. */
int quantity_list(const struct value *value, struct quantity list[VALUE_NUMBERS_MAX],
                  bool *doubtful);

/* In bytes, seconds, degrees Celsius and so on. NAN if its unit does not measure that. */
double quantity_in(const struct quantity *quantity, enum dimension dimension);

/* What both measure. `b` may be NULL. */
enum dimension quantity_shared(const struct quantity *a, const struct quantity *b);

/* The number to set beside `other`'s, or with NULL beside any. NAN if there is none. */
double quantity_beside(const struct quantity *quantity, const struct quantity *other);

/* For arithmetic: in the base unit; but Fahrenheit stays. */
struct value quantity_to_value(const struct quantity *quantity);

/* Of a unit that is written after the plain number; otherwise "". */
const char *unit_symbol(enum value_unit unit);

/* As a built-in value with that unit would hold it. */
double quantity_as_unit(const struct quantity *quantity, enum value_unit unit);

/* Whether `typed` has a unit that the built-in value cannot have. */
bool quantity_clashes(const struct quantity *typed, const struct quantity *builtin);
