#include "common/error.h"

#include <errno.h>

#include "common/utf8.h"

void error_format(struct error *error, const char *format, ...)
{
	int saved_errno = errno;
	va_list arguments;

	if (!error)
		return;
	va_start(arguments, format);
	utf8_vformat_inert(error->message, sizeof(error->message), format, arguments);
	va_end(arguments);
	errno = saved_errno;
}
