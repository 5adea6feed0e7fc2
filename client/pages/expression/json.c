#include "pages/expression/json.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "pages/expression/text.h"

#define NUMBER_SIZE 32
#define LISTED_NAME_SIZE 256

static struct value convert(json_t *node, struct arena *arena);

static struct value convert_items(json_t *node, struct arena *arena)
{
	size_t count = json_array_size(node) + json_object_size(node);
	struct value *items = arena_alloc(arena, count * sizeof(*items));
	void *at = json_object_iter(node);

	if (!items)
		return (struct value){VALUE_MISSING};
	for (size_t i = 0; i < count; i++, at = json_object_iter_next(node, at)) {
		items[i] =
			convert(at ? json_object_iter_value(at) : json_array_get(node, i), arena);
		items[i].key = at ? arena_copy(arena, json_object_iter_key(at)) : NULL;
		if (at && !items[i].key)
			return (struct value){VALUE_MISSING};
	}
	return (struct value){json_is_array(node) ? VALUE_LIST : VALUE_OBJECT, .items = items,
	                      .size = count};
}

static struct value convert(json_t *node, struct arena *arena)
{
	const char *text = json_string_value(node);
	struct value value = {VALUE_MISSING};
	char digits[NUMBER_SIZE];

	if (text) {
		value = value_from_text(text, arena);
		if (value.text && strcmp(text, value.text) != 0)
			value.original = arena_copy(arena, text);
		value.type = value.text ? VALUE_TEXT : VALUE_MISSING;
	} else if (json_is_number(node)) {
		value = value_from_number(json_number_value(node), UNIT_NONE);
		snprintf(digits, sizeof(digits), "%.15g", value.number);
		value.text = arena_copy(arena, digits);
	} else if (json_is_boolean(node)) {
		value = (struct value){VALUE_BOOLEAN, .text = json_is_true(node) ? "true" : "false",
		                       .number = json_is_true(node)};
	} else if (!json_is_null(node)) {
		value = convert_items(node, arena);
	}
	return value;
}

int value_from_json(const char *text, struct arena *arena, struct value *value, struct error *error)
{
	json_error_t fault;
	json_t *root = json_loads(text, JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL,
	                          &fault);

	if (!root)
		return error_set(error, -EINVAL, "not JSON, at line %d: %s", fault.line,
		                 fault.text);
	*value = convert(root, arena);
	json_decref(root);
	return 0;
}

static json_t *number_to_json(const struct value *value)
{
	double number = value->number;
	char plain[NUMBER_SIZE];

	/* "007" and "1.10" would lose something as numbers. */
	snprintf(plain, sizeof(plain), "%.15g", number);
	if (value->text && strcmp(value->text, plain) != 0)
		return json_string(value->text);
	if (fabs(number) < 1e15 && number == (double)(json_int_t)number)
		return json_integer((json_int_t)number);
	return json_real(number);
}

json_t *value_to_json(const struct value *value)
{
	json_t *node;

	switch (value->type) {
	case VALUE_TEXT:
		return json_string(value->original ? value->original : value->text);
	case VALUE_NUMBER:
		return number_to_json(value);
	case VALUE_TIME:
		return json_string(
			text_from_time((char[TEXT_TIME_SIZE]){0}, NULL, (time_t)value->number));
	case VALUE_BOOLEAN:
		return json_boolean(value->number != 0);
	case VALUE_LIST:
		node = json_array();
		for (size_t i = 0; i < value->size; i++)
			json_array_append_new(node, value_to_json(&value->items[i]));
		return node;
	case VALUE_OBJECT:
		node = json_object();
		for (size_t i = 0; i < value->size; i++)
			json_object_set_new(node, value->items[i].key,
			                    value_to_json(&value->items[i]));
		return node;
	case VALUE_DATA:
		return json_integer((json_int_t)value->size);
	default:
		return json_null();
	}
}

/* The length of a name bounds the depth. */
static void add_items(json_t *object, const char *name, const struct value *value)
{
	for (size_t i = 0; value_has_items(value) && i < value->size; i++) {
		const struct value *item = &value->items[i];
		char path[LISTED_NAME_SIZE];
		int length = item->key ? snprintf(path, sizeof(path), "%s.%s", name, item->key)
		                       : snprintf(path, sizeof(path), "%s.%zu", name, i);

		if (length >= (int)sizeof(path))
			continue;
		if (!value_has_items(item) || value_is_number_list(item))
			json_object_set_new(object, path, value_to_json(item));
		add_items(object, path, item);
	}
}

void value_add_to_json(json_t *object, const char *name, struct value value)
{
	json_object_set_new(object, name, value_to_json(&value));
	add_items(object, name, &value);
}
