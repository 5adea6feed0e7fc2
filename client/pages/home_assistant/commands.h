#pragma once

#include "pages/display.h"
#include "pages/sources/network/mqtt.h"

/* Does what Home Assistant asks of an entity of a display that has its panel. The payload is only
 * ever shown, or compared with names. Gives -EINVAL for one that makes no sense. */
int home_assistant_obey(struct display *display, const char *entity,
                        const struct mqtt_message *message, struct error *error);
