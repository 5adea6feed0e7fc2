/* KDSETMODE would need a capability, and holds only for one terminal. Unbinding needs no more than
 * the right to write one file. */

#include "output/console.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/fb.h>
#include <linux/vt.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "bus/sysfs.h"

#define CONSOLE_DRIVERS 16
#define MARK_NAME "%s.console"

static int state_dir = -1;

void console_set_state_dir(int dir)
{
	state_dir = dir;
}

static bool has_terminal(int fd)
{
	struct stat node;

	for (unsigned terminal = 1; terminal <= MAX_NR_CONSOLES; terminal++) {
		struct fb_con2fbmap map = {terminal, UINT_MAX};

		if (ioctl(fd, FBIOGET_CON2FBMAP, &map) == 0 && fstat(fd, &node) == 0 &&
		    map.framebuffer == minor(node.st_rdev))
			return true;
	}
	return false;
}

static int bind_console(bool bound, struct error *error)
{
	for (int i = 0; i < CONSOLE_DRIVERS; i++) {
		char folder[PATH_MAX], name[SYSFS_VALUE_SIZE];

		snprintf(folder, sizeof(folder), "/sys/class/vtconsole/vtcon%d", i);
		if (sysfs_read(folder, "name", name, NULL) == 0 && strstr(name, "frame buffer"))
			return sysfs_write(folder, "bind", bound, error);
	}
	return 0;
}

int console_take(int fd, const char *panel, struct error *error)
{
	char mark[NAME_MAX];
	int r;

	if (!has_terminal(fd))
		return 0;
	snprintf(mark, sizeof(mark), MARK_NAME, panel);
	if (mknodat(state_dir, mark, S_IFREG | 0600, 0) < 0 && errno != EEXIST)
		return error_set(error, -errno, "cannot make %s in the state folder: %s", mark,
		                 strerror(errno));
	r = bind_console(false, error);
	if (r < 0)
		error_format(error, "the text console is on this framebuffer: %s; or boot with %s",
		             error->message, "fbcon=map:9");
	return r;
}

bool console_give_back(const char *panel)
{
	char mark[NAME_MAX];

	snprintf(mark, sizeof(mark), MARK_NAME, panel);
	return unlinkat(state_dir, mark, 0) == 0 && bind_console(true, NULL) == 0;
}
