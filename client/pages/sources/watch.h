#pragma once

/* Tells when a file is saved, replaced or removed, or a link or a folder on the way to it is. None
 * of them need exist yet. Changes that come close together are told once. */

#include <stdbool.h>
#include <systemd/sd-event.h>

struct file_watch;

/* If `path` is a folder, `in_folder` (or NULL) chooses the files in it that count. The first
 * watching is done before this returns. `changed` may destroy the watch. NULL when out of memory.
 */
struct file_watch *file_watch_create(sd_event *event, const char *path,
                                     bool (*in_folder)(const char *name),
                                     void (*changed)(void *data), void *data);

/* The same for a file that its writer may keep open. It starts at file_watch_renew(). */
struct file_watch *file_watch_create_for_writes(sd_event *event, const char *path,
                                                void (*changed)(void *data), void *data);

/* Looks the path up again without waiting, and then calls `changed`. */
void file_watch_renew(struct file_watch *watch);

/* False if something is missing or could not be watched, so that a change may go unnoticed. */
bool file_watch_is_complete(const struct file_watch *watch);

/* Whether the last writer has not closed the file yet. */
bool file_watch_is_being_written(const struct file_watch *watch);
void file_watch_destroy(struct file_watch *watch);
