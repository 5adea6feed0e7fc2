#include "pages/file/player_section.h"

#include <errno.h>
#include <string.h>

#include "pages/widgets/key_types.h"

#define VALUE(name)                                                                                \
	{                                                                                          \
#name, &key_text, offsetof(struct player_config, name)                             \
	}
#define COMMAND(name, verb)                                                                        \
	{                                                                                          \
		name, &key_command, offsetof(struct player_config, commands[verb])                 \
	}

const struct key player_keys[] = {
	{"state", &key_names, offsetof(struct player_config, state)},
	VALUE(title),
	VALUE(artist),
	VALUE(album),
	VALUE(station),
	VALUE(composer),
	VALUE(format),
	VALUE(art),
	VALUE(source),
	VALUE(elapsed),
	VALUE(duration),
	VALUE(volume),
	VALUE(track),
	VALUE(bitrate),
	VALUE(random),
	VALUE(repeat),
	COMMAND("toggle", PLAYER_TOGGLE),
	COMMAND("next", PLAYER_NEXT),
	COMMAND("previous", PLAYER_PREVIOUS),
	COMMAND("stop", PLAYER_STOP),
	COMMAND("set-volume", PLAYER_SET_VOLUME),
	{0},
};

int player_section_add(struct player_config **list, const char *name, int line, struct error *error)
{
	struct player_config *config;

	if (!*name)
		return error_set(error, -EINVAL, "a player needs a name, as in [player radio]");
	config = malloc(sizeof(*config));
	if (!config)
		return error_set(error, -ENOMEM, "out of memory");
	*config = (struct player_config){*list, line, strdup(name)};
	*list = config;
	/* A player leaves out what it does not know, which is no fault. */
	for (const struct key *key = player_keys; key->name; key++)
		if (key_holds_names(key))
			((struct template *)key_field(key, config))->expects_gaps = true;
	return config->name ? 0 : error_set(error, -ENOMEM, "out of memory");
}

void player_sections_destroy(struct player_config *list)
{
	for (struct player_config *next; list; list = next) {
		next = list->next;
		keys_finish(player_keys, list);
		free(list->name);
		free(list);
	}
}
