#include "common/program.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define STREAMS 3

/* Leaves a new pipe in `ends`, if the stream is to be one. */
static int connect_stream(posix_spawn_file_actions_t *files, int stream, int to, int ends[2])
{
	if (to == PROGRAM_INHERIT)
		return 0;
	if (to == PROGRAM_NULL)
		return -posix_spawn_file_actions_addopen(files, stream, "/dev/null", O_RDWR, 0);
	if (to < 0 && pipe2(ends, O_CLOEXEC) < 0)
		return -errno;
	if (to == PROGRAM_PIPE_NONBLOCKING && fcntl(ends[0], F_SETFL, O_NONBLOCK) < 0)
		return -errno;
	return -posix_spawn_file_actions_adddup2(files, to < 0 ? ends[1] : to, stream);
}

static void detach(posix_spawn_file_actions_t *files, posix_spawnattr_t *attributes)
{
	sigset_t signals;

	posix_spawn_file_actions_addclosefrom_np(files, STREAMS);
	sigemptyset(&signals);
	posix_spawnattr_setsigmask(attributes, &signals);
	sigfillset(&signals);
	posix_spawnattr_setsigdefault(attributes, &signals);
	posix_spawnattr_setflags(attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK |
	                                             POSIX_SPAWN_SETSIGDEF);
}

static size_t count_strings(const char *const *strings)
{
	size_t count = 0;

	while (strings && strings[count])
		count++;
	return count;
}

/* The caller frees the list, but not its strings. */
static const char **environment_with(const char *const *added)
{
	size_t count = count_strings(added), own = count_strings((const char *const *)environ);
	const char **all = (const char **)calloc(count + own + 1, sizeof(*all));

	for (size_t i = 0; all && i < count; i++)
		all[i] = added[i];
	for (size_t i = 0, used = count; all && i < own; i++) {
		size_t length = strcspn(environ[i], "=") + 1, same = 0;

		while (same < count && strncmp(added[same], environ[i], length) != 0)
			same++;
		if (same == count)
			all[used++] = environ[i];
	}
	return all;
}

int program_start(struct program *program)
{
	int *streams[STREAMS] = {&program->input, &program->output, &program->errors};
	int ends[STREAMS][2] = {{-1, -1}, {-1, -1}, {-1, -1}};
	const char **environment = environment_with(program->environment);
	int r = environment ? 0 : -ENOMEM;
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	struct sigaction inherited;

	/* Ignoring it would throw the exit status away. */
	if (sigaction(SIGCHLD, NULL, &inherited) == 0 && inherited.sa_handler == SIG_IGN)
		signal(SIGCHLD, SIG_DFL);

	posix_spawn_file_actions_init(&files);
	posix_spawnattr_init(&attributes);
	/* Standard input last: the caller's descriptor for another stream may have a low number. */
	for (int i = STREAMS - 1; r == 0 && i >= 0; i--)
		r = connect_stream(&files, i, *streams[i], ends[i]);
	if (program->detached)
		detach(&files, &attributes);
	if (r == 0)
		r = -posix_spawnp(&program->pid, program->path ?: program->words[0], &files,
		                  &attributes, (char *const *)program->words,
		                  (char *const *)environment);
	posix_spawnattr_destroy(&attributes);
	posix_spawn_file_actions_destroy(&files);
	free((void *)environment);

	for (int i = 0; i < STREAMS; i++) {
		if (ends[i][0] < 0)
			continue;
		close(ends[i][1]);
		if (r < 0)
			close(ends[i][0]);
		else
			*streams[i] = ends[i][0];
	}
	return r;
}

bool program_wait(const struct program *program)
{
	int status = 0;

	return TEMP_FAILURE_RETRY(waitpid(program->pid, &status, 0)) == program->pid && status == 0;
}

bool find_near_program(char path[PATH_MAX], const char *relative)
{
	char program[PATH_MAX];
	ssize_t length = readlink("/proc/self/exe", program, sizeof(program));
	const char *slash = length > 0 ? memrchr(program, '/', length) : NULL;

	return slash &&
	       snprintf(path, PATH_MAX, "%.*s/%s", (int)(slash - program), program, relative) <
	               PATH_MAX &&
	       access(path, F_OK) == 0;
}
