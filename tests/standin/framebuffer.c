/* A framebuffer. The program's descriptor is on the file NAME.memory, so that writes, maps and
 * locks need no stand-in. */

#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "standin.h"

static void open_memory(struct file *file)
{
	char path[2 * NODE_NAME_SIZE];
	int memory;

	(void)snprintf(path, sizeof(path), "%s.memory", file->node->name);
	memory = folder_open(path, O_RDWR | O_CLOEXEC);
	file->node_fd = fcntl(file->fd, F_DUPFD_CLOEXEC, 0);
	syscall(SYS_dup3, memory, file->fd, O_CLOEXEC);
	syscall(SYS_close, memory);
}

/* The option is 100 times the length, and the offset. */
static struct fb_bitfield field(const struct node *node, const char *color)
{
	long number = node_number(node, color, 0);

	return (struct fb_bitfield){number % 100, number / 100};
}

static long framebuffer_ioctl(struct file *file, unsigned request, void *argument)
{
	const struct node *node = file->node;
	struct fb_fix_screeninfo *fixed = argument;
	char bound = '0';

	switch (request) {
	case FBIOGET_VSCREENINFO:
		*(struct fb_var_screeninfo *)argument = (struct fb_var_screeninfo){
			.xres = node_number(node, "width", 0),
			.yres = node_number(node, "height", 0),
			.xoffset = node_number(node, "left", 0),
			.yoffset = node_number(node, "top", 0),
			.bits_per_pixel = node_number(node, "bits", 0),
			.nonstd = node_number(node, "nonstd", 0),
			.red = field(node, "red"),
			.green = field(node, "green"),
			.blue = field(node, "blue"),
			.transp = field(node, "alpha"),
		};
		return 0;
	case FBIOGET_FSCREENINFO:
		*fixed = (struct fb_fix_screeninfo){
			.smem_len = node_number(node, "size", 0),
			.visual = node_number(node, "visual", FB_VISUAL_TRUECOLOR),
			.line_length = node_number(node, "stride", 0),
		};
		node_text(node, "id", "", fixed->id, sizeof(fixed->id));
		return 0;
	case FBIOGET_CON2FBMAP:
		folder_read("sys/class/vtconsole/vtcon1/bind", 0, &bound, 1);
		((struct fb_con2fbmap *)argument)->framebuffer = bound == '1' ? 0 : UINT32_MAX;
		return 0;
	case FBIOBLANK:
		log_event(NULL, 0, "blank %s %d", node->name, (int)(intptr_t)argument);
		return 0;
	default:
		return -ENOTTY;
	}
}

const struct kernel_driver framebuffer_driver = {
	.prefix = "fb",
	.major = 29,
	.gone = ENODEV,
	.open = open_memory,
	.ioctl = framebuffer_ioctl,
};
