#include "pages/machine.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "common/program.h"

#define ANSWER_MS 3000
#define STATE_SIZE 32
/* The service may be the last job of a boot, and systemd then says "running" already. */
#define BOOT_SECONDS 120

/* Leaves `state` empty if systemd cannot be asked. */
static void ask_systemd(char state[STATE_SIZE])
{
	struct program systemctl = {(const char *[]){"systemctl", "is-system-running", NULL},
	                            .output = PROGRAM_PIPE, .errors = PROGRAM_NULL};

	memset(state, 0, STATE_SIZE);
	if (program_start(&systemctl) < 0)
		return;
	if (poll(&(struct pollfd){systemctl.output, POLLIN}, 1, ANSWER_MS) > 0 &&
	    read(systemctl.output, state, STATE_SIZE - 1) > 0)
		state[strcspn(state, "\n")] = '\0';
	kill(systemctl.pid, SIGKILL);
	program_wait(&systemctl);
	close(systemctl.output);
}

bool machine_is_starting(bool has_start_page)
{
	const char *folder = getenv("RUNTIME_DIRECTORY");
	char state[STATE_SIZE], path[PATH_MAX];
	struct timespec uptime;
	int marker = -1;

	if (folder) {
		snprintf(path, sizeof(path), "%s/started", folder);
		marker = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644);
		if (marker < 0 && errno == EEXIST)
			return false;
	}
	if (marker >= 0)
		close(marker);
	if (!has_start_page)
		return false;
	if (marker >= 0 && clock_gettime(CLOCK_BOOTTIME, &uptime) == 0 &&
	    uptime.tv_sec < BOOT_SECONDS)
		return true;
	ask_systemd(state);
	return strcmp(state, "starting") == 0 || strcmp(state, "initializing") == 0;
}

bool machine_is_stopping(void)
{
	char state[STATE_SIZE];

	ask_systemd(state);
	/* Without D-Bus only root may ask, but systemd also bars logins as the machine stops. */
	if (!*state || strcmp(state, "unknown") == 0)
		return access("/run/nologin", F_OK) == 0;
	return strcmp(state, "stopping") == 0;
}
