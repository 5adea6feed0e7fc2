/* The list `disks`, as df(1) counts. */

#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/statvfs.h>

#include "common/clock.h"
#include "pages/sources/system/mounts.h"
#include "pages/sources/system/scan.h"

#define WAIT_NSEC 200000000 /* for all the answers of one scan */
#define BY_ANYTHING "dev-disk-by-"
#define BY_LABEL BY_ANYTHING "label-"
#define LATE_USEC (8 * USEC_PER_SEC)

/* Each mount is asked on a thread of its own, and not again until it has answered. */
struct question {
	struct question *next;
	pthread_t thread;
	bool open, in_use;
	uint64_t asked_at;
	struct answer {
		int error;
		struct statvfs sizes;
	} coming, last;
	char path[];
};

/* Only one scan of the disks runs at a time. */
static struct question *questions;

static void *answer(void *data)
{
	struct question *question = data;

	question->coming.error = statvfs(question->path, &question->coming.sizes) < 0 ? errno : 0;
	return NULL;
}

static void collect(struct question *question, const struct timespec *deadline)
{
	if (question->open && pthread_timedjoin_np(question->thread, NULL, deadline) == 0) {
		question->open = false;
		question->last = question->coming;
	}
}

static struct question *find_question(const struct scan *scan, const struct mount *mount)
{
	char path[PATH_MAX];
	size_t size = (size_t)snprintf(path, sizeof(path), "%s%s", scan->root, mount->path) + 1;
	struct question *question = questions;

	while (question && strcmp(question->path, path) != 0)
		question = question->next;
	if (!question && (question = calloc(1, sizeof(*question) + size))) {
		snprintf(question->path, size, "%s", path);
		question->last.error = EINPROGRESS;
		question->next = questions;
		questions = question;
	}
	return question;
}

static void ask_all(const struct scan *scan, const struct mount *mounts)
{
	uint64_t now = scan->counters.taken_at;
	struct timespec deadline;

	for (struct question *question = questions; question; question = question->next) {
		collect(question, &(struct timespec){0});
		question->in_use = false;
	}
	for (const struct mount *mount = mounts; mount; mount = mount->next) {
		struct question *question = find_question(scan, mount);

		if (question)
			question->in_use = true;
		if (question && !question->open) {
			question->asked_at = now;
			question->open =
				pthread_create(&question->thread, NULL, answer, question) == 0;
		}
	}
	clock_gettime(CLOCK_REALTIME, &deadline);
	deadline.tv_sec += (deadline.tv_nsec + WAIT_NSEC) / 1000000000;
	deadline.tv_nsec = (deadline.tv_nsec + WAIT_NSEC) % 1000000000;
	for (struct question **at = &questions, *question; (question = *at);) {
		if (question->asked_at == now)
			collect(question, &deadline);
		if (question->open && now - question->asked_at > LATE_USEC)
			question->last.error = ETIMEDOUT;
		if (question->in_use || question->open) {
			at = &question->next;
		} else {
			*at = question->next;
			free(question);
		}
	}
}

static double bytes_used(const struct question *question)
{
	const struct statvfs *sizes =
		question && !question->last.error ? &question->last.sizes : NULL;

	return sizes ? (double)(sizes->f_blocks - sizes->f_bfree) * (double)sizes->f_frsize : NAN;
}

static double temperature(struct scan *scan, const struct mount *mount)
{
	char folder[2 * PATH_MAX], node[PATH_MAX];

	/* btrfs has a number that is not its disk's. */
	if (strncmp(mount->device, "0:", 2) != 0)
		snprintf(folder, sizeof(folder), "%s/sys/dev/block/%s", scan->root, mount->device);
	else if (strncmp(mount->source, "/dev/", 5) == 0)
		snprintf(folder, sizeof(folder), "%s/sys/class/block/%s", scan->root,
		         basename(realpath(mount->source, node) ?: mount->source));
	else
		return NAN;
	return scan_disk_temperature(scan, folder);
}

/* OpenMediaVault mounts each disk at /srv/dev-disk-by-uuid-..., or -by-label-LABEL. */
static const char *name_of(const struct mount *mounts, const struct mount *mount)
{
	const char *name = basename(mount->path);

	if (strncmp(name, BY_LABEL, strlen(BY_LABEL)) == 0)
		return name + strlen(BY_LABEL);
	if (strncmp(name, BY_ANYTHING, strlen(BY_ANYTHING)) == 0)
		return basename(mount->source);
	for (const struct mount *other = mounts; other && *name; other = other->next)
		if (other != mount && strcmp(basename(other->path), name) == 0)
			return mount->path;
	return *name ? name : "root";
}

static void add_disk(struct scan *scan, const struct mount *mounts, const struct mount *mount)
{
	const struct question *question = find_question(scan, mount);
	const struct statvfs *sizes = question ? &question->last.sizes : NULL;
	double used = bytes_used(question), available = NAN, total = NAN;

	/* df leaves out what it may not see, and what has no size. One that hangs stays in the
	 * list. */
	if (!sizes || question->last.error == EACCES || question->last.error == ENOENT ||
	    (!isnan(used) && sizes->f_blocks == 0))
		return;
	if (!isnan(used)) {
		available = (double)sizes->f_bavail * (double)sizes->f_frsize;
		total = (double)sizes->f_blocks * (double)sizes->f_frsize;
	}
	/* The datasets of a pool share its free space. */
	for (const struct mount *other = mounts; other; other = other->next) {
		double more = other != mount && other->pool == mount
		                      ? fmax(bytes_used(find_question(scan, other)), 0)
		                      : 0;

		used += more;
		total += more;
	}
	scan_add_object(
		scan,
		(struct value[]){
			scan_text(scan, "mount", mount->path),
			scan_text(scan, "name", name_of(mounts, mount)),
			scan_number("percent", ceil(100 * used / (used + available)), UNIT_PERCENT),
			scan_number("used", used, UNIT_BYTES),
			scan_number("available", available, UNIT_BYTES),
			scan_number("total", total, UNIT_BYTES),
			scan_number("temperature", temperature(scan, mount), UNIT_CELSIUS),
			{0},
		});
}

void scan_disks(struct scan *scan)
{
	struct arena arena = {0};
	const struct mount *mounts = mounts_read(scan->root, &arena);

	ask_all(scan, mounts);
	for (const struct mount *mount = mounts; mount; mount = mount->next)
		if (!mount->pool || mount->pool == mount)
			add_disk(scan, mounts, mount);
	scan_end_list(scan, NULL);
	arena_clear(&arena);
}
