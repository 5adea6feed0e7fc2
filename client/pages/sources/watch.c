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
#include "common/list.h"
#include "common/log.h"
#include "pages/sources/loop.h"

/* An editor may move the old file away before it writes the new one, and a program may empty a
 * file before it fills it. */
#define SAVE_USEC (100 * USEC_PER_MSEC)
#define WRITE_USEC (30 * USEC_PER_MSEC)
#define EARLY_EVENTS_MAX 1024
#define LINKS_MAX 40 /* as in the kernel */

#define SELF_EVENTS (IN_DELETE_SELF | IN_MOVE_SELF)
#define ENTRY_EVENTS (IN_CREATE | IN_DELETE | IN_MOVE | IN_ATTRIB | SELF_EVENTS)

struct watch_point {
	int number; /* inotify's */
	uint32_t events;
	char name[NAME_MAX + 1]; /* the entry of a folder that counts, or empty */
};

/* A thread fills in a copy, since looking up a path may wait for a disk or a server. */
struct watch_set {
	int inotify;
	bool writes, incomplete, at_limit;
	bool (*in_folder)(const char *name);
	struct watch_point *points;
	size_t count;
	char path[PATH_MAX];
};

struct file_watch {
	void (*changed)(void *data);
	void *data;
	struct list link;
	sd_event_source *timer;
	struct background_job *job;
	bool pending; /* a change has not been looked at */
	bool being_written;
	/* The events that came during the job, whose points were not known yet. */
	struct watch_point *early;
	size_t early_count;
	struct log_once limit;
	struct watch_set set;
};

/* All watches share one inotify, since a user may have only 128. It is never closed, which would
 * wait for the kernel and could take it from under a thread. */
static int inotify = -1;
static sd_event_source *input;
static struct list watches = {&watches, &watches};

static bool add_point(struct watch_set *set, const char *path, uint32_t events, const char *name)
{
	struct watch_point *points = reallocarray(set->points, set->count + 1, sizeof(*points));
	int number = inotify_add_watch(set->inotify, path, events | IN_MASK_ADD);

	set->at_limit |= number < 0 && (errno == ENOSPC || set->inotify < 0);
	set->points = points ? points : set->points;
	if (!points || number < 0)
		return false;
	points[set->count] = (struct watch_point){number, events | IN_IGNORED};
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

static void fill_set(void *data)
{
	struct watch_set *set = data;
	char path[PATH_MAX + NAME_MAX + 1];
	DIR *folder;

	add_path(set, set->path);
	/* A folder's own watch does not see a change at the far end of a link in it. */
	folder = set->in_folder ? opendir(set->path) : NULL;
	if (!folder)
		return;
	for (const struct dirent *entry; (entry = readdir(folder));) {
		snprintf(path, sizeof(path), "%s/%s", set->path, entry->d_name);
		if (entry->d_type != DT_REG && set->in_folder(entry->d_name))
			add_path(set, path);
	}
	closedir(folder);
}

static void finish_set(void *data)
{
	free(((struct watch_set *)data)->points);
}

static bool is_in_use(int number)
{
	list_for_each(struct file_watch, watch, &watches, link)
		for (size_t i = 0; i < watch->set.count; i++)
			if (watch->set.points[i].number == number)
				return true;
	return false;
}

/* Takes over the points of `set`. */
static void replace_set(struct file_watch *watch, struct watch_set *set)
{
	struct watch_point *old = watch->set.points;
	size_t count = watch->set.count;

	watch->set = *set;
	set->points = NULL;
	for (size_t i = 0; i < count; i++)
		if (!is_in_use(old[i].number))
			inotify_rm_watch(inotify, old[i].number);
	free(old);
	if (set->at_limit && !set->writes)
		log_once(&watch->limit, LOG_FIRST_CAUSE, LOG_WARNING,
		         "%s: changes go unnoticed, as the inotify limits are reached", set->path);
}

static void start_timer(struct file_watch *watch)
{
	timer_start(watch->timer, watch->set.writes ? WRITE_USEC : SAVE_USEC);
}

/* An event has the form of a point. */
static bool concerns(const struct watch_set *set, const struct watch_point *event)
{
	for (size_t i = 0; i < set->count; i++) {
		const struct watch_point *point = &set->points[i];

		if (point->number != event->number || !(point->events & event->events))
			continue;
		/* Of a folder that is watched for one entry, only its end counts. */
		if (*point->name ? strcmp(point->name, event->name) == 0 ||
		                           event->events & (SELF_EVENTS | IN_IGNORED)
		                 : !*event->name || (set->in_folder && set->in_folder(event->name)))
			return true;
	}
	return event->events & IN_Q_OVERFLOW;
}

static void take_event(struct file_watch *watch, const struct watch_point *event)
{
	if (!concerns(&watch->set, event))
		return;
	if (event->events & (IN_MODIFY | IN_CLOSE_WRITE | IN_MOVED_TO))
		watch->being_written = event->events & IN_MODIFY;
	if (!watch->pending)
		start_timer(watch);
	watch->pending = true;
}

static void on_filled(void *owner, void *set)
{
	struct file_watch *watch = owner;

	watch->job = NULL;
	replace_set(watch, set);
	for (size_t i = 0; i < watch->early_count; i++)
		take_event(watch, &watch->early[i]);
	free(watch->early);
	watch->early = NULL;
	watch->early_count = 0;
	if (watch->pending)
		start_timer(watch);
	watch->changed(watch->data);
}

void file_watch_renew(struct file_watch *watch)
{
	static const struct job_type type = {sizeof(struct watch_set), fill_set, on_filled,
	                                     finish_set};
	struct watch_set set = {inotify, watch->set.writes, .in_folder = watch->set.in_folder};

	if (watch->job)
		return;
	timer_stop(watch->timer);
	watch->pending = false;
	memcpy(set.path, watch->set.path, sizeof(set.path));
	if (job_start(sd_event_source_get_event(watch->timer), &type, watch, &set, &watch->job) < 0)
		watch->changed(watch->data);
}

static int on_timer(sd_event_source *timer, uint64_t now, void *data)
{
	file_watch_renew(data);
	return 0;
}

/* More than can be kept count as a change. */
static void keep_early_event(struct file_watch *watch, const struct watch_point *event)
{
	struct watch_point *early =
		watch->early_count < EARLY_EVENTS_MAX
			? reallocarray(watch->early, watch->early_count + 1, sizeof(*early))
			: NULL;

	watch->pending |= !early;
	if (!early)
		return;
	watch->early = early;
	early[watch->early_count++] = *event;
}

static int on_input(sd_event_source *source, int fd, uint32_t events, void *data)
{
	_Alignas(struct inotify_event) char buffer[65536];
	ssize_t size = read(fd, buffer, sizeof(buffer));

	for (ssize_t at = 0; at < size;) {
		const struct inotify_event *event = (void *)(buffer + at);
		struct watch_point seen = {event->wd, event->mask};

		snprintf(seen.name, sizeof(seen.name), "%s", event->len ? event->name : "");
		list_for_each(struct file_watch, watch, &watches, link) {
			take_event(watch, &seen);
			if (watch->job && !watch->pending)
				keep_early_event(watch, &seen);
		}
		at += (ssize_t)(sizeof(*event) + event->len);
	}
	return 0;
}

struct file_watch *file_watch_create_for_writes(sd_event *event, const char *path,
                                                void (*changed)(void *data), void *data)
{
	struct file_watch *watch = malloc(sizeof(*watch));

	if (!watch)
		return NULL;
	if (inotify < 0)
		inotify = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);
	if (inotify >= 0 && !input)
		input_add(event, &input, fcntl(inotify, F_DUPFD_CLOEXEC, 0), on_input, NULL);
	*watch = (struct file_watch){changed, data, .set = {.writes = true, .incomplete = true}};
	list_insert_before(&watches, &watch->link);
	snprintf(watch->set.path, sizeof(watch->set.path), "%s", path);
	if (timer_add(event, &watch->timer, on_timer, watch) >= 0)
		return watch;
	file_watch_destroy(watch);
	return NULL;
}

struct file_watch *file_watch_create(sd_event *event, const char *path,
                                     bool (*in_folder)(const char *name),
                                     void (*changed)(void *data), void *data)
{
	struct file_watch *watch = file_watch_create_for_writes(event, path, changed, data);
	struct watch_set set = {inotify, .in_folder = in_folder};

	if (watch) {
		memcpy(set.path, watch->set.path, sizeof(set.path));
		fill_set(&set);
		replace_set(watch, &set);
	}
	return watch;
}

bool file_watch_is_complete(const struct file_watch *watch)
{
	return !watch->set.incomplete;
}

bool file_watch_is_being_written(const struct file_watch *watch)
{
	return watch->being_written;
}

void file_watch_destroy(struct file_watch *watch)
{
	if (!watch)
		return;
	job_abandon(watch->job);
	replace_set(watch, &(struct watch_set){0});
	list_remove(&watch->link);
	if (list_empty(&watches))
		input = sd_event_source_disable_unref(input);
	sd_event_source_disable_unref(watch->timer);
	free(watch->early);
	free(watch);
}
