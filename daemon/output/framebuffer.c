#include "output/framebuffer.h"

#include <errno.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "bus/device.h"
#include "bus/sysfs.h"

#define LONGEST_ROW (1 << 16) /* bytes */

static const struct device_kind device_kind = {
	"video", "load the display's driver or overlay, and see 'cat /proc/fb'"};

static int find_id(const char *id, char path[BUS_PATH_SIZE], struct error *error)
{
	struct error present = {""};
	int matches = 0;

	for (int i = 0; i < FB_MAX; i++) {
		char folder[PATH_MAX], name[SYSFS_VALUE_SIZE];

		snprintf(folder, sizeof(folder), "/sys/class/graphics/fb%d", i);
		if (sysfs_read(folder, "name", name, NULL) < 0)
			continue;
		error_format(&present, "%s; /dev/fb%d is '%s'", present.message, i, name);
		if (strcmp(name, id) == 0 && matches++ == 0)
			snprintf(path, BUS_PATH_SIZE, "/dev/fb%d", i);
	}
	if (matches > 1)
		return error_set(error, -ENOTUNIQ, "%d framebuffers have this id, so give a path%s",
		                 matches, present.message);
	if (matches == 0)
		return error_set(error, -ENOENT, "no framebuffer has the id '%s'%s%s", id,
		                 *present.message ? "" : "; ",
		                 *present.message ? present.message : device_kind.if_absent);
	return 0;
}

static bool field_fits(struct fb_bitfield field, unsigned least, unsigned bits)
{
	return field.length >= least && field.length <= 16 && field.offset <= bits - field.length &&
	       !field.msb_right;
}

/* These drivers offer only colour formats for a screen of one bit. */
static bool is_one_bit(const char *id)
{
	return fnmatch("@(ssd130x*|fb_@(ssd130[56]|sh1106|pcd8544|tls8204|uc1701))", id,
	               FNM_EXTMATCH) == 0;
}

/* NULL for a format that cannot be drawn in. `nonstd` says nothing: fbtft sets it for RGB565. */
static const struct model *model_for(const struct fb_var_screeninfo *mode,
                                     const struct fb_fix_screeninfo *fixed)
{
	unsigned bits = mode->bits_per_pixel;

	if (fixed->type != FB_TYPE_PACKED_PIXELS)
		return NULL;
	if (bits == 1 && fixed->visual <= FB_VISUAL_MONO10)
		return &framebuffer_mono;
	if ((bits != 16 && bits != 24 && bits != 32) || fixed->visual != FB_VISUAL_TRUECOLOR ||
	    mode->grayscale || !field_fits(mode->red, 1, bits) ||
	    !field_fits(mode->green, 1, bits) || !field_fits(mode->blue, 1, bits) ||
	    !field_fits(mode->transp, 0, bits))
		return NULL;
	if (is_one_bit(strndupa(fixed->id, sizeof(fixed->id))))
		return &framebuffer_mono;
	return bits == 16 ? &framebuffer_16 : &framebuffer_24;
}

static int check_mode(struct framebuffer *framebuffer, struct error *error)
{
	const struct fb_var_screeninfo *mode = &framebuffer->mode;
	const struct fb_fix_screeninfo *fixed = &framebuffer->fixed;
	uint64_t stride = fixed->line_length, width = mode->xres, height = mode->yres;

	if (MAX(width, height) > OLED_MAX_SCREEN_SIDE || width * height > OLED_MAX_SCREEN_AREA)
		return error_set(
			error, -EFBIG,
			"%s is %ux%u, and a screen may have up to %d pixels, and %d on a side",
			framebuffer->path, mode->xres, mode->yres, OLED_MAX_SCREEN_AREA,
			OLED_MAX_SCREEN_SIDE);
	framebuffer->screen = (struct screen){model_for(mode, fixed), (int)width, (int)height};
	if (!framebuffer->screen.model)
		return error_set(
			error, -EOPNOTSUPP,
			"%s has %u bits a pixel%s; oledd draws in one bit, or in true colour of 16, 24 or 32: try 'fbset -fb %s -depth 16'",
			framebuffer->path, mode->bits_per_pixel,
			fixed->visual > FB_VISUAL_TRUECOLOR ? " and a palette"
							    : ", in a format that is not supported",
			framebuffer->path);
	if (width * height == 0 || stride > LONGEST_ROW ||
	    (mode->xoffset + width) * mode->bits_per_pixel > 8 * stride ||
	    (mode->yoffset + height) * stride > fixed->smem_len)
		return error_set(
			error, -EINVAL,
			"%s says that it is %ux%u, with rows of %u bytes in %u: no picture fits",
			framebuffer->path, mode->xres, mode->yres, fixed->line_length,
			fixed->smem_len);
	return 0;
}

static int fail(const struct framebuffer *framebuffer, const char *action, struct error *error)
{
	int r = -errno;

	return error_set(error, r, "cannot %s %s: %s", action, framebuffer->path, strerror(-r));
}

int framebuffer_open(struct framebuffer *framebuffer, const char *device, struct error *error)
{
	struct fb_fix_screeninfo *fixed = &framebuffer->fixed;
	int r = 0;

	snprintf(framebuffer->path, sizeof(framebuffer->path), "%s", device);
	if (*device != '/')
		r = find_id(device, framebuffer->path, error);
	if (r >= 0)
		r = device_open(framebuffer->path, &device_kind, error);
	if (r < 0)
		return r;
	framebuffer->fd = r;
	if (ioctl(framebuffer->fd, FBIOGET_VSCREENINFO, &framebuffer->mode) < 0 ||
	    ioctl(framebuffer->fd, FBIOGET_FSCREENINFO, fixed) < 0)
		return fail(framebuffer, "get a framebuffer's format from", error);
	/* One file may name it by its path, and another by its id. */
	if (flock(framebuffer->fd, LOCK_EX | LOCK_NB) < 0)
		return error_set(error, -EBUSY, "%s is already used by another panel",
		                 framebuffer->path);
	r = check_mode(framebuffer, error);
	if (r < 0)
		return r;
	/* The spare row has room for its last pixel to be stored as four bytes. */
	framebuffer->rows =
		calloc(1, (size_t)(framebuffer->mode.yres + 1) * fixed->line_length + 4);
	if (!framebuffer->rows)
		return error_set(error, -ENOMEM, "out of memory");
	/* After a write, fbtft's drivers send the whole screen; after a store, only its page. */
	if (strncmp(fixed->id, "fb_", strlen("fb_")) == 0) {
		void *map = mmap(NULL, fixed->smem_len, PROT_READ | PROT_WRITE, MAP_SHARED,
		                 framebuffer->fd, 0);

		if (map == MAP_FAILED)
			return fail(framebuffer, "map", error);
		framebuffer->map = map;
	}
	return 0;
}

void framebuffer_close(struct framebuffer *framebuffer)
{
	if (framebuffer->map)
		munmap(framebuffer->map, framebuffer->fixed.smem_len);
	if (framebuffer->fd >= 0)
		close(framebuffer->fd);
	free(framebuffer->rows);
	*framebuffer = (struct framebuffer){.fd = -1};
}

bool framebuffer_is_current(const struct framebuffer *framebuffer)
{
	struct fb_var_screeninfo mode;

	return framebuffer->fd >= 0 && ioctl(framebuffer->fd, FBIOGET_VSCREENINFO, &mode) == 0 &&
	       memcmp(&mode, &framebuffer->mode, sizeof(mode)) == 0;
}

ssize_t framebuffer_flush(struct framebuffer *framebuffer, int first, int last, struct error *error)
{
	size_t stride = framebuffer->fixed.line_length, from, size;
	size_t top = framebuffer->mode.yoffset * stride;
	ssize_t written;

	/* DRM drops a write that lies within one row and reaches its end. */
	if (!framebuffer->map && first == last && last + 1 < framebuffer->screen.height)
		last++;
	else if (!framebuffer->map && first == last && first > 0)
		first--;
	from = first * stride;
	size = (last - first + 1) * stride;
	if (framebuffer->map) {
		memcpy(framebuffer->map + top + from, framebuffer->rows + from, size);
		return fsync(framebuffer->fd) < 0 ? fail(framebuffer, "flush", error)
		                                  : (ssize_t)size;
	}
	written = pwrite(framebuffer->fd, framebuffer->rows + from, size, (off_t)(top + from));
	if (written >= 0 && (size_t)written < size)
		errno = ENOSPC;
	return written == (ssize_t)size ? written : fail(framebuffer, "write to", error);
}

void framebuffer_blank(struct framebuffer *framebuffer, bool blank)
{
	ioctl(framebuffer->fd, FBIOBLANK,
	      (unsigned long)(blank ? FB_BLANK_POWERDOWN : FB_BLANK_UNBLANK));
}
