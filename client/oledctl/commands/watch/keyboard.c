#include "oledctl/commands/watch/keyboard.h"

#include <oled.h>
#include <stdbool.h>
#include <string.h>

#define ESCAPE '\033'

static int look_up(char byte, const char *bytes, const int *keys)
{
	const char *found = byte ? strchr(bytes, byte) : NULL;

	return found ? keys[found - bytes] : KEYBOARD_NOTHING;
}

int keyboard_take(struct keyboard *keyboard, char byte)
{
	static const int arrows[] = {OLED_KEY_UP, OLED_KEY_DOWN, OLED_KEY_RIGHT, OLED_KEY_LEFT};
	static const int plain[] = {OLED_KEY_SELECT, OLED_KEY_SELECT, OLED_KEY_BACK, OLED_KEY_BACK,
	                            OLED_KEY_A,      OLED_KEY_B,      OLED_KEY_C,    OLED_KEY_CW,
	                            OLED_KEY_CCW,    KEYBOARD_QUIT};
	bool in_sequence = keyboard->state == KEYBOARD_IN_SEQUENCE;

	if (keyboard->state == KEYBOARD_AFTER_ESCAPE && (byte == '[' || byte == 'O')) {
		keyboard->state = KEYBOARD_IN_SEQUENCE;
		return KEYBOARD_NOTHING;
	}
	/* Parameters, such as those of Ctrl and an arrow. */
	if (in_sequence && byte >= ' ' && byte < '@')
		return KEYBOARD_NOTHING;
	keyboard->state = byte == ESCAPE ? KEYBOARD_AFTER_ESCAPE : KEYBOARD_PLAIN;
	return in_sequence ? look_up(byte, "ABCD", arrows)
	                   : look_up(byte, "\n\r\177\babc.,q", plain);
}
