#include "pages/expression/numbers.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/number.h"
#include "pages/expression/format.h"
#include "pages/expression/node.h"
#include "pages/expression/quantity.h"

#define GAP "\a" /* which no value holds */

/* Adds a name's numbers, or a gap, to a text that lists numbers. */
static void write_numbers(FILE *out, const struct template *template,
                          const struct template_part *part, const struct lookup *lookup,
                          struct quantity *list)
{
	struct arena arena = {0};
	struct value value = template_part_value(template, part, lookup, &arena);
	bool doubtful = false;
	int count = quantity_list(&value, list, &doubtful);
	char buffer[FORMAT_SIZE];
	const char *written = format_value(&value, part->format, buffer);

	/* Beside other values, 20,5 is one of them. */
	if (doubtful)
		count = quantity_of(&value, list) < 0 ? -EDOM : 1;
	if (count == -EDOM)
		evaluation_fail(
			&(struct evaluation){part->text, part->path, template->line, *lookup},
			UNCLEAR_COMMA);
	if (!written || count == -EDOM)
		fputs(" " GAP " ", out);
	else if (count <= 0 || (part->format && strcmp(part->format, "duration") != 0))
		fputs(written, out);
	else
		for (int i = 0; i < count; i++)
			if (isnan(list[i].number))
				fputs(" " GAP " ", out);
			else
				fprintf(out, "%s%.15g%s", i ? " " : "", list[i].number,
				        list[i].suffix);
	arena_clear(&arena);
}

/* The numbers that the page itself lists, with anything between them. */
static int read_listed(const struct template *template, const struct lookup *lookup,
                       struct quantity *list)
{
	char text[TEMPLATE_TEXT_SIZE] = "";
	FILE *out = fmemopen(text, sizeof(text) - 1, "w");
	int count = 0, found = 0;
	struct number number;

	if (!out)
		return -ENOMEM;
	for (size_t i = 0; i < template->count; i++)
		if (template->parts[i].node)
			write_numbers(out, template, &template->parts[i], lookup, list);
		else
			fputs(template->parts[i].text, out);
	fclose(out);
	for (const char *at = text;
	     count < (int)VALUE_NUMBERS_MAX && *(at += strcspn(at, "-0123456789" GAP)); at++) {
		if (*at == *GAP) {
			list[count++] = (struct quantity){NAN};
		} else if (number_scan(at, NUMBER_EXPONENT, &number)) {
			list[count] = (struct quantity){number.value,
			                                .typed = template_literal(template)};
			memcpy(list[count++].suffix, number.unit, sizeof(list->suffix));
			at = number.end - 1;
			found++;
		}
	}
	return found ? count : -EINVAL;
}

/* Returns NULL if it has no number, as with "auto", or is 0, which suits every unit. Of a list, the
 * first stands for all. */
static const struct quantity *read_like(const struct template *like, const struct lookup *lookup,
                                        struct quantity list[VALUE_NUMBERS_MAX])
{
	char text[TEMPLATE_TEXT_SIZE];
	struct value value = template_value(like, lookup, text);
	int count;

	*list = (struct quantity){.typed = true};
	if (!like->count)
		return list;
	count = quantity_of(&value, list) == 0 ? 1 : quantity_list(&value, list, &(bool){false});
	return count > 0 && !isnan(list->number) && (list->number != 0 || !list->typed) ? list
	                                                                                : NULL;
}

double template_number(const struct template *template, const struct template *like,
                       const struct lookup *lookup)
{
	char text[TEMPLATE_TEXT_SIZE];
	struct value value = template_value(template, lookup, text);
	struct quantity quantity, others[VALUE_NUMBERS_MAX];
	int r = quantity_of(&value, &quantity);
	const struct quantity *other;

	if (r == -EDOM)
		template_warn(template, lookup, UNCLEAR_COMMA);
	if (r < 0 || (!*quantity.suffix && !quantity.clock_fields))
		return r < 0 ? NAN : quantity.number;
	other = read_like(like, lookup, others);
	if (other && quantity_clashes(&quantity, other))
		template_warn(like, lookup, "it is not measured in the unit of '%.60s'",
		              value.text);
	return quantity_beside(&quantity, other);
}

/* What `number`, in the unit of `value`, becomes beside `other`. */
static double in_unit_of(struct quantity value, double number, const struct quantity *other)
{
	value.number = number;
	return quantity_beside(&value, other);
}

double template_limit(const struct template *limit, const struct template *value,
                      const struct template *like, const struct lookup *lookup)
{
	double number = template_number(limit, value, lookup), zero;
	struct quantity list[VALUE_NUMBERS_MAX], own, given;

	if (limit == like || !read_like(value, lookup, list) || !*list->suffix)
		return number;
	own = *list;
	if (!read_like(limit, lookup, list))
		return number;
	given = *list;
	/* Back to the value's own unit, and from there to the scale on which it is drawn. */
	zero = in_unit_of(own, 0, &given);
	number = (number - zero) / (in_unit_of(own, 1, &given) - zero);
	return in_unit_of(own, number, read_like(like, lookup, list));
}

size_t template_numbers(const struct template *template, const struct template *like,
                        const struct lookup *lookup, double numbers[VALUE_NUMBERS_MAX])
{
	const struct template_part *first = template->parts;
	struct quantity list[VALUE_NUMBERS_MAX], other;
	bool has_other = read_like(like, lookup, list), doubtful = false;
	int count;

	other = *list;
	if (template->count == 1 && first->node && !first->format) {
		struct arena arena = {0};
		struct value value = template_evaluate(template, lookup, &arena);

		count = quantity_list(&value, list, &doubtful);
		arena_clear(&arena);
	} else {
		count = read_listed(template, lookup, list);
	}
	if (count == -EDOM || doubtful)
		template_warn(template, lookup, UNCLEAR_COMMA);
	for (int i = 0; i < count; i++)
		numbers[i] = quantity_beside(&list[i], has_other ? &other : NULL);
	return MAX(count, 0);
}
