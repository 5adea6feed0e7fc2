#include "common/choice.h"

#include <errno.h>

#include "common/parse.h"

int choice_parse(const char *text, const struct choice *choices, int *value, struct error *error)
{
	struct suggestion suggestion = {.typed = text};

	for (const struct choice *choice = choices; choice->name; choice++) {
		if (parse_same_word(text, choice->name)) {
			*value = choice->value;
			return 0;
		}
		if (!choice->alias)
			suggestion_offer(&suggestion, choice->name);
	}
	error_format(error, "'%.60s' is not one of %s", text, choices->name);
	while (error && (++choices)->name)
		if (!choices->alias)
			error_format(error, "%s, %s", error->message, choices->name);
	error_suggest(error, "", &suggestion);
	return -EINVAL;
}

const char *choice_name(const struct choice *choices, int value)
{
	for (; choices->name; choices++)
		if (choices->value == value)
			return choices->name;
	return "unknown";
}
