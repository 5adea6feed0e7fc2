#include "common/utf8.h"
#include "setup/doctor/checks.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

void doctor_report(struct doctor *doctor, enum severity severity, const char *format, ...)
{
	static const char *const tags[] = {"ok", "note", "PROBLEM", "  fix:"};
	char line[MAX_MESSAGE];
	va_list arguments;

	if (severity == SEVERITY_PROBLEM)
		doctor->problems++;
	va_start(arguments, format);
	utf8_vformat_inert(line, sizeof(line), format, arguments);
	va_end(arguments);
	printf("%-9s%s\n", tags[severity], line);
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
