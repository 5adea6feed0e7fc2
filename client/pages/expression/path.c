#include "pages/expression/path.h"

#include <stdio.h>
#include <string.h>

#include "common/suggest.h"

#define DIGITS "0123456789"
#define KEY_SIZE 256
#define KEYS_NAMED 6

static bool ends_step(char c)
{
	return !c || c == '.' || c == '[';
}

const char *path_after(const char *name, const char *start)
{
	size_t length = strlen(start);

	return strncmp(name, start, length) == 0 && ends_step(name[length]) ? name + length : NULL;
}

size_t path_string_length(const char *text)
{
	size_t at = 1;

	if (*text != '"' && *text != '\'')
		return 0;
	while (text[at] && text[at] != *text)
		at += text[at] == '\\' && text[at + 1] ? 2 : 1;
	return text[at] ? at + 1 : 0;
}

size_t path_quoted_length(const char *text)
{
	size_t length = *text == '[' ? path_string_length(text + 1) : 0;

	return length && text[length + 1] == ']' ? length + 2 : 0;
}

bool path_quote(char *out, size_t size, const char *key)
{
	size_t used = 2;

	if (size < sizeof("[\"\"]") + 2 * strlen(key))
		return false;
	memcpy(out, "[\"", sizeof("[\""));
	for (; *key; out[used++] = *key++)
		if (*key == '"' || *key == '\\')
			out[used++] = '\\';
	memcpy(out + used, "\"]", sizeof("\"]"));
	return true;
}

/* Copies the key of the first step, as far as it fits, and returns the step's end. */
static const char *read_step(const char *path, char key[KEY_SIZE])
{
	size_t quoted = path_quoted_length(path), used = 0;
	const char *end = quoted ? path + quoted - 2
	                         : path + 1 + strcspn(path + 1, *path == '[' ? "]" : ".[");

	for (path += quoted ? 2 : 1; path < end && used + 1 < KEY_SIZE; key[used++] = *path++)
		path += quoted && *path == '\\';
	key[used] = '\0';
	return quoted ? end + 2 : end + (*end == ']');
}

static bool is_index(const char *key)
{
	key += *key == '-';
	return *key && !key[strspn(key, DIGITS)];
}

/* In a list of objects, ["/srv"] is the one with that mount or name. */
static bool is_named(const struct value *item, const char *key)
{
	for (size_t i = 0; item->type == VALUE_OBJECT && i < item->size; i++)
		if ((strcmp(item->items[i].key, "mount") == 0 ||
		     strcmp(item->items[i].key, "name") == 0) &&
		    item->items[i].text && strcmp(item->items[i].text, key) == 0)
			return true;
	return false;
}

/* A key after a dot may hold dots and brackets itself, and the longest that fits wins. */
static const struct value *find_item(const struct value *value, const char *path, const char **end)
{
	const struct value *found = NULL;
	char key[KEY_SIZE];

	*end = read_step(path, key);
	if (!ends_step(**end))
		return NULL;
	if (value->type == VALUE_LIST && is_index(key) && (*key != '-' || *path == '[')) {
		long index = strtol(key, NULL, 10);

		index += index < 0 ? (long)value->size : 0;
		return index >= 0 && index < (long)value->size ? &value->items[index] : NULL;
	}
	for (size_t i = 0; value->type == VALUE_LIST && *path == '[' && i < value->size; i++)
		if (is_named(&value->items[i], key))
			return &value->items[i];
	for (size_t i = 0; value->type == VALUE_OBJECT && i < value->size; i++) {
		const struct value *item = &value->items[i];
		const char *after = *path == '.'                  ? path_after(path + 1, item->key)
		                    : strcmp(key, item->key) == 0 ? *end
		                                                  : NULL;

		if (after && after >= *end) {
			found = item;
			*end = after;
		}
	}
	return found;
}

const struct value *path_follow(const struct value *value, const char **path)
{
	const struct value *item;

	for (const char *end; **path && (item = find_item(value, *path, &end)); *path = end)
		value = item;
	*path += strcmp(*path, ".") == 0;
	return value;
}

struct value value_at(struct value value, const char *path)
{
	const struct value *found = path_follow(&value, &path);

	return *path ? (struct value){VALUE_MISSING} : *found;
}

static void name_keys(const struct value *object, struct error *error)
{
	for (size_t i = 0; i < MIN(object->size, KEYS_NAMED); i++)
		error_format(error, "%s%s '%.30s'", error->message, i ? "," : "; it has",
		             object->items[i].key);
	if (object->size > KEYS_NAMED)
		error_format(error, "%s and more, which 'oled-pages --values' lists",
		             error->message);
}

bool path_explain(const struct value *value, const char *name, const char *path, bool optional,
                  struct error *error)
{
	char key[KEY_SIZE];
	struct suggestion suggestion = {.typed = key};
	int length;

	value = path_follow(value, &path);
	length = (int)(path - name);
	if (!*path || value->type == VALUE_MISSING || (value_has_items(value) && !value->size))
		return false;
	read_step(path, key);
	if (value->type == VALUE_LIST) {
		error_format(
			error,
			"{%.*s} is a list; its first item is {%.*s[0]}, and its last {%.*s[-1]}",
			length, name, length, name, length, name);
		return *path == '.' && (!is_index(key) || *key == '-');
	}
	error_format(error, "{%.*s} has no key '%.60s'", length, name, key);
	if (value->type != VALUE_OBJECT)
		return !optional;
	for (size_t i = 0; i < value->size; i++)
		suggestion_offer(&suggestion, value->items[i].key);
	error_suggest(error, "", &suggestion);
	if (!suggestion.best)
		name_keys(value, error);
	return !optional || (suggestion.best && suggestion.distance <= 1);
}
