#include <stdarg.h>
#include <stdio.h>

#include "emulator/chip.h"

void chip_complain(struct emulator *emulator, const char *format, ...)
{
	if (emulator->complained)
		return;
	emulator->complained = true;

	char *text = emulator->complaint;
	int length = snprintf(text, sizeof(emulator->complaint), "%s: ", emulator->chip->name);
	va_list arguments;

	va_start(arguments, format);
	(void)vsnprintf(text + length, sizeof(emulator->complaint) - length, format, arguments);
	va_end(arguments);
}

bool chip_check(struct emulator *emulator, const char *what, int value, int low, int high)
{
	if (value >= low && value <= high)
		return true;
	chip_complain(emulator, "command %02X: %s %d is outside %d to %d", emulator->bytes[0], what,
	              value, low, high);
	return false;
}
