#include "common/report.h"

#include <stdarg.h>
#include <stdio.h>

#include "common/error.h"

void report_line(struct report *report, int priority, int line, const char *format, ...)
{
	char message[ERROR_MESSAGE_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	report->errors += priority == LOG_ERR;
	if (!report->silent)
		log_line(priority, "%s:%d: %s", report->path, line, message);
}
