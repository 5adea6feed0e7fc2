#include "common/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

#include "common/utf8.h"

void error_format(struct error *error, const char *format, ...)
{
	char raw[ERROR_MESSAGE_SIZE];
	int saved_errno = errno;
	va_list arguments;

	if (!error)
		return;
	va_start(arguments, format);
	vsnprintf(raw, sizeof(raw), format, arguments);
	va_end(arguments);
	utf8_copy_inert(error->message, sizeof(error->message), raw);
	errno = saved_errno;
}
