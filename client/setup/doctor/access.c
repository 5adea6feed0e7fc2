#include "setup/doctor/checks.h"

#include <grp.h>
#include <pwd.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include "setup/host/host.h"

#define SERVICE_USER "oledd"
#define MAX_GROUPS 256

struct daemon_identity {
	uid_t uid;
	gid_t groups[MAX_GROUPS];
	int group_count;
};

static bool identify_running(struct oled *oled, struct daemon_identity *identity)
{
	struct ucred peer;
	socklen_t size = sizeof(peer), groups_size = sizeof(gid_t) * (MAX_GROUPS - 1);

	if (!host_daemon_pid(oled) ||
	    getsockopt(oled_get_fd(oled), SOL_SOCKET, SO_PEERCRED, &peer, &size) < 0 ||
	    getsockopt(oled_get_fd(oled), SOL_SOCKET, SO_PEERGROUPS, identity->groups + 1,
	               &groups_size) < 0)
		return false;
	identity->uid = peer.uid;
	identity->groups[0] = peer.gid;
	identity->group_count = 1 + (int)(groups_size / sizeof(gid_t));
	return true;
}

/* The service's socket is systemd's, and tells nothing about the daemon. */
static bool identify_service(struct daemon_identity *identity)
{
	const struct passwd *user = getpwnam(SERVICE_USER);

	if (!user)
		return false;
	identity->uid = user->pw_uid;
	identity->group_count = MAX_GROUPS;
	return getgrouplist(SERVICE_USER, user->pw_gid, identity->groups, &identity->group_count) >=
	       0;
}

static bool may_use(const struct daemon_identity *identity, const struct stat *node)
{
	/* Some files of /sys can only be written. */
	unsigned needed = S_ISREG(node->st_mode) ? 02 : 06;
	int shift = 0;

	for (int i = 0; i < identity->group_count; i++)
		if (identity->groups[i] == node->st_gid)
			shift = 3;
	if (identity->uid == node->st_uid)
		shift = 6;
	return identity->uid == 0 || (node->st_mode >> shift & needed) == needed;
}

void doctor_check_access(struct doctor *doctor, const char *panel, const char *path, bool works)
{
	struct daemon_identity identity;
	bool known = (doctor->connected && identify_running(doctor->context->oled, &identity)) ||
	             identify_service(&identity);
	/* An access list, or a change since the daemon opened it, can explain one that works. */
	enum severity severity = known && !works ? SEVERITY_PROBLEM : SEVERITY_NOTE;
	const struct passwd *user = known ? getpwuid(identity.uid) : NULL;
	const char *name = user ? user->pw_name : SERVICE_USER;
	const struct group *group;
	struct stat node;

	if (stat(path, &node) < 0 || (known && may_use(&identity, &node)))
		return;
	group = node.st_gid != 0 && node.st_mode & S_IWGRP &&
	                        (node.st_mode & S_IRGRP || S_ISREG(node.st_mode))
	                ? getgrgid(node.st_gid)
	                : NULL;
	if (known && group) {
		doctor_report(doctor, severity,
		              "%s: %s belongs to the group '%s', which the daemon is not in", panel,
		              path, group->gr_name);
		doctor_fix("sudo usermod -aG %s %s; sudo systemctl restart oledd", group->gr_name,
		           name);
	} else if (known || (!works && !group && node.st_uid == 0 && (node.st_mode & 06) != 06)) {
		doctor_report(doctor, severity, "%s: the daemon's user, %s, may not use %s", panel,
		              name, path);
		doctor_fix("apply oledd's udev rules: sudo udevadm control --reload; "
		           "sudo udevadm trigger");
	}
}
