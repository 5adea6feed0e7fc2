#include "setup/doctor/checks.h"
#include "setup/host/host.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

void doctor_report(struct doctor *doctor, enum severity severity, const char *format, ...)
{
	static const char *const tags[] = {"ok", "note", "PROBLEM", "  fix:", ""};
	char line[MAX_MESSAGE];
	va_list arguments;

	if (severity == SEVERITY_PROBLEM)
		doctor->problems++;
	va_start(arguments, format);
	host_format_line(line, format, arguments);
	va_end(arguments);
	printf("%-*s%s\n", severity == SEVERITY_NONE ? 0 : 9, tags[severity], line);
}

void doctor_note_line(struct doctor *doctor, char *line)
{
	doctor_note(doctor, "%s", line);
}

void doctor_read_log(struct doctor *doctor, int fd, void (*take)(struct doctor *doctor, char *line))
{
	FILE *log = fd >= 0 && lseek(fd, 0, SEEK_SET) == 0 ? fdopen(fd, "r") : NULL;
	char line[4 * ERROR_MESSAGE_SIZE];

	while (log && fgets(line, sizeof(line), log)) {
		line[strcspn(line, "\n")] = '\0';
		take(doctor, line);
	}
	if (log)
		fclose(log);
	else if (fd >= 0)
		close(fd);
}
