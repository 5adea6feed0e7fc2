#include "pages/sources/overrides.h"

#include <errno.h>
#include <string.h>

#include "common/ini.h"
#include "pages/expression/json.h"
#include "pages/expression/path.h"
#include "pages/expression/text.h"

const struct override *overrides;
static struct arena arena;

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
	if (!text)
		return error_set(error, -ENOMEM, "out of memory");
	*override = (struct override){overrides, ini_trim(name)};
	if (value_from_json(text, DECIMAL_UNKNOWN, &arena, &override->value, error) < 0)
		override->value = value_from_text(text, DECIMAL_UNKNOWN, &arena);
	free(text);
	overrides = override;
	return 0;
}

bool override_get(const char *name, struct value *value)
{
	const struct override *best = NULL;

	for (const struct override *at = overrides; at; at = at->next)
		if (path_after(name, at->name) && (!best || strlen(at->name) > strlen(best->name)))
			best = at;
	if (best && value) {
		const char *path = path_after(name, best->name);

		*value = strcmp(path, "[failed]") == 0 ? value_from_bool(false)
		         : strcmp(path, "[age]") == 0  ? value_from_number(0, UNIT_PLAIN_SECONDS)
		                                       : value_at(best->value, path);
	}
	return best;
}
