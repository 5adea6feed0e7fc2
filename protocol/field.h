#pragma once

/* One field of a message, and the member of a struct that holds it. Writing, reading, checking and
 * tracing all follow lists of these, which end with NULL. */

#include <stddef.h>
#include <stdint.h>

enum field_type {
	FIELD_I32,
	FIELD_U32,
	FIELD_U64,
	FIELD_BITS,   /* a u32; in a request, `max` has the known bits */
	FIELD_STRING, /* a pointer, which reading points into the message */
	FIELD_CHARS,  /* a string in an array of `max` bytes */
	FIELD_BYTES,  /* a struct bytes */
};

struct field {
	const char *name;
	enum field_type type;
	size_t offset;
	int64_t min, max; /* of the value, or of the length */
};
