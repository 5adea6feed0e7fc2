#include "protocol/event.h"

#include "common/macros.h"

static void layer_fields(struct codec *codec, struct event *event)
{
	codec_u32(codec, &event->layer);
}

static void size_fields(struct codec *codec, struct event *event)
{
	layer_fields(codec, event);
	codec_i32(codec, &event->width);
	codec_i32(codec, &event->height);
}

static void key_fields(struct codec *codec, struct event *event)
{
	layer_fields(codec, event);
	codec_u32(codec, &event->key);
	codec_u32(codec, &event->action);
}

/* The types with no row are the library's own, which it makes from answers. */
static const struct event_layout {
	uint32_t version;
	void (*fields)(struct codec *codec, struct event *event);
} layouts[] = {
	[OLED_EVENT_PANEL_RESIZED] = {2, size_fields},
	[OLED_EVENT_PANEL_REMOVED] = {2, layer_fields},
	[OLED_EVENT_KEY] = {2, key_fields},
};

void event_codec(struct codec *codec, struct event *event)
{
	layouts[event->type].fields(codec, event);
}
