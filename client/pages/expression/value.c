#include "pages/expression/value.h"

#include <math.h>
#include <string.h>

#include "common/macros.h"
#include "common/number.h"
#include "pages/expression/text.h"

struct value value_from_number(double number, enum value_unit unit)
{
	if (!isfinite(number))
		return (struct value){VALUE_MISSING};
	return (struct value){VALUE_NUMBER, unit, .number = number};
}

struct value value_from_clean_text(const char *text)
{
	return *text ? (struct value){VALUE_TEXT, .text = text} : (struct value){VALUE_MISSING};
}

/* Returns how many were kept, or 0 if the text holds anything else. */
static size_t read_numbers(const char *text, double *numbers, size_t room)
{
	size_t count = 0;

	while (*text && count < room) {
		struct number found;

		if (!number_scan(text, NUMBER_EXPONENT, &found) || !isfinite(found.value) ||
		    strspn(found.end, "+-."))
			return 0;
		numbers[count++] = found.value;
		text = found.end + strspn(found.end, ";, \n");
	}
	return count;
}

struct value value_from_text(const char *text, struct arena *arena)
{
	size_t size = strnlen(text, VALUE_TEXT_MAX) + 1;
	char *copy = arena_alloc(arena, size);
	double numbers[2];

	if (!copy)
		return (struct value){VALUE_MISSING};
	text_clean(copy, size, text);
	if (read_numbers(copy, numbers, ARRAY_SIZE(numbers)) == 1)
		return (struct value){VALUE_NUMBER, .text = copy, .number = numbers[0]};
	return (struct value){VALUE_TEXT, .text = copy};
}

struct value value_copy(const struct value *value, struct arena *arena)
{
	struct value copy = *value, *items = NULL;

	if (value_has_items(value))
		items = arena_alloc(arena, value->size * sizeof(*items));
	for (size_t i = 0; items && i < value->size; i++)
		items[i] = value_copy(&value->items[i], arena);
	copy.items = items;
	copy.key = value->key ? arena_copy(arena, value->key) ?: "" : NULL;
	copy.text = value->text ? arena_copy(arena, value->text) : NULL;
	if (value->type == VALUE_DATA || (value->text && !copy.text) ||
	    (value_has_items(value) && !items))
		return (struct value){VALUE_MISSING, .key = copy.key};
	return copy;
}

/* The item that the start of `path` names. A key may hold dots itself, and the longest wins. */
static const struct value *find_item(const struct value *value, const char *path, size_t *length)
{
	const struct value *found = NULL;

	*length = strcspn(path, ".");
	if (value->type == VALUE_LIST && *length > 0 && strspn(path, "0123456789") == *length) {
		size_t index = strtoul(path, NULL, 10);

		return index < value->size ? &value->items[index] : NULL;
	}
	for (size_t i = 0; value->type == VALUE_OBJECT && i < value->size; i++) {
		size_t size = strlen(value->items[i].key);

		if (size >= *length && strncmp(path, value->items[i].key, size) == 0 &&
		    (path[size] == '.' || !path[size])) {
			found = &value->items[i];
			*length = size;
		}
	}
	return found;
}

struct value value_at(struct value value, const char *path)
{
	for (size_t length; *path; path += length + (path[length] == '.')) {
		const struct value *item = find_item(&value, path, &length);

		if (!item)
			return (struct value){VALUE_MISSING};
		value = *item;
	}
	return value;
}

bool value_is_number_list(const struct value *value)
{
	size_t count = 0;

	while (value->type == VALUE_LIST && count < value->size &&
	       value->items[count].type == VALUE_NUMBER)
		count++;
	return count > 0 && count == value->size;
}

size_t value_to_numbers(const struct value *value, double *numbers, size_t room)
{
	size_t count = 0;

	if (value->type == VALUE_TEXT)
		return read_numbers(value->text, numbers, room);
	if (value->type == VALUE_NUMBER)
		numbers[count++] = value->number;
	else if (value_is_number_list(value))
		for (; count < MIN(value->size, room); count++)
			numbers[count] = value->items[count].number;
	return count;
}

bool value_to_number(const struct value *value, double *number)
{
	double numbers[2];

	if (value_to_numbers(value, numbers, ARRAY_SIZE(numbers)) != 1)
		return value->text && text_to_number(value->text, number);
	*number = numbers[0];
	return true;
}
