#include "pages/widgets/key_types.h"

#include <errno.h>
#include <string.h>

#include "common/parse.h"
#include "common/utf8.h"
#include "pages/expression/quantity.h"
#include "pages/expression/text.h"
#include "pages/layout/layout.h"

#define MAX_SHARES 100
#define DECODED_SIZE (INI_MAX_LINE * UTF8_LEGACY_GROWTH + 1)

static int read_names(const struct key_input *input, void *field, struct error *error)
{
	if (!strchr(input->text, '{'))
		return error_set(error, -EINVAL, "it needs a name in braces, such as {mpd.volume}");
	return template_read_key(input, field, error);
}

static int read_number(const struct key_input *input, void *field, struct error *error)
{
	((struct template *)field)->is_number = true;
	if (strchr(input->text, '{') ||
	    quantity_scan(input->text, DECIMAL_TYPED, &(struct quantity){0}) == 0 ||
	    (input->key->type == &key_number_or_auto && parse_same_word(input->text, "auto")))
		return template_read_key(input, field, error);
	return error_set(error, -EINVAL, "it is neither a number nor a name in braces");
}

static int read_count(const struct key_input *input, void *field, struct error *error)
{
	if (!strchr(input->text, '{') && key_int.read(input, &(int){0}, error) < 0)
		return -EINVAL;
	return template_read_key(input, field, error);
}

static int read_condition(const struct key_input *input, void *field, struct error *error)
{
	char text[DECODED_SIZE], *out = text;
	const char *in = text, *end;

	utf8_copy_legacy(text, sizeof(text), input->text);
	/* Pasted text brings other spaces and quotes. */
	for (end = text + strlen(text); in < end;) {
		uint32_t c = utf8_next(&in, end);

		out += utf8_put(out, utf8_is_space(c) ? ' ' : c >= 0x201c && c <= 0x201e ? '"' : c);
	}
	*out = '\0';
	((struct condition *)field)->column = input->column;
	return condition_parse(field, text, input->line, error);
}

static int read_length(const struct key_input *input, void *field, struct error *error)
{
	static const struct choice units[] = {{"", LENGTH_PIXELS},
	                                      {"px", LENGTH_PIXELS},
	                                      {"%", LENGTH_PERCENT},
	                                      {"x", LENGTH_SHARES},
	                                      {0}};
	const char *unit = input->text + strspn(input->text, "0123456789., ");
	struct length *length = field;

	if (choice_parse(unit, units, (int *)&length->unit, error) == 0 &&
	    text_to_number(input->text, &length->amount) &&
	    (length->unit == LENGTH_PIXELS
	             ? length->amount >= 1 && length->amount <= OLED_MAX_LAYER_SIDE
	             : length->amount >= 0.1 && length->amount <= MAX_SHARES))
		return 0;
	return key_refuse(input, error, "pixels (16), a percentage (25%%) or shares (2x)");
}

static void finish_condition(void *field)
{
	condition_finish(field);
}

const struct key_type key_text = {template_read_key, INI_TEXT, template_finish_key};
const struct key_type key_template = {template_read_key, INI_EXACT, template_finish_key};
const struct key_type key_names = {read_names, INI_EXACT, template_finish_key};
const struct key_type key_number = {read_number, INI_EXACT, template_finish_key};
const struct key_type key_number_or_auto = {read_number, INI_EXACT, template_finish_key};
const struct key_type key_count = {read_count, INI_EXACT, template_finish_key};
const struct key_type key_condition = {read_condition, INI_EXACT, finish_condition};
const struct key_type key_length = {read_length, INI_PLAIN};

bool key_holds_names(const struct key *key)
{
	return key->type->finish == template_finish_key || key->type->finish == finish_condition;
}

uint64_t keys_hash(const struct key *keys, const void *target, const struct lookup *lookup,
                   uint64_t hash)
{
	for (const struct key *key = keys; key->name; key++)
		if (key->type->finish == template_finish_key)
			hash = template_hash(key_field(key, target), lookup, hash);
		else if (key->type->finish == finish_condition)
			hash = condition_hash(key_field(key, target), lookup, hash);
	return hash;
}

void keys_visit_names(const struct key *keys, const void *target,
                      const struct name_visitor *visitor)
{
	for (const struct key *key = keys; key->name; key++)
		if (key->type->finish == template_finish_key)
			template_visit_names(key_field(key, target), visitor);
		else if (key->type->finish == finish_condition)
			condition_visit_names(key_field(key, target), visitor);
}

void keys_link(const struct key *keys, const void *target, const struct scope *scope)
{
	for (const struct key *key = keys; key->name; key++)
		if (key->type->finish == template_finish_key)
			template_link(key_field(key, target), scope);
		else if (key->type->finish == finish_condition)
			condition_link(key_field(key, target), scope);
}
