#include "scene/quota.h"

#include <errno.h>

static const struct {
	size_t max;
	const char *name;
} limits[QUOTA_ITEMS] = {
	[QUOTA_CONNECTIONS] = {QUOTA_MAX_CONNECTIONS, "connections"},
	[QUOTA_LAYERS] = {QUOTA_MAX_LAYERS, "layers"},
	[QUOTA_HANDLES] = {QUOTA_MAX_HANDLES, "open layers"},
	[QUOTA_BYTES] = {QUOTA_MAX_BYTES, "bytes of layer memory"},
};

static bool unused(const struct quota *quota)
{
	for (int i = 0; i < QUOTA_ITEMS; i++)
		if (quota->used[i] > 0)
			return false;
	return true;
}

struct quota *quota_find(struct list *quotas, uid_t uid)
{
	struct quota *found = NULL;

	list_for_each(struct quota, quota, quotas, link) {
		if (quota->uid == uid) {
			found = quota;
		} else if (unused(quota)) {
			list_remove(&quota->link);
			free(quota);
		}
	}
	if (found)
		return found;
	found = calloc(1, sizeof(*found));
	if (found) {
		found->uid = uid;
		list_insert_before(quotas, &found->link);
	}
	return found;
}

void quota_free_all(struct list *quotas)
{
	list_for_each(struct quota, quota, quotas, link)
		free(quota);
	list_init(quotas);
}

int quota_charge(struct quota *quota, enum quota_item item, size_t amount, struct error *error)
{
	if (amount > limits[item].max - quota->used[item])
		return error_set(error, -EDQUOT, "user %u is at the limit of %zu %s",
		                 (unsigned)quota->uid, limits[item].max, limits[item].name);
	quota->used[item] += amount;
	return 0;
}

void quota_refund(struct quota *quota, enum quota_item item, size_t amount)
{
	quota->used[item] -= amount;
}

int quota_alloc(struct quota *quota, size_t size, void **memory, struct error *error)
{
	int r = quota_charge(quota, QUOTA_BYTES, size, error);

	if (r < 0)
		return r;
	*memory = calloc(1, size);
	if (*memory)
		return 0;
	quota_refund(quota, QUOTA_BYTES, size);
	return error_set(error, -ENOMEM, "out of memory");
}

void quota_free(struct quota *quota, size_t size, void *memory)
{
	quota_refund(quota, QUOTA_BYTES, size);
	free(memory);
}
