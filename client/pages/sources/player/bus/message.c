#include "pages/sources/player/bus/message.h"

#include <math.h>
#include <string.h>

static json_t *read_basic(sd_bus_message *message, char type)
{
	union {
		const char *s;
		uint8_t y;
		int16_t n;
		uint16_t q;
		int32_t i;
		uint32_t u;
		int64_t x;
		uint64_t t;
		double d;
	} value;

	if (sd_bus_message_read_basic(message, type, &value) <= 0)
		return NULL;
	switch (type) {
	case 's':
	case 'o':
		return json_string(value.s);
	case 'y':
		return json_real(value.y);
	case 'n':
		return json_real(value.n);
	case 'q':
		return json_real(value.q);
	case 'b':
	case 'i':
		return json_real(value.i);
	case 'u':
		return json_real(value.u);
	case 'x':
		return json_real((double)value.x);
	case 't':
		return json_real((double)value.t);
	case 'd':
		return json_real(value.d) ?: json_null();
	default:
		return json_null();
	}
}

json_t *bus_read_json(sd_bus_message *message)
{
	const char *contents;
	json_t *whole, *item;
	char type;

	if (sd_bus_message_peek_type(message, &type, &contents) <= 0)
		return NULL;
	if (!contents)
		return read_basic(message, type);
	/* Some players send a whole picture as bytes. */
	if (type == 'a' && strcmp(contents, "y") == 0)
		return sd_bus_message_skip(message, "ay") > 0 ? json_null() : NULL;
	if (sd_bus_message_enter_container(message, type, contents) <= 0)
		return NULL;
	if (type == 'v') {
		whole = bus_read_json(message);
	} else {
		whole = type == 'a' && *contents == '{' ? json_object() : json_array();
		while ((item = bus_read_json(message))) {
			if (json_is_array(whole))
				json_array_append(whole, item);
			else
				json_object_set(whole, json_string_value(json_array_get(item, 0)),
				                json_array_get(item, 1));
			json_decref(item);
		}
	}
	if (sd_bus_message_exit_container(message) >= 0)
		return whole;
	json_decref(whole);
	return NULL;
}

double bus_number(const json_t *object, const char *key)
{
	const json_t *value = json_object_get(object, key);

	return json_is_number(value) ? json_number_value(value) : NAN;
}

const char *bus_text(const json_t *object, const char *key)
{
	return json_string_value(json_object_get(object, key)) ?: "";
}
