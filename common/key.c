#include "common/key.h"

#include <string.h>
#include <strings.h>

#include "common/parse.h"

static bool same_name(const char *typed, const char *name)
{
	static const char *const spellings[][2] = {{"colour", "color"}, {"grey", "gray"}};

	for (size_t i = 0; i < ARRAY_SIZE(spellings); i++) {
		size_t british = strlen(spellings[i][0]), american = strlen(spellings[i][1]);

		if (strncasecmp(typed, spellings[i][0], british) == 0 &&
		    strncmp(name, spellings[i][1], american) == 0)
			return parse_same_word(typed + british, name + american);
	}
	return parse_same_word(typed, name);
}

bool key_matches(const struct key *key, struct suggestion *name)
{
	if (same_name(name->typed, key->name))
		return true;
	suggestion_offer(name, key->name);
	return false;
}

const struct key *key_find(const struct key *keys, struct suggestion *name)
{
	for (; keys->name; keys++)
		if (key_matches(keys, name))
			return keys;
	return NULL;
}

int key_read(const struct key *key, const char *text, void *target, struct error *error)
{
	return key->type->read(&(struct key_input){key, text}, key_field(key, target), error);
}

int key_read_as(const struct key_type *type, int min, int max, const char *text, void *field,
                struct error *error)
{
	return key_read(&(struct key){.type = type, .min = min, .max = max}, text, field, error);
}

void keys_finish(const struct key *keys, void *target)
{
	for (; keys->name; keys++)
		if (keys->type->finish)
			keys->type->finish(key_field(keys, target));
}

int given_keys_line(const struct given_keys *given, const struct key *key)
{
	for (size_t i = 0; i < given->count; i++)
		if (given->items[i].key == key)
			return given->items[i].line;
	return 0;
}

bool key_read_entry(const struct key *key, const struct ini_entry *entry, void *target,
                    struct given_keys *given, struct report *report)
{
	struct key_input input = {key, entry->value, entry->line, entry->column};
	struct error error;
	size_t i = 0;

	while (i < given->count && given->items[i].key != key)
		i++;
	if (i == KEYS_MAX_GIVEN) {
		report_error(report, entry->line, "there are more than %d keys", KEYS_MAX_GIVEN);
		return false;
	}
	if (i < given->count && !key->repeats) {
		report_error(report, entry->line, "'%s' is repeated; line %d sets it already",
		             key->name, given->items[i].line);
		return false;
	}
	given->count = MAX(given->count, i + 1);
	given->items[i].key = key;
	given->items[i].line = entry->line;
	if (!*entry->value && key->type->syntax != INI_TEXT)
		report_error(report, entry->line, "'%s' has no value; give one or remove the line",
		             key->name);
	else if (key->type->read(&input, key_field(key, target), &error) < 0)
		report_error(report, entry->line, "%s: %s", key->name, error.message);
	else
		return true;
	return false;
}
