#include "setup/steps/page_files.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "setup/host/host.h"
#include "setup/steps/dialog.h"

#define DECLINED_FILE PAGES_DIR "/none.txt"
#define DECLINED_TEXT "While this file is here, 'oledctl setup --yes' does not start the pages.\n"

bool page_files_exist(void)
{
	return host_has_file(HOST_PATH(PAGES_DIR "/[!#]*.[cC][oO][nN][fF]"));
}

static int read_stock(struct text_file *text, const char *name, struct error *error)
{
	char program[PATH_MAX], path[PATH_MAX];

	if (!host_find_program(PAGES_PROGRAM, program))
		return error_set(error, -ENOENT, "there is no program '" PAGES_PROGRAM "'");
	snprintf(path, sizeof(path), "%.*s/../share/oledd/pages/%s.conf",
	         (int)(strrchr(program, '/') - program), program, name);
	return text_file_read(text, path, error);
}

static void copy_path(char path[PATH_MAX], const char *name)
{
	snprintf(path, PATH_MAX, "%s/%s.conf", HOST_PATH(PAGES_DIR), name);
}

static bool is_unchanged_copy(const char *path, const char *name)
{
	struct text_file stock, copy;

	return read_stock(&stock, name, NULL) == 0 && text_file_read(&copy, path, NULL) == 0 &&
	       stock.size == copy.size && memcmp(stock.bytes, copy.bytes, copy.size) == 0;
}

static int write_in_folder(const struct text_file *text, const char *path, struct error *error)
{
	host_make_folder(HOST_PATH(PAGES_DIR));
	return text_file_write(text, path, error);
}

int page_files_add_copy(const char *name, struct error *error)
{
	struct text_file stock;
	char path[PATH_MAX];
	struct stat status;
	int r;

	copy_path(path, name);
	if (lstat(path, &status) == 0) {
		if (!is_unchanged_copy(path, name))
			say("Keeping %s, which differs from the stock page.", path);
		return 0;
	}
	r = read_stock(&stock, name, error);
	if (r == 0)
		r = write_in_folder(&stock, path, error);
	if (r == 0)
		say("Wrote %s.", path);
	return r;
}

int page_files_remove_copy(const char *name, struct error *error)
{
	char path[PATH_MAX];
	int r;

	copy_path(path, name);
	if (!is_unchanged_copy(path, name)) {
		if (access(path, F_OK) == 0)
			say("Keeping %s too, as it differs from the stock page.", path);
		return 0;
	}
	r = host_remove_file(path, error);
	if (r == 0)
		say("Removed %s, an unchanged copy of the stock page.", path);
	return r;
}

bool page_files_declined(void)
{
	return access(HOST_PATH(DECLINED_FILE), F_OK) == 0;
}

int page_files_set_declined(bool declined, struct error *error)
{
	struct text_file note = {0};

	if (!declined)
		return host_remove_file(HOST_PATH(DECLINED_FILE), error);
	text_file_splice(&note, 0, 0, DECLINED_TEXT);
	return page_files_declined() ? 0 : write_in_folder(&note, HOST_PATH(DECLINED_FILE), error);
}
