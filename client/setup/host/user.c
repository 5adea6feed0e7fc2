#include "setup/host/user.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "setup/host/host.h"
#include "setup/host/text_file.h"

const struct passwd *calling_user(void)
{
	const char *name = getenv("SUDO_USER") ? getenv("SUDO_USER") : getenv("DOAS_USER");
	const struct passwd *user = name ? getpwnam(name) : NULL;

	return user && user->pw_uid != 0 ? user : NULL;
}

bool group_lists(const struct group *group, const char *user)
{
	for (char **member = group ? group->gr_mem : NULL; member && *member; member++)
		if (strcmp(*member, user) == 0)
			return true;
	return false;
}

/* Whether a line of /proc/PID/status, such as "\nGroups:", has the number. */
static bool status_has(const struct text_file *status, const char *key, unsigned long number)
{
	char *at = strstr(status->bytes, key);

	if (!at)
		return false;
	for (at += strlen(key); isdigit((unsigned char)at[strspn(at, " \t")]);)
		if (strtoul(at, &at, 10) == number)
			return true;
	return false;
}

/* sudo has replaced our own groups, so this reads those of the nearest ancestor that is wholly the
 * user's. With none, as under cron, nothing is known to be missing. */
static bool login_lacks_group(uid_t uid, gid_t gid)
{
	struct text_file status;
	char path[32];

	for (long pid = getppid(); pid > 1;) {
		const char *parent;

		snprintf(path, sizeof(path), "/proc/%ld/status", pid);
		if (text_file_read(&status, HOST_PATH(path), NULL) < 0)
			break;
		if (status_has(&status, "\nUid:", uid) && !status_has(&status, "\nUid:", 0))
			return !status_has(&status, "\nGroups:", gid) &&
			       !status_has(&status, "\nGid:", gid);
		parent = strstr(status.bytes, "\nPPid:");
		pid = parent ? strtol(parent + strlen("\nPPid:"), NULL, 10) : 0;
	}
	return false;
}

/* By the file that usermod changes. */
enum membership calling_user_membership(const struct passwd *user)
{
	FILE *file = fopen(HOST_PATH("/etc/group"), "re");
	const struct group *group = NULL;

	while (file && (group = fgetgrent(file)) && strcmp(group->gr_name, SOCKET_GROUP) != 0)
		continue;
	if (file)
		fclose(file);
	if (!group || !group_lists(group, user->pw_name))
		return MEMBER_NOT;
	return login_lacks_group(user->pw_uid, group->gr_gid) ? MEMBER_AT_NEXT_LOGIN : MEMBER_NOW;
}
