/* One model for each format in which a framebuffer's frames are packed. None is in the table of
 * models, and the size holds only until the device has given its own. */

#include "model/model.h"

#define FRAMEBUFFER(format, bytes)                                                                 \
	{                                                                                          \
		.name = "framebuffer", .width = 320, .height = 240, .contrast = UINT8_MAX,         \
		.module = {&(const struct controller){                                             \
				   .name = "kernel", .cell_bytes = (bytes), .lcd = true},          \
		           format},                                                                \
	}

const struct model framebuffer_mono = FRAMEBUFFER(PIXEL_MONO_WIDE, 1);
const struct model framebuffer_16 = FRAMEBUFFER(PIXEL_RGB565, 2);
const struct model framebuffer_24 = FRAMEBUFFER(PIXEL_RGB888, 3);
