#include "pages/sources/command/process.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/error.h"
#include "common/program.h"
#include "pages/expression/text.h"
#include "pages/sources/loop.h"

#define GRACE_USEC (500 * USEC_PER_MSEC)
#define POLL_USEC 5000
#define ERROR_TAIL_SIZE 200

struct process {
	pid_t pid;
	struct background_job *wait;
	sd_event_source *errors;
	char error_tail[ERROR_TAIL_SIZE];
	size_t tail_size;
	void (*exited)(void *data, const char *failure);
	void *data;
};

static atomic_int groups_ending;

/* A thread can wait on any kernel, and leaves SIGCHLD to the program. The child stays a zombie, so
 * that its number is safe to signal. */
static void wait_work(void *data)
{
	siginfo_t *result = data;
	pid_t pid = result->si_pid;

	while (waitid(P_PID, pid, result, WEXITED | WNOWAIT) < 0 && errno == EINTR)
		continue;
}

static ssize_t read_errors(struct process *process)
{
	char text[65536];
	size_t size = process->tail_size;
	ssize_t got =
		read(sd_event_source_get_io_fd(process->errors), text + size, sizeof(text) - size);

	if (got > 0) {
		memcpy(text, process->error_tail, size);
		size += got;
		process->tail_size = MIN(size, sizeof(process->error_tail));
		memcpy(process->error_tail, text + size - process->tail_size, process->tail_size);
	}
	return got;
}

static int on_errors(sd_event_source *source, int fd, uint32_t events, void *data)
{
	if (read_errors(data) == 0)
		sd_event_source_set_enabled(source, SD_EVENT_OFF);
	return 0;
}

static void wait_done(void *owner, void *data)
{
	const siginfo_t *result = data;
	struct process *process = owner;
	char message[ERROR_TAIL_SIZE] = "", *text;
	struct error failure;

	process->wait = NULL;
	if (result->si_code == CLD_EXITED && result->si_status == 0) {
		process->exited(process->data, NULL);
		return;
	}
	read_errors(process);
	text = text_decode(process->error_tail, process->tail_size);
	if (text && text[0]) {
		const char *line = strrchr(text, '\n');

		text_clean(stpcpy(message, ": "), sizeof(message) - 2, line ? line + 1 : text);
	}
	free(text);
	error_format(&failure, "ended with %s %d%s",
	             result->si_code == CLD_EXITED ? "status" : "signal", result->si_status,
	             message);
	process->exited(process->data, failure.message);
}

int process_start(sd_event *event, const char *command, const char *folder, const char *variable,
                  int *output, void (*exited)(void *data, const char *failure), void *data,
                  struct process **started)
{
	static const struct job_type job_type = {sizeof(siginfo_t), wait_work, wait_done};
	struct process *process = malloc(sizeof(*process));
	char page_dir[sizeof("PAGE_DIR=") + PATH_MAX];
	struct program shell = {.words = (const char *[]){"sh", "-c", command, NULL},
	                        .path = "/bin/sh",
	                        .environment =
	                                (const char *[]){folder && *folder ? page_dir : variable,
	                                                 folder && *folder ? variable : NULL, NULL},
	                        .input = PROGRAM_NULL,
	                        .output = output ? PROGRAM_PIPE_NONBLOCKING : PROGRAM_NULL,
	                        .errors = PROGRAM_PIPE_NONBLOCKING,
	                        .detached = true};
	int r;

	snprintf(page_dir, sizeof(page_dir), "PAGE_DIR=%s", folder ?: "");
	r = process ? program_start(&shell) : -ENOMEM;
	if (r < 0) {
		free(process);
		return r;
	}
	*process = (struct process){shell.pid, .exited = exited, .data = data};
	r = input_add(event, &process->errors, shell.errors, on_errors, process);
	if (r >= 0)
		r = job_start(event, &job_type, process, &(siginfo_t){.si_pid = shell.pid},
		              &process->wait);
	if (r < 0) {
		if (output)
			close(shell.output);
		process_end(process);
		return r;
	}
	if (output)
		*output = shell.output;
	*started = process;
	return 0;
}

/* A group's number is not given out again while it has a member. */
static bool group_is_gone(pid_t group)
{
	waitpid(group, NULL, WNOHANG);
	return kill(-group, 0) < 0;
}

static void *finish_group(void *data)
{
	uint64_t deadline = clock_now() + GRACE_USEC;
	pid_t group = (pid_t)(intptr_t)data;

	while (!group_is_gone(group)) {
		if (clock_now() >= deadline) {
			kill(-group, SIGKILL);
			waitpid(group, NULL, 0);
			break;
		}
		usleep(POLL_USEC);
	}
	atomic_fetch_sub(&groups_ending, 1);
	return NULL;
}

static void end_group(pid_t group)
{
	kill(-group, SIGTERM);
	if (group_is_gone(group))
		return;
	atomic_fetch_add(&groups_ending, 1);
	if (thread_start(finish_group, (void *)(intptr_t)group) < 0) { /* NOLINT(*-int-to-ptr) */
		kill(-group, SIGKILL);
		atomic_fetch_sub(&groups_ending, 1);
	}
}

void process_release(struct process *process)
{
	if (!process)
		return;
	waitpid(process->pid, NULL, WNOHANG);
	job_abandon(process->wait);
	sd_event_source_disable_unref(process->errors);
	free(process);
}

void process_end(struct process *process)
{
	if (process)
		end_group(process->pid);
	process_release(process);
}

void process_wait_for_ends(void)
{
	uint64_t deadline = clock_now() + 2 * USEC_PER_SEC;

	while (atomic_load(&groups_ending) > 0 && clock_now() < deadline)
		usleep(POLL_USEC);
}
