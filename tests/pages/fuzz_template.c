#include <string.h>

#include "common/utf8.h"
#include "pages/expression/link.h"
#include "pages/expression/listing.h"
#include "pages/expression/numbers.h"
#include "tests/fuzz/fuzz.h"

/* The name's first letter chooses the kind of value. */
static struct value get(void *data, const char *name)
{
	static const double numbers[] = {0, -0.04, 999.6, 1e15, -1e300};
	static const struct value items[] = {{VALUE_NUMBER, .key = "a", .number = 2},
	                                     {VALUE_MISSING, .key = "b"},
	                                     {VALUE_TEXT, .key = "name", .text = "5G"}};
	size_t length = strlen(name);

	if (*name == 'l' || *name == 'o')
		return (struct value){*name == 'l' ? VALUE_LIST : VALUE_OBJECT, .items = items,
		                      .size = ARRAY_SIZE(items)};
	if (*name % 3 == 0)
		return (struct value){VALUE_MISSING};
	if (*name % 3 == 1)
		return (struct value){VALUE_NUMBER, length % (UNIT_LOAD + 1),
		                      .number = numbers[length % ARRAY_SIZE(numbers)]};
	return (struct value){VALUE_TEXT, .text = data};
}

static void ignore_warning(void *data, const char *cause, const char *message)
{
}

static struct value get_sample(const void *data, const char *name)
{
	return (struct value){*name % 2 ? VALUE_OBJECT : VALUE_NUMBER, *name % (UNIT_LOAD + 1)};
}

static int check_name(const void *data, const char *name, struct error *error)
{
	return *name == 'u' ? error_set(error, -1, "unknown") : 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *text = strndup((const char *)data, size), written[TEMPLATE_TEXT_SIZE];
	struct lookup lookup = {get, text, ignore_warning};
	struct condition condition = {0};
	struct template template = {0};
	struct error error;
	struct arena arena = {0};
	struct value root;
	struct report report = {"fuzz", .silent = true};
	struct scope scope = {get_sample, check_name, .report = &report, .in_repeat = size % 2};

	if (template_parse(&template, text, &error) == 0) {
		template_write(&template, &lookup, written);
		template_link(&template, &scope);
		template_write(&template, &lookup, written);
		template_hash(&template, &lookup, 0);
		template_list(&template, &lookup, &arena);
		template_numbers(&template, &template, &lookup, (double[VALUE_NUMBERS_MAX]){0});
		if (utf8_is_valid(text) && !utf8_is_valid(written))
			abort();
	}
	if (condition_parse(&condition, text, 1, &error) == 0) {
		condition_holds(&condition, &lookup);
		condition_link(&condition, &scope);
	}
	if (value_from_json(text, DECIMAL_UNKNOWN, &arena, &root, &error) >= 0) {
		json_t *object = json_object();

		listing_add(object, "x", root);
		json_decref(object);
	}
	arena_clear(&arena);
	template_finish(&template);
	condition_finish(&condition);
	free(text);
	return 0;
}
