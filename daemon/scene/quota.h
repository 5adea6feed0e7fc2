#pragma once

/* What each user holds in the daemon, against the limits. */

#include <stddef.h>
#include <sys/types.h>

#include "common/error.h"
#include "common/list.h"

#define QUOTA_MAX_CONNECTIONS 256
#define QUOTA_MAX_LAYERS 256
#define QUOTA_MAX_HANDLES 256
#define QUOTA_MAX_BYTES (64 << 20)

enum quota_item {
	QUOTA_CONNECTIONS,
	QUOTA_LAYERS,
	QUOTA_HANDLES,
	QUOTA_BYTES,
	QUOTA_ITEMS,
};

struct quota {
	struct list link;
	uid_t uid;
	size_t used[QUOTA_ITEMS];
};

/* The user's entry in `quotas`, made if need be; NULL when out of memory. Other users' entries
 * with nothing charged are freed on the way. */
struct quota *quota_find(struct list *quotas, uid_t uid);
void quota_free_all(struct list *quotas);

/* -EDQUOT past the limit. */
int quota_charge(struct quota *quota, enum quota_item item, size_t amount, struct error *error);
void quota_refund(struct quota *quota, enum quota_item item, size_t amount);

/* Zeroed memory, charged to the user. */
int quota_alloc(struct quota *quota, size_t size, void **memory, struct error *error);
void quota_free(struct quota *quota, size_t size, void *memory);
