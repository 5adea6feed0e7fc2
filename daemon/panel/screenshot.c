/* What a panel shows, read by the caller's thread. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "bus/transports/virtual.h"
#include "panel/mailbox.h"
#include "panel/pack.h"
#include "panel/thread.h"

static void screenshot_of_frame(struct panel_thread *thread, uint8_t *rgb)
{
	struct mailbox *mailbox = &thread->mailbox;
	size_t size = (size_t)3 * mailbox->layout.width * mailbox->layout.height;
	struct panel_device_goal goal;

	pthread_mutex_lock(&mailbox->lock);
	goal = mailbox->goal;
	unpack_frame(&mailbox->layout, mailbox->taken_frame, rgb);
	pthread_mutex_unlock(&mailbox->lock);

	if (!goal.frame || goal.controls.power == PANEL_POWER_OFF)
		memset(rgb, 0, size);
	else if (goal.controls.invert)
		for (size_t i = 0; i < size; i++)
			rgb[i] = ~rgb[i];
}

/* Only the rotation is undone: mirroring shows, as it would on the model's own glass. */
static int screenshot_of_emulator(struct panel_thread *thread, uint8_t *rgb)
{
	struct frame_layout layout = frame_layout_unmirrored(&thread->settings);
	struct walk walk = frame_layout_walk(&layout);
	uint8_t *glass = malloc((size_t)3 * layout.width * layout.height), *pixel = glass;

	if (!glass)
		return -ENOMEM;
	virtual_bus_render(panel_device_bus(thread->mailbox.device), false, glass);
	for (int y = 0; y < layout.glass_height; y++)
		for (int x = 0; x < layout.glass_width; x++, pixel += 3)
			memcpy(&rgb[3 * (walk.start + x * walk.step_x + y * walk.step_y)], pixel,
			       3);
	free(glass);
	return 0;
}

int panel_thread_screenshot(struct panel_thread *thread, bool glass, uint8_t *rgb)
{
	if (thread->settings.bus.type != BUS_VIRTUAL) {
		if (glass)
			return -EOPNOTSUPP;
		screenshot_of_frame(thread, rgb);
		return 0;
	}
	if (!glass)
		return screenshot_of_emulator(thread, rgb);
	virtual_bus_render(panel_device_bus(thread->mailbox.device), true, rgb);
	return 0;
}
