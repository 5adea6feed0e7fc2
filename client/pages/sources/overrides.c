#include "pages/sources/overrides.h"

#include <errno.h>
#include <string.h>

#include "common/ini.h"
#include "pages/expression/json.h"
#include "pages/expression/path.h"
#include "pages/expression/quantity.h"
#include "pages/expression/text.h"

struct override *overrides;
static struct arena arena;

/* The items of a built-in list get the units that they have when they are read. */
static void give_units(const char *name, const struct value *list)
{
	static const struct {
		const char *list, *key;
		enum value_unit unit;
	} fields[] = {
		{"disks", "percent", UNIT_PERCENT},
		{"disks", "used", UNIT_BYTES},
		{"disks", "available", UNIT_BYTES},
		{"disks", "total", UNIT_BYTES},
		{"disks", "temperature", UNIT_CELSIUS},
		{"interfaces", "in", UNIT_BYTES_PER_SECOND},
		{"interfaces", "out", UNIT_BYTES_PER_SECOND},
		{"processes", "cpu", UNIT_PERCENT},
		{"processes", "memory", UNIT_BYTES},
	};

	for (size_t i = 0; list->type == VALUE_LIST && i < list->size * ARRAY_SIZE(fields); i++) {
		const struct value *item = &list->items[i / ARRAY_SIZE(fields)];
		size_t field = i % ARRAY_SIZE(fields);
		struct quantity quantity;

		for (size_t k = 0; item->type == VALUE_OBJECT && k < item->size; k++)
			if (strcmp(name, fields[field].list) == 0 &&
			    text_equal(item->items[k].key, fields[field].key) &&
			    quantity_of(&item->items[k], &quantity) == 0)
				((struct value *)item->items)[k] = (struct value){
					VALUE_NUMBER, fields[field].unit, fields[field].key,
					.number = quantity_as_unit(&quantity, fields[field].unit)};
	}
}

int override_read(struct override *override, enum decimal_mark decimal, struct error *error)
{
	int r = value_from_json(override->text, decimal, &arena, &override->value, error);

	if (r < 0)
		override->value = value_from_text(override->text, decimal, &arena);
	give_units(override->name, &override->value);
	return MIN(r, 0);
}

int override_add(const char *assignment, struct error *error)
{
	struct override *override = arena_alloc(&arena, sizeof(*override));
	char *name = arena_copy(&arena, assignment), *sign = name, *text;

	while (sign && *sign && *sign != '=')
		sign += MAX(path_quoted_length(sign), 1);
	if (!override || !sign || !*sign || sign == name)
		return error_set(error, -EINVAL, "'%.60s' is not NAME=VALUE", assignment);
	*sign = '\0';
	text = text_decode(sign + 1, strlen(sign + 1));
	*override = (struct override){overrides, ini_trim(name),
	                              text ? arena_copy(&arena, text) : NULL};
	free(text);
	if (!override->text)
		return error_set(error, -ENOMEM, "out of memory");
	override_read(override, DECIMAL_UNKNOWN, error);
	overrides = override;
	return 0;
}

bool override_get(const char *name, struct value *value)
{
	struct override *best = NULL;

	for (struct override *at = overrides; at; at = at->next)
		if (path_after(name, at->name) && (!best || strlen(at->name) > strlen(best->name)))
			best = at;
	if (best)
		best->used = true;
	if (best && value) {
		const char *path = path_after(name, best->name);

		*value = strcmp(path, "[failed]") == 0 ? value_from_bool(false)
		         : strcmp(path, "[age]") == 0  ? value_from_number(0, UNIT_PLAIN_SECONDS)
		                                       : value_at(best->value, path);
	}
	return best;
}
