#include "pages/expression/template.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/hash.h"
#include "common/ini.h"
#include "common/utf8.h"
#include "pages/expression/format.h"
#include "pages/expression/node.h"
#include "pages/expression/path.h"
#include "pages/expression/quantity.h"
#include "pages/expression/text.h"

static struct template_part *add_part(struct template *template, const char *text, size_t length)
{
	struct template_part *parts =
		reallocarray(template->parts, template->count + 1, sizeof(*parts));
	char *copy = arena_alloc(&template->arena, length + 1);

	template->parts = parts ? parts : template->parts;
	if (!parts || !copy)
		return NULL;
	parts[template->count] = (struct template_part){memcpy(copy, text, length)};
	return &parts[template->count++];
}

/* Steps over one character, or over a text in quotes. The quote in a key such as 5" starts none. */
static const char *step(const char *at, const char *start)
{
	return at + MAX(at == start || strchr(" ([{,=<>", at[-1]) ? path_string_length(at) : 0, 1);
}

const char *template_braces_end(const char *text)
{
	const char *at = text + 1;

	/* A quote in a time's format, as in %b '%y, starts no text. */
	while (*at && *at != '{' && *at != '}' &&
	       !(*at == ':' && (at[1] == '%' || strncmp(text, "{time:", 6) == 0)))
		at = step(at, text);
	return at + strcspn(at, "{}");
}

/* A key may hold colons too, as in {meter.switch:0.power:.1f}, and so may a time and its format. */
static char *find_format(char *text)
{
	const char *colon = NULL;
	struct error unused;
	int depth = 0;

	if (strncmp(text, "time", 4) == 0 && text[4 + strspn(text + 4, " ")] == ':')
		return strchr(text, ':');
	for (const char *at = text; *at && !(colon && *at == '%'); at = step(at, text)) {
		depth += (*at == '(') - (*at == ')');
		colon = *at == ':' && (depth <= 0 || !strchr(at, ')')) ? at : colon;
	}
	if (!colon || !colon[1] || format_check(colon + 1, &unused) == 0 ||
	    format_is_attempt(colon + 1))
		return (char *)colon;
	return text + strcspn(text, ". ") > colon ? (char *)colon : NULL;
}

static int parse_braces(struct template *template, struct template_part *part, size_t offset,
                        struct error *error)
{
	char *start = part->text, *colon = find_format(start + strspn(start, " "));
	struct error fault;

	if (colon) {
		*colon = '\0';
		part->format = colon[1] ? colon + 1 : NULL;
	}
	part->text = ini_trim(start);
	part->fault_offset = offset += part->text - start;
	if (!*part->text)
		return error_set(error, -EINVAL, "the braces hold no name; write {{ for a brace");
	part->node = expression_parse(part->text, &part->fault_offset, &template->arena, &fault);
	part->fault = part->node ? NULL : arena_copy(&template->arena, fault.message);
	if (!part->node || part->node->type == NODE_CALL || part->node->type == NODE_LITERAL ||
	    strcmp(part->node->text, part->text) != 0)
		*(part->node ? &part->as_key : &part->node) =
			expression_name(part->text, offset, &template->arena);
	if (!part->node)
		return error_set(error, -ENOMEM, "out of memory");
	return !part->format || strcmp(part->text, "time") == 0 ? 0
	                                                        : format_check(part->format, error);
}

int template_parse(struct template *template, const char *text, struct error *error)
{
	template->text = text = arena_copy(&template->arena, text);
	while (text && *text) {
		size_t length = strcspn(text, "{}"), skip = 0;
		bool braces = *text == '{' && text[1] != '{';
		struct template_part *part;

		if (braces) {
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
		if (part && braces &&
		    parse_braces(template, part, text - template->text, error) < 0)
			return -EINVAL;
		text = part ? text + length + skip : NULL;
	}
	return text ? 0 : error_set(error, -ENOMEM, "out of memory");
}

void template_finish(struct template *template)
{
	for (size_t i = 0; i < template->count; i++)
		free(template->parts[i].path);
	free(template->parts);
	arena_clear(&template->arena);
	*template = (struct template){0};
}

int template_read_key(const struct key_input *input, void *field, struct error *error)
{
	char text[INI_MAX_LINE * UTF8_LEGACY_GROWTH + 1];
	struct template *template = field;

	utf8_copy_legacy(text, sizeof(text), input->text);
	template->line = input->line;
	template->column = input->column;
	return template_parse(template, text, error);
}

void template_finish_key(void *field)
{
	template_finish(field);
}

bool template_equal(const struct template *a, const struct template *b)
{
	return text_equal(a->text, b->text);
}

/* `format` is that of the time, if the node is "time". */
static void visit_node(const struct node *node, const char *format, int line,
                       const struct name_visitor *visitor)
{
	if (node->type == NODE_NAME || node->state_name)
		visitor->visit(visitor->data, node->state_name ? node->state_name : node->text,
		               format, line);
	if (node->function && node->function->ticks)
		visitor->visit(visitor->data, "time", "%S", line);
	for (const struct node *at = node->arguments; at && !node->state_name; at = at->next)
		visit_node(at, "%S", line, visitor);
}

void template_visit_names(const struct template *template, const struct name_visitor *visitor)
{
	for (size_t i = 0; i < template->count; i++)
		if (template->parts[i].node)
			visit_node(template->parts[i].node, template->parts[i].format,
			           template->line, visitor);
}

struct hashing {
	const struct lookup *lookup;
	uint64_t hash;
};

static void hash_name(void *data, const char *name, const char *format, int line)
{
	struct hashing *hashing = data;
	struct value value = hashing->lookup->get(hashing->lookup->data, name);
	char text[TEXT_TIME_SIZE];

	/* A key that is still missing when its source has answered is to be logged. */
	if (value.type == VALUE_MISSING && strpbrk(name, ".[")) {
		*(char *)mempcpy(text, name, MIN(strcspn(name, ".["), sizeof(text) - 1)) = '\0';
		value.size = hashing->lookup->get(hashing->lookup->data, text).size;
	}
	if (value.type == VALUE_TIME && strcmp(name, "time") == 0 && !text_equal(format, "%S"))
		hashing->hash = hash_text(hashing->hash,
		                          text_from_time(text, format, (time_t)value.number));
	else
		hashing->hash = value_hash(hashing->hash, &value);
}

uint64_t template_hash(const struct template *template, const struct lookup *lookup, uint64_t hash)
{
	struct hashing hashing = {lookup, hash};

	template_visit_names(template, &(struct name_visitor){hash_name, &hashing});
	for (size_t i = 0; i < template->count; i++) {
		const struct template_part *part = &template->parts[i];

		if (part->as_key && part->as_key->type == NODE_NAME)
			hash_name(&hashing, part->text, NULL, 0);
		if (lookup->item && part->node && part->node->uses_item)
			hashing.hash = value_hash(hashing.hash + lookup->index, lookup->item);
	}
	return hashing.hash;
}

const char *template_literal(const struct template *template)
{
	return template->count == 1 && !template->parts->node ? template->parts->text : NULL;
}

/* With no `part`, of its first braces. */
static struct evaluation evaluation_of(const struct template *template,
                                       const struct template_part *part,
                                       const struct lookup *lookup, struct arena *arena)
{
	for (size_t i = 0; !part && i < template->count; i++)
		part = template->parts[i].node ? &template->parts[i] : NULL;
	return (struct evaluation){part ? part->text : "", part ? part->path : NULL, template->line,
	                           *lookup, arena};
}

void template_warn(const struct template *template, const struct lookup *lookup, const char *format,
                   ...)
{
	struct evaluation evaluation = evaluation_of(template, NULL, lookup, NULL);
	char message[ERROR_MESSAGE_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	evaluation_warn(&evaluation, evaluation.text, format, message);
}

struct value template_part_value(const struct template *template, const struct template_part *part,
                                 const struct lookup *lookup, struct arena *arena)
{
	struct evaluation evaluation = evaluation_of(template, part, lookup, arena);

	/* The items of a list often differ in their keys. */
	evaluation.optional =
		template->expects_gaps || (template->is_test && part->node->type == NODE_ITEM);
	return evaluate_root(&evaluation, part->node, part->as_key);
}

static void explain_format(const struct evaluation *evaluation, const char *format,
                           const struct value *value)
{
	if (!format || value->type == VALUE_MISSING || value->type == VALUE_TIME ||
	    text_equal(value->text, ""))
		return;
	if (format_is_for_time(format))
		evaluation_fail(evaluation, "it is " NO_TIME);
	else if (quantity_of(value, &(struct quantity){0}) == -EDOM)
		evaluation_fail(evaluation, UNCLEAR_COMMA);
	else
		evaluation_fail(evaluation, "it is not a number, which its format needs");
}

/* Returns them as a value, which is missing if any part is. */
static struct value write_parts(const struct template *template, const struct lookup *lookup,
                                char text[TEMPLATE_TEXT_SIZE])
{
	struct value whole = {VALUE_TEXT, .text = text, .decimal = DECIMAL_TYPED};
	struct arena arena = {0};
	size_t used = 0;

	*text = '\0';
	for (size_t i = 0; i < template->count; i++) {
		const struct template_part *part = &template->parts[i];
		char buffer[FORMAT_SIZE];
		const char *more = part->text;

		if (part->node) {
			struct evaluation evaluation = evaluation_of(template, part, lookup, NULL);
			struct value value = template_part_value(template, part, lookup, &arena);

			more = format_value(&value, part->format, buffer);
			whole.decimal = more == value.text ? value.decimal : DECIMAL_UNKNOWN;
			if (!more)
				explain_format(&evaluation, part->format, &value);
		}
		whole.type = more ? whole.type : VALUE_MISSING;
		used = text_append(text, used, more ? more : MISSING_TEXT);
		arena_clear(&arena);
	}
	return whole.type ? whole : (struct value){VALUE_MISSING};
}

void template_write(const struct template *template, const struct lookup *lookup,
                    char text[TEMPLATE_TEXT_SIZE])
{
	write_parts(template, lookup, text);
}

struct value template_evaluate(const struct template *template, const struct lookup *lookup,
                               struct arena *arena)
{
	const struct template_part *first = template->parts;
	bool single = template->count == 1;
	char text[TEMPLATE_TEXT_SIZE];
	struct quantity quantity;
	struct value value;

	if (!template->count || (single && !first->node)) {
		value = (struct value){VALUE_TEXT, .text = single ? first->text : "",
		                       .decimal = DECIMAL_TYPED};
	} else if (single && !first->format) {
		value = template_part_value(template, first, lookup, arena);
	} else {
		value = write_parts(template, lookup, text);
		value.text = value.text ? arena_copy(arena, text) : NULL;
		value.type = value.text ? value.type : VALUE_MISSING;
	}
	value.quoted = value.quoted || template->quoted;
	/* Its 3:07 is known to be a length of time, and no time of day. */
	if (single && text_equal(first->format, "duration") && quantity_of(&value, &quantity) == 0)
		return (struct value){VALUE_NUMBER, UNIT_SECONDS, .text = value.text,
		                      .number = quantity_in(&quantity, DIMENSION_SECONDS)};
	return value;
}

struct value template_value(const struct template *template, const struct lookup *lookup,
                            char text[TEMPLATE_TEXT_SIZE])
{
	struct arena arena = {0};
	struct value value = template_evaluate(template, lookup, &arena);
	char buffer[FORMAT_SIZE];

	*text = '\0';
	if (arena.last && (value.text || value_has_items(&value))) {
		text_append(text, 0, format_value(&value, NULL, buffer));
		value = (struct value){value_has_items(&value) ? VALUE_TEXT : value.type,
		                       value.unit,
		                       .text = text,
		                       .number = value.number,
		                       .decimal = value.decimal,
		                       .quoted = value.quoted};
	}
	arena_clear(&arena);
	return value;
}

struct value template_list(const struct template *template, const struct lookup *lookup,
                           struct arena *arena)
{
	struct evaluation evaluation = evaluation_of(template, NULL, lookup, arena);

	return template->count
	               ? evaluation_list(&evaluation, template_evaluate(template, lookup, arena))
	               : (struct value){VALUE_MISSING};
}
