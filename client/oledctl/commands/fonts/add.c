#include "oledctl/commands/fonts/add.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/program.h"
#include "common/utf8.h"
#include "oledctl/input/files.h"

#define BLOCK_SIZE 16384
/* The daemon runs as a user of its own, whatever the umask is here. */
#define FILE_MODE 0644
#define FOLDER_MODE 0755

#define MAX_FONT_NAMES 64
#define FORMAT "%{weight} %{slant} %{width}\t%{family[0]}\t%{style[0]}\t%{charset}\n"
#define PLAIN_STYLE "80 0 100"

/* The names by which --font finds the fonts of one file. */
struct font_names {
	char names[MAX_FONT_NAMES][OLED_MAX_FONT_NAME + 1];
	int count;
};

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

/* fontconfig's own fc-scan reads the file. Linking the library would slow every other command. */
static int font_names_read(struct font_names *names, int fd, const char *path, struct error *error)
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

static const char *font_folder(void)
{
	const char *folder = getenv("OLEDD_FONT_DIR");

	return folder && folder[0] ? folder : OLEDD_FONT_DIR;
}

static int cannot_write(const char *folder, struct error *error)
{
	return error_set(error, -EIO, "cannot write to %.300s: %m%s", folder,
	                 errno == EACCES ? "; run this with sudo" : "");
}

static int make_folder(const char *folder, struct error *error)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/", folder);
	for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
		*slash = '\0';
		if (mkdir(path, FOLDER_MODE) < 0 && errno != EEXIST)
			return cannot_write(folder, error);
		*slash = '/';
	}
	return 0;
}

static bool has_same_content(int source, const char *path)
{
	char ours[BLOCK_SIZE], theirs[BLOCK_SIZE];
	int other = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
	bool same = other >= 0;
	ssize_t got = 1;

	for (off_t at = 0; same && got > 0; at += got) {
		got = pread(source, ours, sizeof(ours), at);
		same = got >= 0 && pread(other, theirs, sizeof(theirs), at) == got &&
		       memcmp(ours, theirs, got) == 0;
	}
	if (other >= 0)
		close(other);
	return same;
}

static bool copy_content(int source, int target)
{
	off_t offset = 0;
	ssize_t sent;

	while ((sent = sendfile(target, source, &offset, BLOCK_SIZE)) > 0)
		continue;
	return sent == 0 && fchmod(target, FILE_MODE) == 0 && fsync(target) == 0;
}

/* fontconfig skips a name that starts with a dot, so the daemon never sees half a file. */
static int install(int source, const char *folder, const char *name, struct error *error)
{
	char target[PATH_MAX], partial[PATH_MAX];
	int fd, r = 0;

	snprintf(target, sizeof(target), "%s/%s", folder, name + strspn(name, "."));
	if (access(target, F_OK) == 0)
		return has_same_content(source, target)
		               ? 0
		               : error_set(error, -EEXIST,
		                           "%.300s is a different file: remove it, or rename yours",
		                           target);
	snprintf(partial, sizeof(partial), "%s/.adding-XXXXXX", folder);
	fd = mkostemp(partial, O_CLOEXEC);
	if (fd < 0)
		return cannot_write(folder, error);
	if (!copy_content(source, fd) || rename(partial, target) < 0) {
		r = cannot_write(folder, error);
		unlink(partial);
	}
	close(fd);
	return r;
}

/* Listing makes a running daemon read the file now. One that starts later reads it then. */
static void check_with_daemon(struct context *context, const char *name, const char *folder)
{
	struct oled_font_info *fonts = NULL;
	struct oled_text_metrics metrics;

	if (oled_connect(context->oled, context->options.socket) < 0 ||
	    oled_list_fonts(context->oled, context->options.panel, &fonts) < 0)
		return;
	oled_free(fonts);
	if (oled_measure_text(context->oled, context->options.panel, 0, 0, "",
	                      &(struct oled_text_style){.font = name}, &metrics) == -ENOENT)
		print_diagnostic("warning: the running daemon does not find the font in %s",
		                 folder);
}

int fonts_add(struct context *context, const char *path)
{
	const char *folder = font_folder(), *slash = strrchr(path, '/');
	struct error *error = &context->error;
	struct font_names names;
	int source = file_open_input(path, error), r;

	if (source < 0)
		return source;
	umask(0022);
	r = font_names_read(&names, source, path, error);
	if (r >= 0)
		r = make_folder(folder, error);
	if (r >= 0)
		r = install(source, folder, slash ? slash + 1 : path, error);
	close(source);
	if (r < 0)
		return r;
	for (int i = 0; i < names.count; i++)
		puts(names.names[i]);
	check_with_daemon(context, names.names[0], folder);
	return 0;
}
