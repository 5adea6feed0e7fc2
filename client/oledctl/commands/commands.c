#include "oledctl/commands/commands.h"

/* In the order of the help. Each row names a `command_NAME` that a file here, or one in cli/,
 * defines. */
#define FOR_EACH_COMMAND(X)                                                                        \
	X(text)                                                                                    \
	X(notify)                                                                                  \
	X(image)                                                                                   \
	X(qr)                                                                                      \
	X(bar)                                                                                     \
	X(draw)                                                                                    \
	X(stream)                                                                                  \
	X(tail)                                                                                    \
	X(test_card)                                                                               \
	X(clear)                                                                                   \
	X(layer)                                                                                   \
	X(menu)                                                                                    \
	X(keys)                                                                                    \
	X(press)                                                                                   \
	X(contrast)                                                                                \
	X(invert)                                                                                  \
	X(power)                                                                                   \
	X(command)                                                                                 \
	X(list)                                                                                    \
	X(status)                                                                                  \
	X(layers)                                                                                  \
	X(fonts)                                                                                   \
	X(models)                                                                                  \
	X(boards)                                                                                  \
	X(screenshot)                                                                              \
	X(watch)                                                                                   \
	X(font_rom)                                                                                \
	X(setup)                                                                                   \
	X(doctor)                                                                                  \
	X(help)

#define DECLARE(name) extern const struct command command_##name;
#define ADDRESS(name) &command_##name,

FOR_EACH_COMMAND(DECLARE)

const struct command *const oledctl_commands[] = {FOR_EACH_COMMAND(ADDRESS) NULL};
