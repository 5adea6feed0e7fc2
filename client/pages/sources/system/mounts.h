#pragma once

/* The mounts that an owner would call disks. */

#include "pages/expression/arena.h"

struct mount {
	struct mount *next;
	const char *device; /* MAJOR:MINOR */
	const char *root;   /* the part of its file system that it shows */
	const char *path, *type, *source;
	const struct mount
		*pool; /* of a ZFS dataset: the one that stands for its pool; else NULL */
};

/* Each file system once, from the mount table under `root`. All of it is in `arena`. */
struct mount *mounts_read(const char *root, struct arena *arena);
