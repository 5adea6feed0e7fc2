#include "pages/draw/history.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/log.h"
#include "pages/sources/loop.h"

#define FILE_PREFIX "history-"
#define SHORTEST_STEP (100 * USEC_PER_MSEC)
#define MAX_DELAY (700 * USEC_PER_MSEC)
#define FEWEST_STEPS 64

/* In the machine's own byte order. Its name holds all that decides the steps. */
struct history_file {
	int64_t newest;
	float steps[HISTORY_LENGTH];
};

struct save_task {
	struct history history;
	uint64_t key;
};

/* What to add to clock_now() for the time since 1970. */
static uint64_t clock_offset(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return (uint64_t)now.tv_sec * USEC_PER_SEC + (uint64_t)now.tv_nsec / 1000 - clock_now();
}

void history_init(struct history *history, uint64_t span, uint64_t every, bool keeps_max,
                  uint64_t now)
{
	uint64_t step = MAX((span + HISTORY_LENGTH - 1) / HISTORY_LENGTH,
	                    every ?: CLAMP(span / FEWEST_STEPS, SHORTEST_STEP, USEC_PER_SEC));
	uint64_t offset = clock_offset();

	now += offset;
	/* In whole seconds, it moves when the sources wake the program anyway. */
	if (step > USEC_PER_SEC / 2 && step != every)
		step = (step + USEC_PER_SEC - 1) / USEC_PER_SEC * USEC_PER_SEC;
	*history = (struct history){
		step,          (int64_t)(now / step), (int)MAX((span + step / 2) / step, 2),
		keeps_max,     .offset = offset,      .read_at = now,
		.reading = NAN};
	for (int i = 0; i < HISTORY_LENGTH; i++)
		history->steps[i] = NAN;
}

static void move_on(float *steps, int length, int64_t count, float fill)
{
	for (int64_t i = 0; i < length; i++)
		steps[i] = i + count < length ? steps[i + count] : fill;
}

/* Lets the reading stand for `time` more within the newest step. */
static void take_reading(struct history *history, uint64_t time)
{
	float *newest = &history->steps[history->length - 1];

	if (isnan(history->reading))
		return;
	history->sum += history->reading * (double)time;
	history->weight += (double)time;
	*newest = history->keeps_max    ? fmaxf(*newest, (float)history->reading)
	          : history->weight > 0 ? (float)(history->sum / history->weight)
	                                : (float)history->reading;
}

uint64_t history_add(struct history *history, double reading, uint64_t now)
{
	int64_t passed;

	now += history->offset;
	passed = (int64_t)(now / history->step) - history->newest;
	if (now > (history->newest + 1) * history->step + MAX_DELAY)
		history->reading = NAN;
	if (passed > 0) {
		take_reading(history, (history->newest + 1) * history->step - history->read_at);
		move_on(history->steps, history->length, passed, (float)history->reading);
		history->newest += passed;
		history->read_at = history->newest * history->step;
		history->sum = history->weight = 0;
	}
	take_reading(history, now - history->read_at);
	history->read_at = now;
	history->reading = isnan(reading) ? NAN : CLAMP(reading, -FLT_MAX, FLT_MAX);
	take_reading(history, 0);
	return (history->newest + 1) * history->step - history->offset;
}

/* Returns the length of its path. */
static int find_folder(char path[PATH_MAX])
{
	const char *service = getenv("STATE_DIRECTORY"), *user = getenv("XDG_STATE_HOME");
	int length = snprintf(path, PATH_MAX - NAME_MAX, "%s%s/", service ?: user ?: getenv("HOME") ?: "",
	                      service ? "" : user ? "/oled-pages" : "/.local/state/oled-pages");

	return MIN(length, PATH_MAX - NAME_MAX - 1);
}

static void find_file(char path[PATH_MAX], uint64_t key)
{
	snprintf(path + find_folder(path), NAME_MAX, FILE_PREFIX "%016llx",
	         (unsigned long long)key);
}

/* A file's time is when all of it has left the screen. Those of graphs that are gone end here. */
static void remove_expired(void)
{
	char path[PATH_MAX];
	DIR *folder = find_folder(path) ? opendir(path) : NULL;
	struct stat status;

	if (!folder)
		return;
	for (const struct dirent *entry; (entry = readdir(folder));)
		if (strncmp(entry->d_name, FILE_PREFIX, strlen(FILE_PREFIX)) == 0 &&
		    fstatat(dirfd(folder), entry->d_name, &status, 0) == 0 &&
		    status.st_mtime < time(NULL))
			unlinkat(dirfd(folder), entry->d_name, 0);
	closedir(folder);
}

void history_load(struct history *history, uint64_t key)
{
	static bool tidied;
	struct history_file file;
	char path[PATH_MAX];
	int fd;

	if (!tidied)
		remove_expired();
	tidied = true;
	find_file(path, key);
	fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
	if (fd < 0)
		return;
	if (read(fd, &file, sizeof(file)) == sizeof(file) && file.newest >= 0) {
		/* A board with no clock starts in the past: its history then goes on with no gap.
		 */
		move_on(file.steps, history->length, MAX(history->newest - file.newest, 0), NAN);
		for (int i = 0; i < history->length; i++)
			history->steps[i] = isfinite(file.steps[i]) ? file.steps[i] : NAN;
	}
	close(fd);
}

void history_save(const struct history *history, uint64_t key)
{
	static atomic_bool warned;
	struct timespec end = {time(NULL) + 1 +
	                       (time_t)(history->length * history->step / USEC_PER_SEC)};
	/* The clock may have been set since the start. */
	struct history_file file = {history->newest + (int64_t)(clock_offset() - history->offset) /
	                                                      (int64_t)history->step};
	char path[PATH_MAX], temporary[PATH_MAX + 8];
	bool saved;
	int fd;

	memcpy(file.steps, history->steps, sizeof(file.steps));
	find_file(path, key);
	for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
		*slash = '\0';
		mkdir(path, 0700);
	}
	snprintf(temporary, sizeof(temporary), "%s.XXXXXX", path);
	fd = mkostemp(temporary, O_CLOEXEC);
	saved = fd >= 0 && write(fd, &file, sizeof(file)) == sizeof(file) &&
	        futimens(fd, (struct timespec[]){end, end}) == 0 && rename(temporary, path) == 0;
	if (!saved && !atomic_exchange(&warned, true))
		log_warning("cannot save %s, so a restart empties the graph: %m", path);
	if (!saved && fd >= 0)
		unlink(temporary);
	if (fd >= 0)
		close(fd);
}

static void *save(void *data)
{
	struct save_task *task = data;

	history_save(&task->history, task->key);
	free(task);
	return NULL;
}

void history_start_saving(const struct history *history, uint64_t key)
{
	struct save_task *task = malloc(sizeof(*task));

	if (task)
		*task = (struct save_task){*history, key};
	if (task && thread_start(save, task) < 0)
		free(task);
}
