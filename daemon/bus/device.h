#pragma once

/* Opening a device node, with advice for when that fails. */

#include "common/error.h"

struct device_kind {
	const char *group;     /* that owns such nodes */
	const char *if_absent; /* what to do when there is none */
};

/* Returns the descriptor. */
int device_open(const char *path, const struct device_kind *kind, struct error *error);

/* Words the failure, with negative errno `code`, to open `path`. */
void device_explain(const char *path, const struct device_kind *kind, int code,
                    struct error *error);
