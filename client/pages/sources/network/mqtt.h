#pragma once

/* The one connection to the MQTT broker. It is made, and libmosquitto loaded, only while something
 * listens, and made again whenever it is lost. No call waits. */

#include <systemd/sd-event.h>

#include "pages/sources/network/broker.h"

struct mqtt;

struct mqtt_message {
	const char *topic;
	const char *payload; /* any bytes, with a NUL after them */
	size_t size;
	bool retained; /* the broker's stored copy, from before the subscription */
};

/* Its functions may publish, and may call nothing else here. */
struct mqtt_listener {
	const char *topic; /* with wildcards, if any */
	void (*message)(void *data, const struct mqtt_message *message);
	/* Optional. True each time the topic has been subscribed to, and false after a failure,
	 * which has been logged. */
	void (*state)(void *data, bool subscribed);
	void *data;

	struct mqtt_listener *next; /* from here on, the connection's own */
	int request, place;
	bool had_message;
};

int mqtt_create(sd_event *event, struct mqtt **created);
void mqtt_destroy(struct mqtt *mqtt); /* NULL is harmless */

/* Connects again if the broker has changed. Keeps a copy. */
int mqtt_configure(struct mqtt *mqtt, const struct broker *broker);

/* The listener and its topic must last until mqtt_unlisten(), which is harmless for any other. */
void mqtt_listen(struct mqtt *mqtt, struct mqtt_listener *listener);
void mqtt_unlisten(struct mqtt *mqtt, struct mqtt_listener *listener);

/* Is dropped while there is no connection. */
void mqtt_publish(struct mqtt *mqtt, const char *topic, const char *text, bool retain);

/* "offline" is published and retained on this topic however the connection ends, also by a clean
 * stop. NULL for none. A change makes a new connection. Keeps a copy. */
int mqtt_set_will(struct mqtt *mqtt, const char *topic);
