#include "client/lib/events.h"

#include <string.h>

/* Equal answers share an entry, so a program that never asks for its events does not grow. */
struct queued_event {
	struct event event;
	unsigned count;
};

static struct oled_layer *layer_find(struct oled *oled, uint32_t id)
{
	list_for_each(struct oled_layer, layer, &oled->layers, link)
		if (layer->id == id)
			return layer;
	return NULL;
}

void events_add(struct oled *oled, const struct event *event)
{
	struct oled_layer *layer = layer_find(oled, event->layer);
	struct codec writer = codec_writer(&oled->events);
	bool answer = event->type == OLED_EVENT_SHOWN || event->type == OLED_EVENT_CHANGED;
	struct queued_event added = {*event, 1};
	uint8_t *room;

	if (layer && event->type == OLED_EVENT_PANEL_RESIZED) {
		layer->panel_width = event->width;
		layer->panel_height = event->height;
	}
	for (size_t at = 0; answer && at < buffer_size(&oled->events); at += sizeof(added)) {
		struct queued_event *queued = (void *)(buffer_head(&oled->events) + at);

		if (queued->event.type == event->type && queued->event.layer == event->layer) {
			queued->count++;
			return;
		}
	}
	room = codec_extend(&writer, sizeof(added));
	if (room)
		memcpy(room, &added, sizeof(added));
}

bool events_take(struct oled *oled, struct oled_event *taken)
{
	while (buffer_size(&oled->events) > 0) {
		struct queued_event *first = (void *)buffer_head(&oled->events);
		struct event event = first->event;
		struct oled_layer *layer = layer_find(oled, event.layer);
		bool stale = event.layer && !layer;

		if (--first->count == 0 || stale)
			buffer_consume(&oled->events, sizeof(*first));
		if (!stale) {
			*taken = (struct oled_event){event.type, event.width,  event.height,
			                             event.key,  event.action, .layer = layer};
			return true;
		}
	}
	return false;
}
