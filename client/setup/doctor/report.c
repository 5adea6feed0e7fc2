#include "setup/doctor/checks.h"
#include "setup/host/host.h"

#include <ctype.h>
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

/* A message about a line of a file may quote it, and the file may be a page file in the wrong
 * folder, with a password in it. */
static void cut_after_line_number(char *line, size_t size)
{
	char *end = strcasestr(line, ".conf:");

	if (!end || !isdigit((unsigned char)end[strlen(".conf:")]))
		return;
	end += strlen(".conf:");
	end += strspn(end, "0123456789");
	snprintf(end, size - (size_t)(end - line), ": (left out; doctor without --report has it)");
}

void doctor_read_log(struct doctor *doctor, int fd, void (*take)(struct doctor *doctor, char *line))
{
	FILE *log = fd >= 0 && lseek(fd, 0, SEEK_SET) == 0 ? fdopen(fd, "r") : NULL;
	char line[4 * ERROR_MESSAGE_SIZE];

	while (log && fgets(line, sizeof(line), log)) {
		line[strcspn(line, "\n")] = '\0';
		if (doctor->context->own[DOCTOR_REPORT].given)
			cut_after_line_number(line, sizeof(line));
		take(doctor, line);
	}
	if (log)
		fclose(log);
	else if (fd >= 0)
		close(fd);
}
