#include "pages/expression/value.h"

#include <math.h>
#include <string.h>

#include "common/hash.h"
#include "common/number.h"
#include "pages/expression/text.h"

#define LATEST_TIME 1e11 /* in the year 5138; a larger number counts milliseconds */

struct value value_from_number(double number, enum value_unit unit)
{
	if (!isfinite(number))
		return (struct value){VALUE_MISSING};
	return (struct value){VALUE_NUMBER, unit, .number = number};
}

struct value value_from_bool(bool holds)
{
	return (struct value){VALUE_BOOLEAN, .text = holds ? "true" : "false", .number = holds};
}

struct value value_from_clean_text(const char *text)
{
	return *text ? (struct value){VALUE_TEXT, .text = text} : (struct value){VALUE_MISSING};
}

struct value value_from_text(const char *text, enum decimal_mark decimal, struct arena *arena)
{
	size_t size = strnlen(text, VALUE_TEXT_MAX) + 1;
	char *copy = arena_alloc(arena, size);
	struct number number;

	if (!copy)
		return (struct value){VALUE_MISSING};
	text_clean(copy, size, text);
	if (number_scan(copy, decimal == DECIMAL_COMMA ? NUMBER_WHOLE : NUMBER_EXPONENT, &number) &&
	    !*number.end && isfinite(number.value))
		return (struct value){VALUE_NUMBER, .text = copy, .number = number.value};
	return (struct value){VALUE_TEXT, .text = copy, .decimal = decimal};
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

bool value_to_time(const struct value *value, double *seconds)
{
	struct number number = {value->number, .end = ""};

	if (value->type == VALUE_TEXT && text_to_time(value->text, seconds))
		return true;
	if (value->type == VALUE_TEXT
	            ? !number_scan(value->text, 0, &number)
	            : value->type != VALUE_TIME && (value->type != VALUE_NUMBER || value->unit))
		return false;
	*seconds = number.value;
	return !*number.end && fabs(*seconds) < LATEST_TIME;
}

uint64_t value_hash(uint64_t hash, const struct value *value)
{
	uint64_t state[] = {value->type, value->unit, value->serial, value->size};

	hash = hash_text(hash_bytes(hash, state, sizeof(state)), value->text);
	for (size_t i = 0; value_has_items(value) && i < value->size; i++)
		hash = value_hash(hash_text(hash, value->items[i].key), &value->items[i]);
	return hash;
}

bool value_is_number_list(const struct value *value)
{
	size_t count = 0;

	while (value->type == VALUE_LIST && count < value->size &&
	       value->items[count].type == VALUE_NUMBER)
		count++;
	return count > 0 && count == value->size;
}
