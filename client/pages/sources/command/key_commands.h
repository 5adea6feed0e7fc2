#pragma once

/* The commands of [on KEY] sections. They run one at a time, in the order of the presses, so that a
 * knob's steps up and down add up. Only a command that runs long is passed by others, one of which
 * may be meant to stop it. */

#include <systemd/sd-event.h>

#include "common/list.h"

struct key_commands {
	struct list commands, presses;
};

void key_commands_init(struct key_commands *queue);
void key_commands_run(struct key_commands *queue, sd_event *event, const char *label,
                      const char *command, const char *folder, const char *item);

/* A running command is left to finish, since it may be what is stopping the program. */
void key_commands_finish(struct key_commands *queue);
