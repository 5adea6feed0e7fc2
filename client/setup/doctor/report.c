#include "common/utf8.h"
#include "setup/doctor/checks.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static PRINTF_LIKE(2, 0) void print_line(const char *tag, const char *format, va_list arguments)
{
	char line[MAX_MESSAGE];

	utf8_vformat_inert(line, sizeof(line), format, arguments);
	printf("%-9s%s\n", tag, line);
}

void doctor_report(struct doctor *doctor, enum severity severity, const char *format, ...)
{
	static const char *const tags[] = {"ok", "note", "PROBLEM"};
	va_list arguments;

	doctor->problems += severity == SEVERITY_PROBLEM;
	va_start(arguments, format);
	print_line(tags[severity], format, arguments);
	va_end(arguments);
}

void doctor_fix(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	print_line("  fix:", format, arguments);
	va_end(arguments);
}

void doctor_report_log(struct doctor *doctor, int fd)
{
	FILE *log = fd >= 0 && lseek(fd, 0, SEEK_SET) == 0 ? fdopen(fd, "r") : NULL;
	char line[4 * ERROR_MESSAGE_SIZE];

	while (log && fgets(line, sizeof(line), log))
		doctor_note(doctor, "%.*s", (int)strcspn(line, "\n"), line);
	if (log)
		fclose(log);
	else if (fd >= 0)
		close(fd);
}
