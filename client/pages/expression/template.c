#include "pages/expression/template.h"

#include <errno.h>
#include <string.h>

#include "common/ini.h"
#include "common/utf8.h"
#include "pages/expression/format.h"
#include "pages/expression/path.h"
#include "pages/expression/quantity.h"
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

/* The first of `characters` that is not in a ["key"], or the end. */
static const char *find_unquoted(const char *text, const char *characters)
{
	while (*text && !strchr(characters, *text))
		text += MAX(path_quoted_length(text), 1);
	return text;
}

const char *template_braces_end(const char *text)
{
	return find_unquoted(text + 1, "{}");
}

/* A key may hold colons too, as in {meter.switch:0.power:.1f}. */
static char *find_format(char *text)
{
	char *colon = (char *)find_unquoted(text, ":"), *next;
	struct error unused;

	if (!*colon || !memchr(text, '.', colon - text))
		return *colon ? colon : NULL;
	while (*(next = (char *)find_unquoted(colon + 1, ":")))
		colon = next;
	return !colon[1] || format_check(colon + 1, &unused) == 0 || format_is_attempt(colon + 1)
	               ? colon
	               : NULL;
}

static int split_name(struct template_part *part, struct error *error)
{
	char *colon = find_format(part->text), *name;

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
			length = template_braces_end(text) - text - 1;
			text++;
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

void lookup_warn_unclear(const struct lookup *lookup, const char *name)
{
	if (lookup->warn && name)
		lookup->warn(
			lookup->data, name,
			"its comma may be a decimal mark or not; put 'decimal = point' or 'decimal = comma' in its [source]");
}

const char *template_first_name(const struct template *template)
{
	for (size_t i = 0; i < template->count; i++)
		if (template->parts[i].is_name)
			return template->parts[i].text;
	return NULL;
}

/* Returns them as a value, which is missing if any name is. */
static struct value write_parts(const struct template *template, const struct lookup *lookup,
                                char text[TEMPLATE_TEXT_SIZE])
{
	struct value whole = {VALUE_TEXT, .text = text, .decimal = DECIMAL_TYPED};
	size_t used = 0;

	*text = '\0';
	for (size_t i = 0; i < template->count; i++) {
		const struct template_part *part = &template->parts[i];
		char buffer[FORMAT_SIZE];
		const char *more = part->text;

		if (part->is_name) {
			struct value value = lookup->get(lookup->data, part->text);

			more = format_value(&value, part->format, buffer);
			whole.decimal = more == value.text ? value.decimal : DECIMAL_UNKNOWN;
			if (!more && quantity_of(&value, &(struct quantity){0}) == -EDOM)
				lookup_warn_unclear(lookup, part->text);
		}
		whole.type = more ? whole.type : VALUE_MISSING;
		used = append(text, used, more ? more : MISSING_TEXT);
	}
	return whole.type ? whole : (struct value){VALUE_MISSING};
}

void template_write(const struct template *template, const struct lookup *lookup,
                    char text[TEMPLATE_TEXT_SIZE])
{
	write_parts(template, lookup, text);
}

struct value template_value(const struct template *template, const struct lookup *lookup,
                            char text[TEMPLATE_TEXT_SIZE])
{
	const struct template_part *only =
		template->count == 1 && template->parts->is_name ? template->parts : NULL;
	struct quantity quantity;
	struct value value;

	*text = '\0';
	value = only && !only->format ? lookup->get(lookup->data, only->text)
	                              : write_parts(template, lookup, text);
	value.quoted = value.quoted || template->quoted;
	/* Its 3:07 is known to be a length of time, and no time of day. */
	if (only && only->format && strcmp(only->format, "duration") == 0 &&
	    quantity_of(&value, &quantity) == 0)
		return (struct value){VALUE_NUMBER, UNIT_SECONDS, .text = text,
		                      .number = quantity_in(&quantity, DIMENSION_SECONDS)};
	return value;
}
