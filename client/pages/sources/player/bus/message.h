#pragma once

/* D-Bus values as JSON, in which a value of an unexpected type simply reads as missing. */

#include <jansson.h>
#include <systemd/sd-bus.h>

/* The message's next value, or NULL. Every number becomes a real, and a variant what it holds. */
json_t *bus_read_json(sd_bus_message *message);

/* NAN if the member is no number. */
double bus_number(const json_t *object, const char *key);

/* Empty if the member is no text. */
const char *bus_text(const json_t *object, const char *key);
