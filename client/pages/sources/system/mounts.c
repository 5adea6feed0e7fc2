#include "pages/sources/system/mounts.h"

#include <fnmatch.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* These have no one block device, and may be mounted from a part of themselves. */
#define POOLS_AND_SHARES                                                                           \
	"@(btrfs|zfs|bcachefs|ubifs|jffs2|nfs|nfs4|cifs|smb3|ceph|9p|virtiofs|fuse.@(mergerfs|sshfs|rclone|glusterfs))"
#define READ_ONLY_IMAGES "@(squashfs|erofs|cramfs|iso9660|udf)"
#define SYSTEM_PLACES                                                                              \
	"@(/@(boot|efi|snap|var/snap|proc|sys|dev)?(/*)|/run/!(media/*)|/var/lib/@(docker|containers|containerd|kubelet|lxd|incus)/*)"

static bool matches(const char *pattern, const char *text)
{
	return fnmatch(pattern, text, FNM_EXTMATCH) == 0;
}

/* The kernel writes a space, a tab, a line end and a backslash as \040 and so on. */
static const char *unescape(struct arena *arena, const char *text)
{
	char *copy = text ? arena_copy(arena, text) : NULL, *out = copy;

	for (; copy && *text; text++) {
		if (*text == '\\' && strspn(text + 1, "01234567") >= 3) {
			*out++ = (char)((text[1] - '0') << 6 | (text[2] - '0') << 3 |
			                (text[3] - '0'));
			text += 3;
		} else {
			*out++ = *text;
		}
	}
	if (out)
		*out = '\0';
	return copy;
}

/* ID PARENT DEVICE ROOT PATH OPTIONS... - TYPE SOURCE OPTIONS */
static bool parse_mount(char *line, struct mount *mount, struct arena *arena)
{
	char *rest = strstr(line, " - ");

	rest = rest ? rest + 3 : NULL;
	strsep(&line, " ");
	strsep(&line, " ");
	mount->device = unescape(arena, strsep(&line, " "));
	mount->root = unescape(arena, strsep(&line, " "));
	mount->path = unescape(arena, strsep(&line, " "));
	mount->type = unescape(arena, strsep(&rest, " "));
	mount->source = unescape(arena, strsep(&rest, " "));
	return mount->device && mount->root && mount->path && mount->type && mount->source;
}

static bool is_disk(const struct mount *mount)
{
	if (matches(SYSTEM_PLACES, mount->path) || matches("/dev/zram*", mount->source))
		return false;
	return matches(POOLS_AND_SHARES, mount->type) ||
	       (!matches("0:*", mount->device) && !matches(READ_ONLY_IMAGES, mount->type) &&
	        (strcmp(mount->root, "/") == 0 || strcmp(mount->path, "/") == 0));
}

/* Of two mounts of one thing: that at /, or else the one that shows more of it, or else `a`.
 */
static bool stands_for(const struct mount *a, const struct mount *b)
{
	size_t own = strlen(a->root) + strlen(a->source),
	       other = strlen(b->root) + strlen(b->source);

	if (!a->path[1] || !b->path[1])
		return !a->path[1];
	return own <= other;
}

static bool same_pool(const struct mount *a, const struct mount *b)
{
	size_t length = strcspn(a->source, "/");

	return strcmp(a->type, "zfs") == 0 && strcmp(b->type, "zfs") == 0 &&
	       strcspn(b->source, "/") == length && strncmp(a->source, b->source, length) == 0;
}

static void remove_where(struct mount **at, const struct mount *by, bool same_device)
{
	while (*at) {
		if (same_device ? strcmp((*at)->device, by->device) == 0
		                : strcmp((*at)->path, by->path) == 0)
			*at = (*at)->next;
		else
			at = &(*at)->next;
	}
}

static void add_mount(struct mount **list, struct mount *mount)
{
	/* It hides what was mounted in its place. */
	remove_where(list, mount, false);
	if (!is_disk(mount))
		return;
	for (const struct mount *other = *list; other; other = other->next)
		if (strcmp(other->device, mount->device) == 0 && stands_for(other, mount))
			return;
	remove_where(list, mount, true);
	while (*list && strverscmp((*list)->path, mount->path) < 0)
		list = &(*list)->next;
	mount->next = *list;
	*list = mount;
}

struct mount *mounts_read(const char *root, struct arena *arena)
{
	struct mount *list = NULL, *mount;
	char path[PATH_MAX], *line = NULL;
	size_t room = 0;
	FILE *table;

	snprintf(path, sizeof(path), "%s/proc/self/mountinfo", root);
	table = fopen(path, "re");
	if (!table)
		return NULL;
	while (getline(&line, &room, table) > 0 && (mount = arena_alloc(arena, sizeof(*mount))))
		if (parse_mount(line, mount, arena))
			add_mount(&list, mount);
	free(line);
	fclose(table);
	for (mount = list; mount; mount = mount->next)
		for (const struct mount *other = list; other; other = other->next)
			if (same_pool(mount, other) &&
			    (!mount->pool || !stands_for(mount->pool, other)))
				mount->pool = other;
	return list;
}
