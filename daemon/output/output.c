#include "output/output.h"

/* By the panel file's `type`. */
static const struct output_kind *const kinds[BUS_TYPE_COUNT] = {
	[BUS_VIRTUAL... BUS_6800] = &controller_output,
	[BUS_FRAMEBUFFER] = &framebuffer_output,
};

int output_create(const struct panel_settings *settings, sem_t *wakeup, struct output **output,
                  struct error *error)
{
	return kinds[settings->bus.type]->create(settings, wakeup, output, error);
}
