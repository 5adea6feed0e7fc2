#include "client/lib/advice.h"

#include <ctype.h>
#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <stdbool.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "protocol/protocol.h"

#define ENTRY_SIZE 4096 /* for the strings of one user or group */
#define MAX_GROUPS 256

/* Root may have no sudo. */
static const char *sudo(void)
{
	return geteuid() == 0 ? "" : "sudo ";
}

static bool is_service(const char *path)
{
	return strcmp(path, PROTOCOL_SYSTEM_SOCKET) == 0 &&
	       access("/run/systemd/system", F_OK) == 0;
}

/* A plain "oledd" would listen elsewhere, or after "su -" have no $XDG_RUNTIME_DIR to listen in. */
static void explain_absence(const char *path, struct error *error)
{
	char word[ERROR_MESSAGE_SIZE] = "", *end = word; /* the path, as a shell takes it */

	if (strcmp(path, PROTOCOL_SYSTEM_SOCKET) == 0) {
		error_format(error, "oledd is not running at %s. Start it with '%s%soledd'", path,
		             sudo(), is_service(path) ? "systemctl start " : "");
		return;
	}
	for (const char *c = path; *c && end + 2 < word + sizeof(word); c++) {
		if (ispunct((unsigned char)*c) ? !strchr("/._+-", *c) : *c == ' ')
			*end++ = '\\';
		*end++ = *c;
	}
	error_format(
		error,
		"oledd is not running at %s. Check that path, or start it there with: oledd --socket %s",
		path, word);
}

/* By the system's lists, which a login reads only as it begins. */
static bool has_joined(const struct passwd *user, gid_t group)
{
	gid_t groups[MAX_GROUPS];
	int count = MAX_GROUPS;

	getgrouplist(user->pw_name, user->pw_gid, groups, &count);
	for (int i = 0; i < MIN(count, MAX_GROUPS); i++)
		if (groups[i] == group)
			return true;
	return false;
}

/* Joining a group is the answer only for root's socket: a user's own daemon is that user's alone.
 */
static void explain_refusal(const char *path, struct error *error)
{
	char user_strings[ENTRY_SIZE], group_strings[ENTRY_SIZE];
	struct passwd user_entry, *user = NULL;
	struct group group_entry, *group = NULL;
	struct stat socket;

	if (stat(path, &socket) == 0 && socket.st_uid == 0 && socket.st_gid != 0 &&
	    (socket.st_mode & S_IWGRP) && socket.st_gid != getegid() &&
	    !group_member(socket.st_gid)) {
		getgrgid_r(socket.st_gid, &group_entry, group_strings, ENTRY_SIZE, &group);
		getpwuid_r(geteuid(), &user_entry, user_strings, ENTRY_SIZE, &user);
	}
	if (!user || !group)
		error_format(error, "no permission to use %s. Run 'oledctl doctor' to learn why",
		             path);
	else if (has_joined(user, group->gr_gid))
		error_format(
			error,
			"no permission to use %s. You joined the group '%s' after this login began. Log in again, or run 'newgrp %s'",
			path, group->gr_name, group->gr_name);
	else
		error_format(
			error,
			"no permission to use %s. Join the group '%s' with 'sudo usermod -aG %s %s', then log in again",
			path, group->gr_name, group->gr_name, user->pw_name);
}

static void explain_silence(const char *path, unsigned limit_ms, struct error *error)
{
	error_format(error, "oledd has not answered at %s for %g s: it is stopped or stuck", path,
	             limit_ms / 1000.0);
	if (is_service(path))
		error_format(error, "%s. Restart it with '%ssystemctl restart oledd'",
		             error->message, sudo());
	else
		error_format(error, "%s. Resume it with 'fg' in its terminal, or restart it",
		             error->message);
}

int advice_explain(const char *path, int code, unsigned limit_ms, struct error *error)
{
	if (code == -ENOENT || code == -ECONNREFUSED)
		explain_absence(path, error);
	else if (code == -EACCES || code == -EPERM)
		explain_refusal(path, error);
	else if (code == -ETIMEDOUT)
		explain_silence(path, limit_ms, error);
	else
		error_format(error, "cannot connect to %s: %s", path, strerror(-code));
	return code;
}
