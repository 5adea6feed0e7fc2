/* Lets the user behind sudo draw. */

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "setup/host/host.h"
#include "setup/host/user.h"
#include "setup/steps/dialog.h"

int setup_join_group(struct setup *setup)
{
	const struct passwd *user = calling_user();
	enum membership membership = user ? calling_user_membership(user) : MEMBER_NOW;
	struct error error;

	setup->needs_login = membership == MEMBER_AT_NEXT_LOGIN;
	if (membership != MEMBER_NOT)
		return 0;
	setup->needs_login = host_run(&error, "usermod", "-aG", SOCKET_GROUP, user->pw_name) == 0;
	if (setup->needs_login)
		say("Added %s to the group '" SOCKET_GROUP "', which may draw.", user->pw_name);
	else
		print_diagnostic("warning: %s, so %s can draw only with sudo", error.message,
		                 user->pw_name);
	return 0;
}

/* A layer of root's would stay beneath whatever the user draws next. */
int setup_connect_as_user(struct setup *setup)
{
	const char *system = SYSTEM_SOCKET, *socket = setup->context->options.socket ?: system;
	const struct passwd *user = geteuid() == 0 ? calling_user() : NULL;
	gid_t own_group = getegid();
	struct stat status;
	int r = -EPERM;

	if (user && stat(socket, &status) == 0) {
		if (setegid(status.st_gid) == 0 && seteuid(user->pw_uid) == 0)
			r = oled_connect(setup->context->oled, socket);
		if (seteuid(0) < 0 || setegid(own_group) < 0)
			return error_set(setup->error, -EPERM, "cannot become root again: %m");
	}
	return r == 0 ? 0 : oled_connect(setup->context->oled, socket);
}
