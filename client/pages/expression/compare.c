#include "pages/expression/compare.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#include "pages/expression/format.h"
#include "pages/expression/quantity.h"
#include "pages/expression/text.h"

struct side {
	const char *text;
	int result; /* of reading `quantity` */
	struct quantity quantity;
	char buffer[FORMAT_SIZE];
};

static void read_side(const struct value *value, struct side *side)
{
	side->text =
		value->type == VALUE_DATA ? MISSING_TEXT : format_value(value, NULL, side->buffer);
	side->text = side->text ? side->text : "";
	side->result = value->type == VALUE_TIME
	                       ? quantity_scan(side->text, DECIMAL_POINT, &side->quantity)
	                       : quantity_of(value, &side->quantity);
}

static unsigned order_of(double a, double b)
{
	return a < b ? OUTCOME_LESS : a > b ? OUTCOME_GREATER : a == b ? OUTCOME_LEVEL : 0;
}

static unsigned order_of_texts(const struct side *left, const struct side *right)
{
	int order = strcmp(left->text, right->text);

	return order_of(order, 0);
}

static bool is_bare(const struct quantity *quantity)
{
	return !*quantity->suffix && !quantity->has_words;
}

static unsigned compare_numbers(const struct side *left, const struct side *right, bool quoted)
{
	const struct quantity *a = &left->quantity, *b = &right->quantity;
	double number = quantity_beside(a, b), other = quantity_beside(b, a);
	unsigned order = order_of(number, other);

	/* 0.1kW and 100W may differ in their last bit. */
	if (*a->suffix != *b->suffix && fabs(number - other) <= fabs(number) * 1e-15)
		order = OUTCOME_LEVEL;
	/* Only the digits tell long serial numbers apart. */
	if (order == OUTCOME_LEVEL && text_is_long_integer(left->text) &&
	    text_is_long_integer(right->text) && strlen(left->text) == strlen(right->text))
		order = number < 0 ? order_of_texts(right, left) : order_of_texts(left, right);
	/* "1.10" in quotes is a version, not 1.1. And "5 new" is not "5 old". */
	if (order != OUTCOME_LEVEL || (quoted && number != floor(number)))
		return order;
	if (is_bare(a) || is_bare(b) ||
	    (!a->has_words && !b->has_words && quantity_shared(a, b) != DIMENSION_NONE))
		return order | OUTCOME_EQUAL;
	return order;
}

static bool is_number(const struct side *side)
{
	return side->result != -EINVAL && !(side->result == 0 && side->quantity.clock_fields);
}

/* Writing a number costs more than all the rest, so two are compared without that where their texts
 * could not change the outcome. Returns 0 for others. */
static unsigned compare_quickly(const struct value *left, const struct value *right)
{
	struct quantity a, b;
	double larger;

	if (left->quoted || right->quoted || (left->unit && right->unit) ||
	    left->unit == UNIT_LOAD || right->unit == UNIT_LOAD || quantity_of(left, &a) < 0 ||
	    quantity_of(right, &b) < 0 || !is_bare(&a) || !is_bare(&b) || a.clock_fields ||
	    b.clock_fields)
		return 0;
	larger = fmax(fabs(a.number), fabs(b.number));
	if (a.number == b.number)
		return larger < 1e15 ? OUTCOME_LEVEL | OUTCOME_EQUAL : 0;
	return fabs(a.number - b.number) > larger * 1e-5
	               ? order_of(a.number, b.number) | OUTCOME_UNEQUAL
	               : 0;
}

unsigned value_compare(const struct value *left, const struct value *right)
{
	struct side a, b;
	unsigned outcomes = compare_quickly(left, right);

	if (outcomes)
		return outcomes;
	read_side(left, &a);
	read_side(right, &b);
	if (a.result == 0 && b.result == 0)
		outcomes = compare_numbers(&a, &b, left->quoted || right->quoted);
	else if (*a.text && *b.text && !is_number(&a) && !is_number(&b))
		outcomes = order_of_texts(&a, &b);
	else if (is_number(&a) && is_number(&b))
		outcomes = (a.result < 0 ? OUTCOME_LEFT_UNCLEAR : 0) |
		           (b.result < 0 ? OUTCOME_RIGHT_UNCLEAR : 0);
	if (strcmp(a.text, b.text) == 0)
		outcomes |= OUTCOME_EQUAL;
	return outcomes & OUTCOME_EQUAL ? outcomes : outcomes | OUTCOME_UNEQUAL;
}

bool value_holds(const struct value *value)
{
	if (value->type == VALUE_TEXT)
		return *value->text;
	if (value->type == VALUE_BOOLEAN)
		return value->number != 0;
	return value_has_items(value) ? value->size > 0 : value->type != VALUE_MISSING;
}
