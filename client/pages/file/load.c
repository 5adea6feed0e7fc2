#include "pages/file/load.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/log.h"
#include "common/program.h"
#include "pages/file/page_file.h"
#include "pages/file/references.h"

static const char *const stock_names[] = {"status", "clock", "now-playing"};

/* A stock page is in the build tree, in an installed tree that may have been moved, or else at the
 * install path. */
const char *page_operand_path(const char *operand, char path[PATH_MAX])
{
	static const char *const places[] = {"../../conf/pages", "../" STOCK_PAGES_DIR};
	char relative[PATH_MAX], found[PATH_MAX];
	bool is_stock = false;

	for (size_t i = 0; i < ARRAY_SIZE(stock_names); i++)
		is_stock = is_stock || strcmp(operand, stock_names[i]) == 0;
	if (!is_stock)
		return operand;
	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		snprintf(relative, sizeof(relative), "%s/%s.conf", places[i], operand);
		if (find_near_program(found, relative) && realpath(found, path))
			return path;
	}
	snprintf(path, PATH_MAX, STOCK_PAGES_PATH "/%s.conf", operand);
	return path;
}

bool is_page_file_name(const char *name)
{
	const char *dot = strrchr(name, '.');

	return *name != '.' && *name != '#' && dot && strcasecmp(dot, ".conf") == 0;
}

static int log_unreadable(const char *path, int code)
{
	struct suggestion suggestion = {.typed = path};
	struct error error;

	error_format(&error, "%s: %s", path, strerror(-code));
	if (code == -EACCES)
		error_format(&error, "%s; let the service's user read it (chmod a+rX)",
		             error.message);
	if (code == -ENOENT && !strchr(path, '/')) {
		error_format(&error, "%s, and the stock pages are status, clock and now-playing",
		             error.message);
		for (size_t i = 0; i < ARRAY_SIZE(stock_names); i++)
			suggestion_offer(&suggestion, stock_names[i]);
		error_suggest(&error, "", &suggestion);
	}
	log_error("%s", error.message);
	return code;
}

static int load_file(struct page_set *set, const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
	struct report report = {.path = path};
	struct line_reader *reader;

	if (fd < 0)
		return log_unreadable(path, -errno);
	reader = line_reader_create(fd, INI_MAX_LINE);
	if (reader)
		page_file_parse(set, reader, &report);
	else
		report_error(&report, 1, "out of memory");
	line_reader_destroy(reader);
	close(fd);
	return report.errors ? -EINVAL : 0;
}

static int load_entry(struct page_set *set, const char *folder, const char *name)
{
	const char *dot = strrchr(name, '.');
	char path[PATH_MAX];
	struct stat st;

	snprintf(path, sizeof(path), "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/",
	         name);
	if (strcasestr(name, ".conf.txt") || (dot && strcasecmp(dot, ".ini") == 0))
		log_warning("%s: ignored, as the name does not end in .conf", path);
	if (!is_page_file_name(name))
		return 0;
	if (stat(path, &st) < 0)
		return log_unreadable(path, -errno);
	return S_ISREG(st.st_mode) ? load_file(set, path) : 0;
}

static int load_path(struct page_set *set, const char *path)
{
	struct dirent **entries;
	/* LC_COLLATE is never set, so this is the order of the bytes. */
	int count = scandir(path, &entries, NULL, alphasort), result = 0;

	if (count < 0)
		return errno == ENOTDIR ? load_file(set, path) : log_unreadable(path, -errno);
	for (int i = 0; i < count; i++) {
		if (load_entry(set, path, entries[i]->d_name) < 0)
			result = -EINVAL;
		free(entries[i]);
	}
	free(entries);
	return result;
}

struct page_set *page_set_load(char *const *operands, int count)
{
	struct page_set *set = calloc(1, sizeof(*set));
	char path[PATH_MAX];
	bool failed = false;

	if (!set) {
		log_error("out of memory");
		return NULL;
	}
	for (int i = 0; i < count; i++)
		failed |= load_path(set, page_operand_path(operands[i], path)) < 0;
	if (!count && (access(DEFAULT_PAGES_DIR, F_OK) == 0 || errno != ENOENT))
		failed = load_path(set, DEFAULT_PAGES_DIR) < 0;
	if (!failed && !page_set_count_pages(set))
		failed = load_path(set, page_operand_path("status", path)) < 0;
	if (!failed && references_check(set, false) == 0)
		return set;
	page_set_destroy(set);
	return NULL;
}
