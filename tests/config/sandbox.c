#include "sandbox.h"

#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

struct config loaded;
char logged[8192];

int sandbox_enter(void **state)
{
	static char folder[32];

	snprintf(folder, sizeof(folder), "/tmp/oledd-config-XXXXXX");
	*state = mkdtemp(folder);
	return *state ? chdir(folder) : -1;
}

static int remove_entry(const char *path, const struct stat *st, int type, struct FTW *walk)
{
	return remove(path);
}

int sandbox_leave(void **state)
{
	config_finish(&loaded);
	return chdir("/") < 0 ? -1 : nftw(*state, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

void write_bytes(const char *path, const void *data, size_t size)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0644);

	assert_int_equal(write(fd, data, size), size);
	close(fd);
}

void write_text(const char *path, const char *text)
{
	write_bytes(path, text, strlen(text));
}

int load(const char *path)
{
	int log = memfd_create("log", 0), saved = dup(STDERR_FILENO), r;

	config_finish(&loaded);
	dup2(log, STDERR_FILENO);
	r = config_load(&loaded, path);
	dup2(saved, STDERR_FILENO);
	memset(logged, 0, sizeof(logged));
	assert_true(pread(log, logged, sizeof(logged) - 1, 0) >= 0);
	close(saved);
	close(log);
	return r;
}

static void expect_outcome(const char *text, bool good, const char *message)
{
	const char *second_line;

	write_text("p.conf", text);
	if ((load("p.conf") == 0) != good || loaded.count != good)
		fail_msg("wrongly %s:\n%s\n%s", good ? "refused" : "accepted", text, logged);
	second_line = *message ? strchrnul(logged, '\n') + 1 : logged;
	if (strncmp(logged, message, strlen(message)) != 0 || *second_line)
		fail_msg("expected \"%s\", but the log has:\n%s", message, logged);
}

const struct panel_config *expect_good(const char *text)
{
	expect_outcome(text, true, "");
	return loaded.panels;
}

void expect_warning(const char *text, const char *message)
{
	expect_outcome(text, true, message);
}

void expect_error(const char *text, const char *message)
{
	expect_outcome(text, false, message);
}

void expect_logged(const char *part)
{
	if (!strstr(logged, part))
		fail_msg("expected \"%s\", but the log has:\n%s", part, logged);
}
