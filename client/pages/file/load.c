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

struct loader {
	struct page_set *set;
	const struct page_set *old;
	bool partial;
	bool refused; /* a faulty file cannot be left out */
};

static const char *const stock_names[] = {"status", "clock",  "now-playing", "spectrum",
                                          "vu",     "disks",  "network",     "volumio",
                                          "moode",  "lyrion", "raspotify"};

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

static bool is_within(const char *file, const char *path)
{
	size_t length = strlen(path);

	return length && strncmp(file, path, length) == 0 &&
	       (!file[length] || file[length] == '/' || path[length - 1] == '/');
}

/* `path` is a file or a folder with an error, which has been logged. */
static void leave_out(struct loader *loader, const char *path)
{
	loader->set->incomplete = true;
	loader->refused |= !loader->partial;
	for (size_t i = 0; loader->old && i < loader->old->count; i++)
		loader->refused |= is_within(loader->old->pages[i].path, path);
	for (size_t i = 0; i < loader->set->count; i++)
		loader->set->pages[i].faulty |= strcmp(loader->set->pages[i].path, path) == 0;
}

static void report_unreadable(struct loader *loader, const char *path, int code)
{
	struct suggestion suggestion = {.typed = path};
	char target[PATH_MAX] = {0};
	struct error error;

	error_format(&error, "%s: %s", path, strerror(-code));
	if (code == -EACCES)
		error_format(&error, "%s; let the service's user read it (chmod a+rX)",
		             error.message);
	if (code == -ENOENT && readlink(path, target, sizeof(target) - 1) > 0) {
		error_format(&error, "%s: it is a link to %s, which does not exist", path, target);
	} else if (code == -ENOENT && !strchr(path, '/')) {
		error_format(
			&error,
			"%s, and the stock pages are status, clock, now-playing, spectrum, vu, disks and network",
			error.message);
		for (size_t i = 0; i < ARRAY_SIZE(stock_names); i++)
			suggestion_offer(&suggestion, stock_names[i]);
		error_suggest(&error, "", &suggestion);
	}
	log_error("%s", error.message);
	leave_out(loader, path);
}

static void load_file(struct loader *loader, const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
	struct report report = {.path = path};
	struct line_reader *reader;

	if (fd < 0) {
		report_unreadable(loader, path, -errno);
		return;
	}
	reader = line_reader_create(fd, INI_MAX_LINE);
	if (reader)
		page_file_parse(loader->set, reader, &report);
	else
		report_error(&report, 1, "out of memory");
	line_reader_destroy(reader);
	close(fd);
	if (report.errors)
		leave_out(loader, path);
}

static void load_entry(struct loader *loader, const char *folder, const char *name)
{
	const char *dot = strrchr(name, '.');
	char path[PATH_MAX];
	struct stat st;

	snprintf(path, sizeof(path), "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/",
	         name);
	if (strcasestr(name, ".conf.txt") || (dot && strcasecmp(dot, ".ini") == 0))
		log_warning("%s: ignored, as the name does not end in .conf", path);
	if (is_page_file_name(name) && (stat(path, &st) < 0 || S_ISREG(st.st_mode)))
		load_file(loader, path);
}

static void load_path(struct loader *loader, const char *path)
{
	struct dirent **entries;
	/* LC_COLLATE is never set, so this is the order of the bytes. */
	int count = scandir(path, &entries, NULL, alphasort);

	if (count < 0 && errno == ENOTDIR)
		load_file(loader, path);
	else if (count < 0)
		report_unreadable(loader, path, -errno);
	for (int i = 0; i < count; i++) {
		load_entry(loader, path, entries[i]->d_name);
		free(entries[i]);
	}
	if (count >= 0)
		free(entries);
}

/* A source that has not changed runs on. */
static void keep_start_times(struct page_set *set, const struct page_set *old)
{
	for (size_t i = 0; old && i < set->source_count; i++) {
		const struct source_config *before =
			page_set_find_source(old, set->sources[i].name);

		if (before && source_config_equal(before, &set->sources[i]))
			set->source_origins[i].started_at =
				old->source_origins[before - old->sources].started_at;
	}
}

struct page_set *page_set_load(char *const *operands, int count, bool partial,
                               const struct page_set *old)
{
	struct page_set *set = calloc(1, sizeof(*set));
	struct loader loader = {set, old, partial};
	char path[PATH_MAX];

	if (!set) {
		log_error("out of memory");
		return NULL;
	}
	for (int i = 0; i < count; i++)
		load_path(&loader, page_operand_path(operands[i], path));
	if (!count && (access(DEFAULT_PAGES_DIR, F_OK) == 0 || errno != ENOENT))
		load_path(&loader, DEFAULT_PAGES_DIR);
	/* Before the check, since a key may name this page. */
	if ((!set->incomplete || !count) && !page_set_count_pages(set))
		load_path(&loader, page_operand_path("status", path));
	if (!loader.refused)
		references_check(set, false);
	for (size_t i = 0; i < set->count; i++)
		if (set->pages[i].faulty)
			leave_out(&loader, set->pages[i].path);
	page_set_drop_faulty(set);
	/* The service has no operands, and shows something rather than end. */
	if (!loader.refused && !count && !page_set_count_pages(set))
		load_path(&loader, page_operand_path("status", path));
	if (loader.refused || !page_set_count_pages(set)) {
		page_set_destroy(set);
		return NULL;
	}
	if (set->incomplete)
		log_warning("the files with errors are left out until they are corrected");
	keep_start_times(set, old);
	return set;
}
