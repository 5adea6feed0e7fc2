#include "pages/expression/template.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#include "common/ini.h"
#include "common/number.h"
#include "common/utf8.h"
#include "pages/expression/format.h"
#include "pages/expression/text.h"

static struct template_part *add_part(struct template *template, const char *text, size_t length)
{
	struct template_part *parts =
		reallocarray(template->parts, template->count + 1, sizeof(*parts));
	char *copy;

	if (!parts)
		return NULL;
	template->parts = parts;
	copy = strndup(text, length);
	if (!copy)
		return NULL;
	parts[template->count] = (struct template_part){copy};
	return &parts[template->count++];
}

static int split_name(struct template_part *part, struct error *error)
{
	char *colon = strchr(part->text, ':'), *name;

	part->is_name = true;
	if (colon) {
		*colon = '\0';
		part->format = colon[1] ? colon + 1 : NULL;
	}
	name = ini_trim(part->text);
	memmove(part->text, name, strlen(name) + 1);
	if (!*part->text)
		return error_set(error, -EINVAL, "the braces hold no name; write {{ for a brace");
	if (!part->format || strcmp(part->text, "time") == 0)
		return 0;
	return format_check(part->format, error);
}

int template_parse(struct template *template, const char *text, struct error *error)
{
	while (*text) {
		size_t length = strcspn(text, "{}"), skip = 0;
		bool is_name = *text == '{' && text[1] != '{';
		struct template_part *part;

		if (is_name) {
			length = strcspn(++text, "{}");
			if (text[length] != '}')
				return error_set(error, -EINVAL,
				                 "a { is not closed; write {{ for a brace");
			skip = 1;
		} else if (length == 0) {
			if (text[1] != *text)
				return error_set(error, -EINVAL,
				                 "a } has no { before it; write }} for a brace");
			length = skip = 1;
		}
		part = add_part(template, text, length);
		if (!part)
			return error_set(error, -ENOMEM, "out of memory");
		if (is_name && split_name(part, error) < 0)
			return -EINVAL;
		text += length + skip;
	}
	return 0;
}

void template_finish(struct template *template)
{
	for (size_t i = 0; i < template->count; i++)
		free(template->parts[i].text);
	free(template->parts);
	*template = (struct template){0};
}

bool template_equal(const struct template *a, const struct template *b)
{
	if (a->count != b->count)
		return false;
	for (size_t i = 0; i < a->count; i++)
		if (!text_equal(a->parts[i].text, b->parts[i].text) ||
		    !text_equal(a->parts[i].format, b->parts[i].format))
			return false;
	return true;
}

void template_visit_names(const struct template *template, const struct name_visitor *visitor)
{
	for (size_t i = 0; i < template->count; i++) {
		const struct template_part *part = &template->parts[i];

		if (part->is_name)
			visitor->visit(visitor->data, part->text, part->format, template->line);
	}
}

const char *template_literal(const struct template *template)
{
	return template->count == 1 && !template->parts->is_name ? template->parts->text : NULL;
}

static size_t append(char text[TEMPLATE_TEXT_SIZE], size_t used, const char *more)
{
	size_t length = utf8_complete_length(more, strnlen(more, TEMPLATE_TEXT_SIZE - 1 - used));

	memcpy(text + used, more, length);
	text[used + length] = '\0';
	return used + length;
}

/* Returns whether every name had a value. */
static bool write_parts(const struct template *template, const struct lookup *lookup,
                        char text[TEMPLATE_TEXT_SIZE])
{
	bool complete = true;
	size_t used = 0;

	*text = '\0';
	for (size_t i = 0; i < template->count; i++) {
		const struct template_part *part = &template->parts[i];
		char buffer[FORMAT_SIZE];
		const char *more = part->text;

		if (part->is_name) {
			struct value value = lookup->get(lookup->data, part->text);

			more = format_value(&value, part->format, buffer);
			complete = complete && more;
		}
		used = append(text, used, more ? more : MISSING_TEXT);
	}
	return complete;
}

void template_write(const struct template *template, const struct lookup *lookup,
                    char text[TEMPLATE_TEXT_SIZE])
{
	write_parts(template, lookup, text);
}

struct value template_value(const struct template *template, const struct lookup *lookup,
                            char text[TEMPLATE_TEXT_SIZE])
{
	const struct template_part *first = template->parts;

	*text = '\0';
	if (template->count == 1 && first->is_name && !first->format)
		return lookup->get(lookup->data, first->text);
	if (!write_parts(template, lookup, text))
		return (struct value){VALUE_MISSING};
	return (struct value){VALUE_TEXT, .text = text};
}

double template_number(const struct template *template, const struct lookup *lookup)
{
	char text[TEMPLATE_TEXT_SIZE];
	struct value value = template_value(template, lookup, text);
	double number;

	return value_to_number(&value, &number) ? number : NAN;
}

size_t template_numbers(const struct template *template, const struct lookup *lookup,
                        double numbers[VALUE_NUMBERS_MAX])
{
	char text[TEMPLATE_TEXT_SIZE];
	struct value value = template_value(template, lookup, text);
	struct number found = {.end = text};
	size_t count = 0;

	if (value.text != text)
		return value_to_numbers(&value, numbers, VALUE_NUMBERS_MAX);
	while (count < VALUE_NUMBERS_MAX &&
	       number_scan(found.end + strcspn(found.end, "-0123456789"), NUMBER_EXPONENT, &found))
		numbers[count++] = found.value;
	return count;
}
