/* The user behind sudo, and the group that may draw. */

#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "setup/host/host.h"
#include "setup/steps/dialog.h"

/* NULL for root itself. */
static const struct passwd *calling_user(void)
{
	const char *name = getenv("SUDO_USER") ? getenv("SUDO_USER") : getenv("DOAS_USER");
	const struct passwd *user = name ? getpwnam(name) : NULL;

	return user && user->pw_uid != 0 ? user : NULL;
}

/* In the file that usermod changes. */
static bool is_member(const struct passwd *user)
{
	FILE *file = fopen(HOST_PATH("/etc/group"), "re");
	const struct group *group = NULL;
	bool found;

	while (file && (group = fgetgrent(file)) && strcmp(group->gr_name, SOCKET_GROUP) != 0)
		continue;
	found = host_group_lists(group, user->pw_name);
	if (file)
		fclose(file);
	return found;
}

int setup_join_group(struct setup *setup)
{
	const struct passwd *user = calling_user();
	struct error error;

	if (!user || is_member(user))
		return 0;
	setup->joined_group = host_run(&error, "usermod", "-aG", SOCKET_GROUP, user->pw_name) == 0;
	if (setup->joined_group)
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
