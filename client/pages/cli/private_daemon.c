#include "pages/cli/private_daemon.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/log.h"
#include "pages/cli/app.h"

#define RETRY_MS 5

/* Returns false once the daemon has ended, and then passes on what it said last. */
static bool wait_a_moment(const struct program *program)
{
	char said[4096] = {0}, *last;

	/* With no events asked for, only the end of its standard error counts. */
	if (poll(&(struct pollfd){program->errors}, 1, RETRY_MS) <= 0)
		return true;
	if (read(program->errors, said, sizeof(said) - 1) > 0)
		said[strlen(said) - 1] = '\0';
	last = strrchr(said, '\n') ? strrchr(said, '\n') + 1 : said;
	if (strncmp(last, "--virtual:", strlen("--virtual:")) == 0)
		log_error("--model%s", strchr(last, ':'));
	else
		log_error("the oledd for the preview has ended: %s", last);
	return false;
}

/* The kernel kills the daemon when the other end of its input closes, so it ends however this
 * program does. posix_spawn() cannot set PR_SET_PDEATHSIG. */
static int start_program(struct private_daemon *daemon)
{
	int ends[2], r;

	if (pipe2(ends, O_CLOEXEC) < 0)
		return -errno;
	daemon->program.input = ends[0];
	r = program_start(&daemon->program);
	if (r == 0) {
		fcntl(ends[0], F_SETOWN, daemon->program.pid);
		fcntl(ends[0], F_SETSIG, SIGKILL);
		fcntl(ends[0], F_SETFL, O_ASYNC);
		daemon->input = ends[1];
	} else {
		close(ends[1]);
	}
	close(ends[0]);
	return r;
}

bool private_daemon_start(struct private_daemon *daemon, const char *const *models)
{
	const char *words[6 + 2 * PREVIEW_MAX_PANELS] = {"oledd", "--socket", daemon->socket,
	                                                 "--state-dir", daemon->folder};
	char path[PATH_MAX];
	int r;

	*daemon = (struct private_daemon){{words, .errors = PROGRAM_PIPE}};
	for (int i = 0; models[i]; i++) {
		words[5 + 2 * i] = "--virtual";
		words[6 + 2 * i] = models[i];
	}
	snprintf(daemon->folder, PATH_MAX, "%s/oled-pages-XXXXXX", getenv("TMPDIR") ?: "/tmp");
	if (!mkdtemp(daemon->folder)) {
		log_error("cannot make the folder %s: %s", daemon->folder, strerror(errno));
		*daemon->folder = '\0';
		return false;
	}
	snprintf(daemon->socket, PATH_MAX, "%s/socket", daemon->folder);
	if (find_near_program(path, "../../daemon/oledd") || find_near_program(path, "oledd"))
		daemon->program.path = path;
	daemon->oled = oled_create();
	r = daemon->oled ? start_program(daemon) : -ENOMEM;
	if (r < 0) {
		log_error("cannot start oledd for the preview: %s", strerror(-r));
		return false;
	}
	while (oled_connect(daemon->oled, daemon->socket) < 0)
		if (!wait_a_moment(&daemon->program))
			return false;
	return true;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
	return remove(path);
}

void private_daemon_stop(struct private_daemon *daemon)
{
	oled_destroy(daemon->oled);
	if (daemon->program.pid > 0) {
		kill(daemon->program.pid, SIGKILL); /* it holds nothing worth saving */
		program_wait(&daemon->program);
		close(daemon->program.errors);
		close(daemon->input);
	}
	if (*daemon->folder)
		nftw(daemon->folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}
