#include "pages/expression/listing.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "pages/expression/path.h"
#include "pages/expression/template.h"
#include "pages/expression/text.h"

#define NAME_SIZE 256 /* which also bounds the depth */

struct listing {
	json_t *object;
	const char *name;
	const struct value *root;
};

/* Whether a page gets this item if it puts the name in braces. */
static bool leads_to(const struct listing *listing, const char *name, const struct value *item)
{
	char text[NAME_SIZE + 2], clean[NAME_SIZE + 2];
	const char *path = path_after(name, listing->name);
	struct template template = {0};
	struct error error;
	bool whole;

	snprintf(text, sizeof(text), "{%s}", name);
	text_clean(clean, sizeof(clean), text);
	whole = !strchr(text, '\n') && template_parse(&template, clean, &error) == 0 &&
	        template.count == 1 && strcmp(template.parts->text, name) == 0;
	template_finish(&template);
	return whole && path_follow(listing->root, &path) == item && !*path;
}

static bool has_plain_keys(const struct value *value)
{
	for (size_t i = 0; value->type == VALUE_OBJECT && i < value->size; i++)
		for (const char *at = value->items[i].key; *at || at == value->items[i].key; at++)
			if (!isalnum((unsigned char)*at) && *at != '_' && *at != '-')
				return false;
	return true;
}

/* `dotted` and `quoted` are two names of the value. The first is listed where it works, which takes
 * a search unless all keys on the way are `plain`. */
static void add_items(const struct listing *listing, const char *dotted, const char *quoted,
                      const struct value *value, bool plain)
{
	plain = plain && has_plain_keys(value);
	for (size_t i = 0; value_has_items(value) && i < value->size; i++) {
		const struct value *item = &value->items[i];
		char names[2][NAME_SIZE], index[24];
		const char *key = item->key ? item->key : index, *name = NULL;
		int length = snprintf(names[1], NAME_SIZE, "%s", quoted);

		snprintf(index, sizeof(index), "%zu", i);
		if (!*quoted || !path_quote(names[1] + length, NAME_SIZE - length, key))
			names[1][0] = '\0';
		if (snprintf(names[0], NAME_SIZE, "%s.%s", dotted, key) >= NAME_SIZE)
			continue;
		if (!value_has_items(item) || value_is_number_list(item))
			name = plain || leads_to(listing, names[0], item) ? names[0] : names[1];
		if (name == names[0] || (name && *name && leads_to(listing, name, item)))
			json_object_set_new(listing->object, name, value_to_json(item));
		add_items(listing, names[0], names[1], item, plain);
	}
}

void listing_add(json_t *object, const char *name, struct value value)
{
	json_object_set_new(object, name, value_to_json(&value));
	add_items(&(struct listing){object, name, &value}, name, name, &value, true);
}
