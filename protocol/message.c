#include "protocol/message.h"

#include <endian.h>
#include <errno.h>
#include <string.h>

#include "protocol/request.h"

#define FIELDS(...) ((const struct field *const[]){__VA_ARGS__, NULL})
#define TYPE_OF(value)                                                                             \
	_Generic(value, int32_t: FIELD_I32, uint32_t: FIELD_U32, uint64_t: FIELD_U64,             \
	         char *: FIELD_CHARS, struct bytes: FIELD_BYTES)
#define MEMBER(record, member)                                                                     \
	(&(const struct field){#member, TYPE_OF(((struct record *)0)->member),                     \
	                       offsetof(struct record, member), 0,                                 \
	                       sizeof(((struct record *)0)->member)})
/* An answer that is one value and no struct. */
#define ONLY(name, type) FIELDS(&(const struct field){name, type})

#define PANEL(member) MEMBER(oled_panel_info, member)
#define MODEL(member) MEMBER(oled_model_info, member)
#define FONT(member) MEMBER(oled_font_info, member)
#define LAYER(member) MEMBER(oled_layer_info, member)
#define KEY(member) MEMBER(oled_key_info, member)
#define METRIC(member) MEMBER(oled_text_metrics, member)
#define SHOT(member) MEMBER(reply_screenshot, member)
#define FAILURE(member) MEMBER(reply_error, member)
#define EVENT(member) MEMBER(event, member)

static const struct field *const panel_fields[] = {
	PANEL(name), PANEL(width), PANEL(height), PANEL(depth), PANEL(rotate), PANEL(fps),
	PANEL(contrast), PANEL(state), PANEL(power), PANEL(font_rom), PANEL(flags), PANEL(speed),
	PANEL(frames), PANEL(bytes), PANEL(faults), PANEL(model), PANEL(controller), PANEL(bus),
	PANEL(device), PANEL(error), PANEL(font_rom_error),
	/* Version 2. */
	PANEL(config_checksum), PANEL(call_ns), PANEL(gpio_ns), PANEL(byte_ns), PANEL(frame_us),
	NULL};

static const struct field *const layer_fields[] = {
	LAYER(panel), LAYER(name), LAYER(rect.x), LAYER(rect.y), LAYER(rect.width),
	LAYER(rect.height), LAYER(z), LAYER(opacity), LAYER(flags), LAYER(uid), LAYER(time_left_ms),
	LAYER(scrolling),
	/* Version 2. */
	LAYER(panel_width), LAYER(panel_height), NULL};

static const struct field *const screenshot_fields[] = {SHOT(width), SHOT(height), SHOT(rgb), NULL};

static const struct field *const error_fields[] = {FAILURE(code), FAILURE(layer),
                                                   FAILURE(error.message), NULL};

/* Releases have sent a zero in every answer that waits for the screen and has no result. */
static const struct field *const shown_fields[] = {&(const struct field){"unused", FIELD_U32},
                                                   NULL};

/* The body of `done`, or of each item of a list. */
static const struct field *const *const answers[OP_COUNT] = {
	[OP_HELLO] = ONLY("version", FIELD_U32),
	[OP_GET_PANEL] = panel_fields,
	[OP_LIST_PANELS] = panel_fields,
	[OP_LIST_MODELS] = FIELDS(MODEL(name), MODEL(width), MODEL(height), MODEL(depth),
                                  MODEL(controller), MODEL(buses), MODEL(description)),
	[OP_LIST_FONTS] = FIELDS(FONT(name), FONT(style), FONT(kind), FONT(size)),
	[OP_LIST_LAYERS] = layer_fields,
	[OP_MEASURE_TEXT] =
		FIELDS(METRIC(width), METRIC(height), METRIC(baseline), METRIC(line_height),
                       METRIC(lines), METRIC(size), METRIC(right_to_left), METRIC(truncated)),
	[OP_SCREENSHOT] = screenshot_fields,
	[OP_READ_FONT_ROM] = ONLY("data", FIELD_BYTES),
	[OP_WAIT_SHOWN] = shown_fields,
	[OP_WATCH] = shown_fields,
	[OP_LIST_KEYS] = FIELDS(KEY(key), KEY(state), KEY(line), KEY(error)),
	[OP_SCREENSHOT_STRIPS] = screenshot_fields,
	[OP_SET_CONTRAST] = shown_fields,
	[OP_SET_INVERT] = shown_fields,
	[OP_SET_POWER] = shown_fields,
	[OP_COMMAND] = shown_fields,
	[OP_CREATE_LAYER] = layer_fields,
	[OP_OPEN_LAYER] = layer_fields,
	[OP_REMOVE_LAYERS] = ONLY("count", FIELD_U32),
	[OP_COMMIT] = ONLY("layer", FIELD_U32),
	[OP_RESTORE_LAYER] = layer_fields,
};

/* The types with no row are the library's own, which it makes from answers. */
static const struct event_layout {
	const char *name;
	uint32_t version;
	const struct field *const *fields;
} events[] = {
	[OLED_EVENT_PANEL_RESIZED] = {"panel-resized", 2,
                                      FIELDS(EVENT(layer), EVENT(width), EVENT(height))},
	[OLED_EVENT_PANEL_REMOVED] = {"panel-removed", 2, FIELDS(EVENT(layer))},
	[OLED_EVENT_KEY] = {"key", 2, FIELDS(EVENT(layer), EVENT(key), EVENT(action))},
};

bool event_is_known(uint16_t type, uint32_t version)
{
	return type < ARRAY_SIZE(events) && events[type].name && events[type].version <= version;
}

const char *message_name(struct header header)
{
	if (header.kind != MESSAGE_EVENT)
		return request_name(header.opcode);
	return header.opcode < ARRAY_SIZE(events) ? events[header.opcode].name : NULL;
}

const struct field *const *message_fields(struct header header)
{
	static const struct field *const none[] = {NULL};

	if (header.kind == MESSAGE_ERROR)
		return error_fields;
	if (header.kind > MESSAGE_EVENT || !message_name(header))
		return none;
	if (header.kind == MESSAGE_REQUEST)
		return request_fields(header.opcode);
	if (header.kind == MESSAGE_EVENT)
		return events[header.opcode].fields;
	return answers[header.opcode] ?: none;
}

static void codec_fields(struct codec *codec, struct header header, void *body)
{
	for (const struct field *const *field = message_fields(header); *field; field++) {
		void *member = (char *)body + (*field)->offset;

		if ((*field)->type == FIELD_STRING)
			codec_string(codec, member);
		else if ((*field)->type == FIELD_CHARS)
			codec_chars(codec, member, (size_t)(*field)->max);
		else if ((*field)->type == FIELD_BYTES)
			codec_bytes(codec, member);
		else if ((*field)->type == FIELD_U64)
			codec_u64(codec, member);
		else
			codec_u32(codec, member);
	}
}

static void codec_header(struct codec *codec, struct header *header)
{
	uint32_t both = (uint32_t)header->kind << 16 | header->opcode;

	codec_u32(codec, &header->size);
	codec_u32(codec, &both);
	codec_u32(codec, &header->serial);
	header->opcode = (uint16_t)both;
	header->kind = (uint16_t)(both >> 16);
}

int message_write(struct buffer *out, struct header header, void *body)
{
	struct codec writer = codec_writer(out);
	size_t start = buffer_size(out);
	uint32_t size;

	codec_header(&writer, &header);
	if (body)
		codec_fields(&writer, header, body);
	if (writer.failed) {
		out->end = out->start + start;
		return -ENOMEM;
	}
	size = htole32((uint32_t)(buffer_size(out) - start));
	memcpy(buffer_head(out) + start, &size, sizeof(size));
	return 0;
}

void message_read(struct codec *reader, struct header header, void *body)
{
	codec_fields(reader, header, body);
}

int message_peek(const struct buffer *in, struct header *header, struct codec *body)
{
	*header = (struct header){.size = PROTOCOL_HEADER_SIZE};
	if (buffer_size(in) < PROTOCOL_HEADER_SIZE)
		return 0;
	*body = codec_reader(buffer_head(in), PROTOCOL_HEADER_SIZE);
	codec_header(body, header);
	if (header->size < PROTOCOL_HEADER_SIZE || header->size > PROTOCOL_MAX_MESSAGE)
		return -EMSGSIZE;
	body->left = header->size - PROTOCOL_HEADER_SIZE;
	return buffer_size(in) >= header->size;
}
