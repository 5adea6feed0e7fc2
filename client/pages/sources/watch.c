#include "pages/sources/watch.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/log.h"
#include "pages/sources/loop.h"

/* An editor may move the old file away before it writes the new one, and a program may empty a
 * file before it fills it. */
#define SAVE_USEC (100 * USEC_PER_MSEC)
#define WRITE_USEC (30 * USEC_PER_MSEC)
#define LINKS_MAX 40 /* as in the kernel */

#define SELF_EVENTS (IN_DELETE_SELF | IN_MOVE_SELF)
#define ENTRY_EVENTS (IN_CREATE | IN_DELETE | IN_MOVE | IN_ATTRIB | SELF_EVENTS)

struct watch_point {
	int number; /* inotify's */
	uint32_t events;
	char name[NAME_MAX + 1]; /* the entry of a folder that counts, or empty */
};

/* A thread works on a copy, since looking up a path may wait for a disk or a server. */
struct watch_set {
	int inotify; /* a copy has its own descriptor */
	bool writes, incomplete, at_limit;
	bool (*in_folder)(const char *name);
	struct watch_point *points;
	size_t count;
	struct log_once limit;
	char path[PATH_MAX];
};

struct file_watch {
	void (*changed)(void *data);
	void *data;
	sd_event_source *timer, *input;
	struct background_job *job;
	struct watch_set set;
};

static bool add_point(struct watch_set *set, const char *path, uint32_t events, const char *name)
{
	struct watch_point *points = reallocarray(set->points, set->count + 1, sizeof(*points));
	int number = inotify_add_watch(set->inotify, path, events | IN_MASK_ADD);

	set->at_limit |= number < 0 && errno == ENOSPC;
	set->points = points ? points : set->points;
	if (!points || number < 0)
		return false;
	points[set->count] = (struct watch_point){number, events | IN_UNMOUNT};
	snprintf(points[set->count++].name, sizeof(points->name), "%s", name);
	return true;
}

/* Watches each step of a path, through its links. An ordinary folder on the way is watched only for
 * its own end, so that changes beside it wake nothing. */
static void add_path(struct watch_set *set, const char *given)
{
	char path[PATH_MAX], step[PATH_MAX], folder[PATH_MAX + 1], target[PATH_MAX];
	int start = 0, links = 0;
	struct stat status;

	snprintf(path, sizeof(path), "%s", given);
	while (path[start += (int)strspn(path + start, "/")]) {
		int end = start + (int)strcspn(path + start, "/"), size;

		snprintf(step, sizeof(step), "%.*s", end, path);
		snprintf(folder, sizeof(folder), "%.*s.", start, path);
		size = (int)readlink(step, target, sizeof(target));
		if (size < 0 && errno == EINVAL && path[end])
			add_point(set, step, SELF_EVENTS, "");
		else
			set->incomplete |= !add_point(set, folder, ENTRY_EVENTS, step + start);
		if (size <= 0 || links++ == LINKS_MAX) {
			start = end;
			continue;
		}
		start = *target == '/' ? 0 : start;
		if (snprintf(step, sizeof(step), "%.*s%.*s%s", start, path, size, target,
		             path + end) >= (int)sizeof(step))
			break;
		memcpy(path, step, sizeof(path));
	}
	/* What passes through a FIFO or a device is no change. */
	if (stat(given, &status) < 0 || S_ISREG(status.st_mode) || S_ISDIR(status.st_mode))
		set->incomplete |= !add_point(
			set, given, ENTRY_EVENTS | IN_CLOSE_WRITE | (set->writes ? IN_MODIFY : 0),
			"");
}

/* A folder's own watch does not see a change at the far end of a link in it. */
static void add_links_in_folder(struct watch_set *set)
{
	DIR *folder = set->in_folder ? opendir(set->path) : NULL;
	char path[PATH_MAX + NAME_MAX + 1];

	if (!folder)
		return;
	for (const struct dirent *entry; (entry = readdir(folder));) {
		snprintf(path, sizeof(path), "%s/%s", set->path, entry->d_name);
		if (entry->d_type != DT_REG && set->in_folder(entry->d_name))
			add_path(set, path);
	}
	closedir(folder);
}

static void renew_set(void *data)
{
	struct watch_set *set = data;
	struct watch_point *old = set->points;
	size_t old_count = set->count;

	set->points = NULL;
	set->count = 0;
	set->incomplete = false;
	add_path(set, set->path);
	add_links_in_folder(set);
	for (size_t i = 0; i < old_count; i++) {
		size_t at = 0;

		while (at < set->count && set->points[at].number != old[i].number)
			at++;
		if (at == set->count)
			inotify_rm_watch(set->inotify, old[i].number);
	}
	free(old);
	if (!set->writes && (set->at_limit || set->inotify < 0))
		log_once(&set->limit, LOG_FIRST_CAUSE, LOG_WARNING,
		         "%s: changes go unnoticed, as the inotify limits are reached", set->path);
}

static void finish_set(void *data)
{
	struct watch_set *set = data;

	if (set->inotify >= 0)
		close(set->inotify);
	free(set->points);
}

static void on_renewed(void *owner, void *data)
{
	struct file_watch *watch = owner;
	struct watch_set *set = data;

	watch->job = NULL;
	watch->set = *set;
	set->points = NULL;
	if (watch->input)
		sd_event_source_set_enabled(watch->input, SD_EVENT_ON);
	watch->changed(watch->data);
}

void file_watch_renew(struct file_watch *watch)
{
	static const struct job_type job_type = {sizeof(struct watch_set), renew_set, on_renewed,
	                                         finish_set};
	struct watch_set copy = watch->set;

	if (watch->job)
		return;
	timer_stop(watch->timer);
	copy.inotify = watch->input
	                       ? fcntl(sd_event_source_get_io_fd(watch->input), F_DUPFD_CLOEXEC, 0)
	                       : -1;
	watch->set.points = NULL;
	watch->set.count = 0;
	watch->set.incomplete = true;
	/* Events wait until it is known what they belong to. */
	if (job_start(sd_event_source_get_event(watch->timer), &job_type, watch, &copy,
	              &watch->job) < 0)
		watch->changed(watch->data);
	else if (watch->input)
		sd_event_source_set_enabled(watch->input, SD_EVENT_OFF);
}

static int on_timer(sd_event_source *timer, uint64_t now, void *data)
{
	file_watch_renew(data);
	return 0;
}

static bool counts(const struct watch_set *set, const struct inotify_event *event)
{
	for (size_t i = 0; i < set->count; i++) {
		const struct watch_point *point = &set->points[i];

		if (point->number != event->wd || !(point->events & event->mask))
			continue;
		if (!event->len || (*point->name ? strcmp(point->name, event->name) == 0
		                                 : set->in_folder && set->in_folder(event->name)))
			return true;
	}
	return event->mask & IN_Q_OVERFLOW;
}

static int on_input(sd_event_source *input, int fd, uint32_t events, void *data)
{
	_Alignas(struct inotify_event) char buffer[4096];
	struct file_watch *watch = data;
	ssize_t size = read(fd, buffer, sizeof(buffer));

	for (ssize_t at = 0; at < size;) {
		const struct inotify_event *event = (void *)(buffer + at);

		if (counts(&watch->set, event) &&
		    sd_event_source_get_enabled(watch->timer, NULL) <= 0)
			timer_start(watch->timer, watch->set.writes ? WRITE_USEC : SAVE_USEC);
		at += (ssize_t)(sizeof(*event) + event->len);
	}
	return 0;
}

struct file_watch *file_watch_create_for_writes(sd_event *event, const char *path,
                                                void (*changed)(void *data), void *data)
{
	struct file_watch *watch = malloc(sizeof(*watch));
	int fd;

	if (!watch)
		return NULL;
	*watch =
		(struct file_watch){changed, data, .set = {-1, .writes = true, .incomplete = true}};
	snprintf(watch->set.path, sizeof(watch->set.path), "%s", path);
	if (timer_add(event, &watch->timer, on_timer, watch) < 0) {
		file_watch_destroy(watch);
		return NULL;
	}
	fd = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);
	if (fd >= 0 && input_add(event, &watch->input, fd, on_input, watch) >= 0)
		watch->set.inotify = fd;
	return watch;
}

struct file_watch *file_watch_create(sd_event *event, const char *path,
                                     bool (*in_folder)(const char *name),
                                     void (*changed)(void *data), void *data)
{
	struct file_watch *watch = file_watch_create_for_writes(event, path, changed, data);

	if (watch) {
		watch->set.writes = false;
		watch->set.in_folder = in_folder;
		renew_set(&watch->set);
	}
	return watch;
}

bool file_watch_is_complete(const struct file_watch *watch)
{
	return !watch->set.incomplete;
}

void file_watch_destroy(struct file_watch *watch)
{
	if (!watch)
		return;
	job_abandon(watch->job);
	sd_event_source_disable_unref(watch->timer);
	sd_event_source_disable_unref(watch->input);
	free(watch->set.points);
	free(watch);
}
