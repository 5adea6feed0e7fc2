#include "pages/expression/json.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/utf8.h"
#include "pages/expression/text.h"

#define SPACES " \t\r\n"
#define DECODING (JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL)

/* jansson refuses a whole document for one odd field, and rounds long numbers. So it is given a
 * copy with null for such a field, and with a long number as a string that starts with a NUL. */
struct repair {
	FILE *out;
	const char *start;
	struct error *error;
	bool replaced;
	int depth;
};

static void replace(struct repair *repair, const char *at, size_t length, const char *with)
{
	int line = 1;

	fputs(with, repair->out);
	if (repair->replaced)
		return;
	for (const char *c = repair->start; c < at; c++)
		line += *c == '\n';
	error_format(repair->error,
	             "'%.*s' at line %d is not valid in JSON, so that field is missing",
	             (int)utf8_complete_length(at, MIN(length, 40)), at, line);
	repair->replaced = true;
}

static size_t copy_string(struct repair *repair, const char *at)
{
	size_t length = 1;
	bool plain = true, is_key;
	json_t *node;

	for (; at[length] && at[length] != '"'; length++) {
		plain = plain && at[length] != '\\' && (unsigned char)at[length] >= ' ';
		length += at[length] == '\\' && at[length + 1];
	}
	plain = plain || !at[length]; /* jansson words the error for one that does not end */
	length += at[length] == '"';
	is_key = at[length + strspn(at + length, SPACES)] == ':';
	node = plain ? NULL : json_loadb(at, length, is_key ? JSON_DECODE_ANY : DECODING, NULL);
	if (plain || node)
		fwrite(at, 1, length, repair->out);
	else
		replace(repair, at, length, is_key ? "\"\\ufffd\"" : "null");
	json_decref(node);
	return length;
}

/* `before` is the last character that was not a space. */
static size_t copy_word(struct repair *repair, const char *at, char before)
{
	size_t length = strcspn(at, SPACES "{}[]\",:");
	char next = at[length + strspn(at + length, SPACES)], *end;
	bool is_value = before == ':'
	                        ? next == ',' || next == '}'
	                        : (before == '[' || before == ',') && (next == ',' || next == ']');
	char *word = strndup(at, length);
	json_t *node = word ? json_loads(word, DECODING, NULL) : NULL;

	if (node && text_is_long_integer(word))
		fprintf(repair->out, "\"\\u0000%s\"", word);
	/* In an outermost list only what strtod() takes is replaced, so that "[INFO]" is still no
	 * JSON. */
	else if (!node && word && is_value &&
	         (before == ':' || repair->depth > 1 || (strtod(word, &end), !*end)))
		replace(repair, at, length, "null");
	else
		fwrite(at, 1, length, repair->out);
	json_decref(node);
	free(word);
	return length;
}

static void copy_repaired(struct repair *repair)
{
	char before = '\0';

	for (const char *at = repair->start; *at;) {
		char first = *at;

		repair->depth += (first == '{' || first == '[') - (first == '}' || first == ']');
		if ((before == ':' && (first == ',' || first == '}')) ||
		    (first == ',' && (before == ',' || before == '[') && repair->depth > 1))
			replace(repair, at, 0, "null");
		if (first == '"')
			at += copy_string(repair, at);
		else if (strchr(SPACES "{}[],:", first))
			fputc(*at++, repair->out);
		else
			at += copy_word(repair, at, before);
		if (!strchr(SPACES, first))
			before = first;
	}
}

static struct value convert(json_t *node, enum decimal_mark decimal, struct arena *arena);

static struct value convert_items(json_t *node, enum decimal_mark decimal, struct arena *arena)
{
	size_t count = json_array_size(node) + json_object_size(node);
	struct value *items = arena_alloc(arena, count * sizeof(*items));
	void *at = json_object_iter(node);

	if (!items)
		return (struct value){VALUE_MISSING};
	for (size_t i = 0; i < count; i++, at = json_object_iter_next(node, at)) {
		items[i] = convert(at ? json_object_iter_value(at) : json_array_get(node, i),
		                   decimal, arena);
		items[i].key = at ? arena_copy(arena, json_object_iter_key(at)) : NULL;
		if (at && !items[i].key)
			return (struct value){VALUE_MISSING};
	}
	return (struct value){json_is_array(node) ? VALUE_LIST : VALUE_OBJECT, .items = items,
	                      .size = count};
}

static struct value convert(json_t *node, enum decimal_mark decimal, struct arena *arena)
{
	const char *text = json_string_value(node);
	struct value value = {VALUE_MISSING};
	char digits[TEXT_NUMBER_SIZE];

	if (text && json_string_length(node) && !*text && text_is_long_integer(text + 1)) {
		value = value_from_text(text + 1, DECIMAL_POINT, arena);
	} else if (text) {
		value = value_from_text(text, decimal, arena);
		value.decimal = decimal;
		value.quoted = true;
		if (value.text && strcmp(text, value.text) != 0)
			value.original = arena_copy(arena, text);
		value.type = value.text ? VALUE_TEXT : VALUE_MISSING;
	} else if (json_is_number(node)) {
		value = value_from_number(json_number_value(node), UNIT_NONE);
		value.text = arena_copy(arena, text_from_number(digits, value.number));
	} else if (json_is_boolean(node)) {
		value = value_from_bool(json_is_true(node));
	} else if (!json_is_null(node)) {
		value = convert_items(node, decimal, arena);
	}
	value.from_json = true;
	return value;
}

int value_from_json(const char *text, enum decimal_mark decimal, struct arena *arena,
                    struct value *value, struct error *error)
{
	char *copy = NULL;
	size_t size;
	struct repair repair = {open_memstream(&copy, &size), text, error};
	json_error_t fault;
	json_t *root;

	if (!repair.out)
		return error_set(error, -ENOMEM, "out of memory");
	copy_repaired(&repair);
	root = json_loads(fclose(repair.out) == 0 ? copy : text, DECODING, &fault);
	free(copy);
	if (!root)
		return error_set(error, -EINVAL, "not JSON, at line %d: %s", fault.line,
		                 fault.text);
	*value = convert(root, decimal, arena);
	json_decref(root);
	return repair.replaced;
}

static json_t *number_to_json(const struct value *value)
{
	double number = value->number;
	char plain[TEXT_NUMBER_SIZE];
	json_t *exact;

	/* "007" and "1.10" would lose something as numbers, and so would one beyond 64 bits. */
	snprintf(plain, sizeof(plain), "%.15g", number);
	if (value->text && !value->from_json && strcmp(value->text, plain) != 0)
		return json_string(value->text);
	if (value->text && text_is_long_integer(value->text)) {
		exact = json_loads(value->text, JSON_DECODE_ANY, NULL);
		return exact ? exact : json_string(value->text);
	}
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
