/* fontconfig's own fc-scan reads the file. Linking the library would slow every other command. */

#include "oledctl/commands/fonts/font_names.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/program.h"
#include "common/utf8.h"

#define FORMAT "%{weight} %{slant} %{width}\t%{family[0]}\t%{style[0]}\t%{charset}\n"
#define PLAIN_STYLE "80 0 100"

static void put_escaped(FILE *out, const char *text)
{
	for (const char *c = text; *c; c++)
		fprintf(out, "%s%c", strchr("\\:,", *c) ? "\\" : "", *c);
}

static void add_name(struct font_names *names, char *line)
{
	const char *numbers = strsep(&line, "\t"), *family = strsep(&line, "\t");
	const char *style = strsep(&line, "\t"), *charset = strsep(&line, "\n");
	char name[sizeof(names->names[0])] = "";
	FILE *out;

	/* A variable font is listed once with ranges, and again for each of its named styles. */
	if (!charset || !charset[0] || !family[0] || strchr(numbers, '[') ||
	    names->count == MAX_FONT_NAMES)
		return;
	out = fmemopen(name, sizeof(name) - 1, "w");
	if (!out)
		return;
	put_escaped(out, family);
	if (style[0] && strcmp(numbers, PLAIN_STYLE) != 0) {
		fputs(":style=", out);
		put_escaped(out, style);
	}
	fclose(out);
	utf8_copy_inert(names->names[names->count], sizeof(name), name);
	for (int i = 0; i < names->count; i++)
		if (strcmp(names->names[i], names->names[names->count]) == 0)
			return;
	names->count++;
}

int font_names_read(struct font_names *names, int fd, const char *path, struct error *error)
{
	char *line = NULL, magic[4] = "";
	struct stat status;
	size_t capacity = 0;
	struct program program = {(const char *[]){"fc-scan", "--format", FORMAT, "--", path, NULL},
	                          .output = PROGRAM_PIPE};
	FILE *scan;
	int r;

	names->count = 0;
	if (strcmp(path, "-") == 0 || fstat(fd, &status) < 0 || !S_ISREG(status.st_mode))
		return error_set(error, -EINVAL, "a font has to be a file: save it first");
	if (pread(fd, magic, sizeof(magic), 0) > 0 && memcmp(magic, "PK\3\4", sizeof(magic)) == 0)
		return error_set(error, -EINVAL, "%.300s is a zip archive: unpack it first", path);
	r = program_start(&program);
	if (r < 0)
		return error_set(error, -EIO, "cannot run fc-scan, from the package fontconfig: %s",
		                 strerror(-r));
	scan = fdopen(program.output, "r");
	while (scan && getline(&line, &capacity, scan) > 0)
		add_name(names, line);
	free(line);
	if (scan)
		fclose(scan);
	else
		close(program.output);
	program_wait(&program);
	if (names->count > 0)
		return 0;
	return error_set(
		error, -EINVAL,
		"%.300s is not a TrueType, OpenType or OTB font, nor a BDF or PCF font that is "
		"encoded as ISO 10646 or ISO 8859-1",
		path);
}
