#pragma once

/* A value, which may be a tree of lists and objects. It is passed by copy and owns nothing: what it
 * points to belongs to the source that gave it, or to an arena. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "pages/expression/arena.h"

#define VALUE_TEXT_MAX 4096u   /* bytes of a text that are kept */
#define VALUE_LIST_MAX 10000u  /* items of a list that is repeated or given to a function */
#define VALUE_NUMBERS_MAX 256u /* numbers of a list that are shown */

enum value_type {
	VALUE_MISSING, /* no answer yet, a failure, or something that this machine lacks */
	VALUE_TEXT,
	VALUE_NUMBER,
	VALUE_BOOLEAN, /* `number` is 0 or 1 */
	VALUE_TIME,    /* `number` is the seconds since 1970 */
	VALUE_LIST,
	VALUE_OBJECT,
	VALUE_DATA, /* the contents of an image file */
};

enum value_unit {
	UNIT_NONE,
	UNIT_PERCENT,
	UNIT_BYTES,
	UNIT_BYTES_PER_SECOND,
	UNIT_SECONDS,      /* a place in a song, or its length */
	UNIT_LONG_SECONDS, /* the uptime */
	UNIT_CELSIUS,
	UNIT_LOAD,
	UNIT_PLAIN_SECONDS, /* shown as a number */
	/* Of sums of a source's numbers. */
	UNIT_FAHRENHEIT,
	UNIT_WATTS,
	UNIT_WATT_HOURS,
	UNIT_VOLTS,
	UNIT_AMPERES,
	UNIT_HERTZ,
};

/* How the numbers in a text are written. */
enum decimal_mark {
	DECIMAL_UNKNOWN,
	DECIMAL_POINT,
	DECIMAL_COMMA,
	DECIMAL_TYPED, /* in a page file, where 1,500 is 1.5 */
};

struct value {
	enum value_type type;
	enum value_unit unit;
	const char *key; /* of an item of an object */
	/* UTF-8 with no control but LF. A number has it if it is to be shown as it was written. */
	const char *text;
	union {
		double number;   /* finite */
		uint64_t serial; /* differs when the data does */
	};
	union {
		const struct value *items;
		const void *data;
		const char *original; /* of JSON's text, before it was cleaned and cut */
	};
	size_t size; /* items, or bytes of data */
	enum decimal_mark decimal;
	bool quoted;    /* text that stood in quotes, in JSON or in a condition */
	bool divided;   /* so it is shown to 6 digits, as its fraction may never end */
	bool from_json; /* so a number is one for --values, however it is written */
};

/* Missing if `number` is not finite. */
struct value value_from_number(double number, enum value_unit unit);

struct value value_from_bool(bool holds);

/* Text that is clean already, and is not copied. Missing if it is empty. */
struct value value_from_clean_text(const char *text);

/* A clean copy of the text, which is a number if it spells one. */
struct value value_from_text(const char *text, enum decimal_mark decimal, struct arena *arena);

static inline bool value_has_items(const struct value *value)
{
	return value->type == VALUE_LIST || value->type == VALUE_OBJECT;
}

/* A copy of it and all its items. Data, which may be large, becomes missing. */
struct value value_copy(const struct value *value, struct arena *arena);

/* The seconds since 1970 of a time, of text in ISO 8601, or of a number with no unit. */
bool value_to_time(const struct value *value, double *seconds);

/* Adds it and all its items to `hash`. */
uint64_t value_hash(uint64_t hash, const struct value *value);
bool value_is_number_list(const struct value *value);
