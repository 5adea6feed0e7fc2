#pragma once

/* The user behind sudo, and the group that may draw. */

#include <grp.h>
#include <pwd.h>
#include <stdbool.h>

enum membership {
	MEMBER_NOT,
	MEMBER_AT_NEXT_LOGIN,
	MEMBER_NOW,
};

/* NULL without sudo, and for root itself. */
const struct passwd *calling_user(void);

/* Of that user, in the login from which they ran sudo. */
enum membership calling_user_membership(const struct passwd *user);

/* `group` may be NULL. */
bool group_lists(const struct group *group, const char *user);
