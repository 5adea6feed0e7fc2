#include "setup/host/host.h"

#include <errno.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/program.h"
#include "common/utf8.h"
#include "oledctl/output/advice.h"

bool host_has_systemd(void)
{
	return access(HOST_PATH("/run/systemd/system"), F_OK) == 0;
}

bool host_has_file(const char *pattern)
{
	glob_t found;
	bool any = glob(pattern, 0, NULL, &found) == 0;

	globfree(&found);
	return any;
}

bool host_make_folder(const char *path)
{
	if (mkdir(path, 0755) < 0)
		return errno == EEXIST;
	chmod(path, 0755);
	return true;
}

int host_remove_file(const char *path, struct error *error)
{
	if (unlink(path) < 0 && errno != ENOENT)
		return error_set(error, -EIO, "cannot remove %.300s: %m", path);
	return 0;
}

void host_format_line(char line[MAX_MESSAGE], const char *format, va_list arguments)
{
	utf8_vformat_inert(line, MAX_MESSAGE, format, arguments);
	if (geteuid() != 0 || host_find_program("sudo", (char[PATH_MAX]){0}))
		return;
	for (char *at = line; (at = strstr(at, "sudo ")); at++)
		if (at == line || strchr(" '", at[-1]))
			memmove(at, at + strlen("sudo "), strlen(at) - strlen("sudo ") + 1);
}

/* A user's own daemon needs $XDG_RUNTIME_DIR, which su does not set, and may not use the buses. */
void host_start_command(struct error *line, const char *named_socket)
{
	error_format(line, "%s",
	             named_socket         ? "oledd --socket"
	             : host_has_systemd() ? "sudo systemctl enable --now oledd.socket oledd.service"
	                                  : "sudo oledd");
	if (named_socket)
		advice_add(line, named_socket);
}

pid_t host_daemon_pid(const struct oled *oled)
{
	struct ucred peer;
	socklen_t size = sizeof(peer);

	if (getsockopt(oled_get_fd(oled), SOL_SOCKET, SO_PEERCRED, &peer, &size) < 0)
		return 0;
	return peer.pid > 1 ? peer.pid : 0;
}

bool host_find_program(const char *name, char path[PATH_MAX])
{
	static const char *const folders[] = {"/usr/local/sbin", "/usr/local/bin", "/usr/sbin",
	                                      "/usr/bin",        "/sbin",          "/bin"};

	for (size_t i = 0; i < ARRAY_SIZE(folders); i++) {
		snprintf(path, PATH_MAX, "%s/%s", HOST_PATH(folders[i]), name);
		if (access(path, X_OK) == 0)
			return true;
	}
	return false;
}

int host_run_words(struct error *error, int log, const char *const *words)
{
	int output = error ? PROGRAM_INHERIT : log >= 0 ? log : PROGRAM_NULL, r;
	char path[PATH_MAX];
	struct program program = {words, path, .input = PROGRAM_NULL, .output = output,
	                          .errors = output};
	struct error command = {""};

	if (!host_find_program(words[0], path))
		return error_set(error, -ENOENT, "there is no program '%s'", words[0]);
	fflush(stdout);
	r = program_start(&program);
	if (r < 0 && log >= 0)
		dprintf(log, "cannot run %s: %s\n", path, strerror(-r));
	if (r < 0)
		return error_set(error, -EIO, "cannot run %s: %s", path, strerror(-r));
	if (program_wait(&program))
		return 0;
	for (; *words; words++)
		error_format(&command, "%s %s", command.message, *words);
	return error_set(error, -EIO, "'%s' failed", command.message + 1);
}

int host_find_stock_file(const char *name, char path[PATH_MAX], struct error *error)
{
	char program[PATH_MAX];

	if (!host_find_program(PAGES_PROGRAM, program))
		return error_set(error, -ENOENT, "there is no program '" PAGES_PROGRAM "'");
	snprintf(path, PATH_MAX, "%.*s/../share/oledd/%s", (int)(strrchr(program, '/') - program),
	         program, name);
	return 0;
}
