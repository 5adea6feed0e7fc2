#include "common/escape.h"

#include <string.h>

static const char *skip_range(const char *c, char first, char last)
{
	while (*c >= first && *c <= last)
		c++;
	return c;
}

const char *escape_skip(const char *c)
{
	if (*c && strchr("]PX^_", *c)) {
		/* A string, such as a link. One that lacks its end takes only its own line. */
		c += strcspn(c, "\a\033\n");
		return *c == '\a' ? c + 1 : c;
	}
	c = *c == '[' ? skip_range(c + 1, ' ', '?') : skip_range(c, ' ', '/');
	return *c >= '0' && *c <= '~' ? c + 1 : c;
}
