#include "pages/file/sections.h"

#include <errno.h>

/* NULL for the one after the last. */
static const char *section_name(int section)
{
	static const char *const names[] = {"page", "source", "map",   "on",    "menu",
	                                    "item", "mqtt",   "audio", "player"};

	if (section < SECTION_WIDGET)
		return names[section];
	return widget_types[section - SECTION_WIDGET] ? widget_types[section - SECTION_WIDGET]->name
	                                              : NULL;
}

/* One of its tables, from index 0 until NULL. */
static const struct key *section_keys(int section, size_t index)
{
	static const struct key *const own[SECTION_WIDGET][3] = {
		[SECTION_PAGE] = {page_keys},     [SECTION_ON] = {action_keys},
		[SECTION_MENU] = {menu_keys},     [SECTION_ITEM] = {item_keys, action_keys},
		[SECTION_PLAYER] = {player_keys}, [SECTION_MQTT] = {broker_keys},
		[SECTION_AUDIO] = {audio_keys},
	};

	if (section >= SECTION_WIDGET)
		return widget_types[section - SECTION_WIDGET]->keys[index];
	if (section == SECTION_SOURCE)
		return source_keys(index);
	if (section == SECTION_PAGE && index)
		return page_widget.keys[index - 1];
	return own[section][index];
}

int section_parse(const char *name, int *section, struct error *error)
{
	struct choice names[SECTION_WIDGET + WIDGET_TYPES_MAX + 1] = {0};

	for (int i = 0; section_name(i); i++)
		names[i] = (struct choice){section_name(i), i};
	if (choice_parse(name, names, section, error) < 0)
		return error_set(error, -EINVAL, "the section %s", error->message);
	return 0;
}

static const struct key *find_key(int section, struct suggestion *name)
{
	const struct key *key = NULL;

	for (size_t i = 0; !key && section_keys(section, i); i++)
		key = key_find(section_keys(section, i), name);
	return key;
}

const struct key *section_find_key(int section, const char *name, struct error *error)
{
	struct suggestion suggestion = {.typed = name};
	const struct key *key = find_key(section, &suggestion);

	if (key || !error)
		return key;
	error_format(error, "[%s] has no key '%.60s'", section_name(section), name);
	for (int i = 0; section_name(i); i++)
		if (find_key(i, &(struct suggestion){.typed = name}))
			return error_set(error, NULL, "%s; it belongs in a section such as [%s]",
			                 error->message, section_name(i));
	error_suggest(error, "", &suggestion);
	return NULL;
}
