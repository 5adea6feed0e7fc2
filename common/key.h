#pragma once

/* Typed keys: the settings of panel files and page files, and command-line options. A table is an
 * array of keys that ends with a NULL name. It describes one struct, here called the target. */

#include <errno.h>
#include <stdint.h>

#include "common/choice.h"
#include "common/ini.h"

struct key {
	const char *name;
	const struct key_type *type;
	size_t offset; /* of its field in the target */
	int64_t min, max;
	const struct choice *choices;
	const char *placeholder, *help; /* of an option, for --help */
	bool repeats;                   /* a file may give it more than once */
	unsigned flags;                 /* for the table's owner */
};

/* A value as it was written. */
struct key_input {
	const struct key *key;
	const char *text;
	int line, column; /* 0 on a command line */
};

struct key_type {
	/* The error quotes the value and says what is allowed; the caller names the key. */
	int (*read)(const struct key_input *input, void *field, struct error *error);
	enum ini_syntax syntax;
	void (*finish)(void *field); /* NULL if the field owns nothing */
};

/* The types that any table may use, each with its field. */
extern const struct key_type key_bool;    /* bool */
extern const struct key_type key_flag;    /* bool; an option that needs no value, so NULL is yes */
extern const struct key_type key_int;     /* int, from `min` to `max` */
extern const struct key_type key_choice;  /* int or enum, one of `choices` */
extern const struct key_type key_either;  /* bool, one of two `choices` */
extern const struct key_type key_color;   /* uint32_t */
extern const struct key_type key_percent; /* double, from 0 to 100 */
extern const struct key_type key_opacity; /* int, from 0 to 255 */
extern const struct key_type key_rate;    /* double; also written as a ratio, 30000/1001 */
/* uint64_t microseconds from `min` to `max`, or without a `max` from 100ms to 365d. A time may also
 * be "off", which is 0; a period may not. */
extern const struct key_type key_time, key_period;
extern const struct key_type key_milliseconds; /* int, rounded up; "off" is 0 */
/* char *, a copy, of at least `min` bytes and at most `max` if that is set. They differ in syntax:
 * INI_PLAIN, INI_EXACT and INI_COMMAND. A default must be allocated too. */
extern const struct key_type key_string, key_path, key_command;
extern const struct key_type key_argument; /* const char *; like key_string, but not a copy */

static inline void *key_field(const struct key *key, const void *target)
{
	return (char *)target + key->offset;
}

/* Whether `name->typed` names the key, in any letter case and in British spelling too. If not, the
 * key is offered as a suggestion. */
bool key_matches(const struct key *key, struct suggestion *name);

/* The key of a table that matches, or NULL. Search several tables with one `name`, and then give
 * it to error_suggest(). */
const struct key *key_find(const struct key *keys, struct suggestion *name);

/* `error` may not be NULL. */
int key_read(const struct key *key, const char *text, void *target, struct error *error);

/* For a value that has no key, such as an operand. */
int key_read_as(const struct key_type *type, int min, int max, const char *text, void *field,
                struct error *error);

/* For readers: words the error as "'TEXT' is not WANTED", and gives -EINVAL. */
#define key_refuse(input, error, wanted, ...)                                                      \
	error_set(error, -EINVAL, "'%.60s' is not " wanted, (input)->text, ##__VA_ARGS__)

/* Frees what the target's fields own. */
void keys_finish(const struct key *keys, void *target);

#define KEYS_MAX_GIVEN 128

/* The keys that a file has given for one target. Starts zeroed. */
struct given_keys {
	size_t count;
	struct {
		const struct key *key;
		int line;
	} items[KEYS_MAX_GIVEN];
};

/* 0 if the key was not given. */
int given_keys_line(const struct given_keys *given, const struct key *key);

/* Reads a file's entry into the target, and notes its line. Returns false after it has reported a
 * key that is repeated, has no value (which INI_TEXT allows) or has a bad one. */
bool key_read_entry(const struct key *key, const struct ini_entry *entry, void *target,
                    struct given_keys *given, struct report *report);
