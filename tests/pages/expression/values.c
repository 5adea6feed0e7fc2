#include "values.h"

#include <stdio.h>

#include "common/macros.h"
#include "pages/expression/json.h"
#include "pages/expression/path.h"
#include "tests/unit.h"

char last_warning[ERROR_MESSAGE_SIZE];
static struct arena arena;
static struct value sources[2];

static struct value get(void *data, const char *name)
{
	static const struct value values[] = {
		{VALUE_NUMBER, UNIT_PERCENT, "cpu", .number = 41.6},
		{VALUE_NUMBER, UNIT_BYTES, "size", .number = 1610612736},
		{VALUE_NUMBER, UNIT_BYTES, "used", .number = 620 << 20},
		{VALUE_NUMBER, UNIT_BYTES_PER_SECOND, "in", .number = 2e6},
		{VALUE_NUMBER, UNIT_SECONDS, "song", .number = 3725},
		{VALUE_NUMBER, UNIT_LONG_SECONDS, "up", .number = 420},
		{VALUE_NUMBER, UNIT_CELSIUS, "temp", .number = 48},
		{VALUE_TIME, .key = "time", .number = 9 * 3600 + 52 * 60},
		{VALUE_NUMBER, .key = "cold", .text = "-0.040", .number = -0.04},
		{VALUE_TEXT, .key = "state", .text = "rock and roll"},
		{VALUE_TEXT, .key = "braces", .text = "{cpu} %s"},
	};

	if (path_after(name, "x") || path_after(name, "y"))
		return value_at(sources[*name == 'y'], name + 1);
	for (size_t i = 0; i < ARRAY_SIZE(values); i++)
		if (strcmp(name, values[i].key) == 0)
			return values[i];
	return (struct value){VALUE_MISSING};
}

static void warn(void *data, const char *cause, const char *message)
{
	snprintf(last_warning, sizeof(last_warning), "%s", message);
}

const struct lookup lookup = {get, NULL, warn};

void set_text(char name, const char *text, enum decimal_mark decimal)
{
	sources[name == 'y'] = value_from_text(text, decimal, &arena);
	*last_warning = '\0';
}

int set_json(char name, const char *text, struct error *error)
{
	*last_warning = '\0';
	return value_from_json(text, DECIMAL_UNKNOWN, &arena, &sources[name == 'y'], error);
}

int clear_values(void **state)
{
	arena_clear(&arena);
	return 0;
}

const char *written(const char *text)
{
	static char out[TEMPLATE_TEXT_SIZE];
	struct template template = {0};
	struct error error;

	if (template_parse(&template, text, &error) < 0)
		snprintf(out, sizeof(out), "refused: %s", error.message);
	else
		template_write(&template, &lookup, out);
	template_finish(&template);
	return out;
}
