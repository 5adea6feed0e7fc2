#include "pages/player.h"

void player_control(struct sources *sources, const struct player_command *command)
{
	sources_warn(sources, "player", "there is no player to control");
}
