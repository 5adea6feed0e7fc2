#pragma once

/* The commands of [on KEY] sections. The runs of one command take turns, so that five steps of a
 * knob change a volume five times. */

#include <systemd/sd-event.h>

#include "common/list.h"

/* `key_commands` starts as an empty list. */
void key_commands_run(struct list *key_commands, sd_event *event, const char *label,
                      const char *command);

/* A running command is left to finish, since it may be what is stopping the program. */
void key_commands_finish(struct list *key_commands);
