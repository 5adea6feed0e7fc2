#include "protocol/request.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "common/utf8.h"
#include "protocol/keys.h"

#define MAX_FIELDS 18

#define FIELD(id, name, type, member, min, max)                                                    \
	static const struct field id = {name, FIELD_##type, offsetof(struct request, member), min, \
	                                max}
#define COORDINATE(id, name, member)                                                               \
	FIELD(id, name, I32, member, -OLED_MAX_COORDINATE, OLED_MAX_COORDINATE)

FIELD(magic, "magic", BITS, magic, 0, UINT32_MAX);
FIELD(version, "version", U32, version, 1, UINT32_MAX);
FIELD(panel, "panel name", STRING, panel, 0, OLED_MAX_NAME);
FIELD(name, "layer name", STRING, name, 0, OLED_MAX_NAME);
FIELD(layer, "layer", U32, layer, 1, UINT32_MAX);
COORDINATE(x, "x", rect.x);
COORDINATE(y, "y", rect.y);
COORDINATE(to_x, "x1", to.x);
COORDINATE(to_y, "y1", to.y);
FIELD(width, "width", I32, rect.width, 0, OLED_MAX_COORDINATE);
FIELD(height, "height", I32, rect.height, 0, OLED_MAX_COORDINATE);
FIELD(layer_width, "width", I32, rect.width, 0, OLED_MAX_LAYER_SIDE);
FIELD(layer_height, "height", I32, rect.height, 0, OLED_MAX_LAYER_SIDE);
FIELD(radius, "radius", I32, radius, 0, OLED_MAX_COORDINATE);
FIELD(start, "start", I32, start, INT32_MIN, INT32_MAX);
FIELD(end, "end", I32, end, INT32_MIN, INT32_MAX);
FIELD(stroke, "stroke", I32, stroke, 0, OLED_MAX_STROKE);
FIELD(color, "colour", BITS, color, 0, UINT32_MAX);
FIELD(z, "z", I32, value, INT32_MIN, INT32_MAX);
FIELD(opacity, "opacity", I32, value, 0, 255);
FIELD(layer_z, "z", I32, z, INT32_MIN, INT32_MAX);
FIELD(layer_opacity, "opacity", I32, opacity, 0, 255);
FIELD(contrast, "contrast", I32, value, 0, 255);
FIELD(power, "power", I32, value, 0, OLED_POWER_OFF);
FIELD(on, "switch", I32, value, 0, 1);
FIELD(key, "key", I32, value, 0, KEY_COUNT - 1);
FIELD(timeout, "timeout", U32, timeout_ms, 0, UINT32_MAX);
FIELD(address, "address", U32, address, 0, OLED_FONT_ROM_SIZE - 1);
FIELD(count, "count", U32, count, 1, PROTOCOL_MAX_ROM_READ);
FIELD(format, "format", U32, format, 0, OLED_FORMAT_RGBA32);
FIELD(pixels, "pixel data", BYTES, data, 0, PROTOCOL_MAX_PIXEL_BYTES);
FIELD(points, "point list", BYTES, data, 0, UINT32_MAX);
FIELD(command, "command", BYTES, data, 1, OLED_MAX_COMMAND);
FIELD(text, "text", STRING, text, 0, OLED_MAX_TEXT);
FIELD(font, "font name", STRING, style.font, 0, OLED_MAX_FONT_NAME);
FIELD(lang, "language", STRING, style.lang, 0, PROTOCOL_MAX_LANG);
FIELD(size, "font size", I32, style.size, 0, OLED_MAX_FONT_SIZE);
FIELD(align, "align", U32, style.align, 0, OLED_ALIGN_RIGHT);
FIELD(valign, "valign", U32, style.valign, 0, OLED_VALIGN_BOTTOM);
FIELD(mode, "scroll mode", U32, scroll.mode, 0, OLED_SCROLL_BOUNCE);
FIELD(speed, "scroll speed", I32, scroll.speed, 0, OLED_MAX_SCROLL_SPEED);
FIELD(pause_ms, "scroll pause", I32, scroll.pause_ms, OLED_SCROLL_NO_PAUSE, INT32_MAX);
FIELD(text_flags, "text flags", BITS, style.flags, 0,
      OLED_TEXT_WRAP | OLED_TEXT_ELLIPSIS | OLED_TEXT_FIT | OLED_TEXT_NO_ANTIALIAS);
FIELD(layer_flags, "flags", BITS, flags, 0,
      OLED_LAYER_KEPT | OLED_LAYER_NO_WAKE | OLED_LAYER_HIDDEN | OLED_LAYER_BACKDROP |
              OLED_LAYER_KEYS);
FIELD(commit_flags, "flags", BITS, flags, 0,
      OLED_COMMIT_SHOWN | OLED_COMMIT_QUEUE | OLED_COMMIT_WAKE);
FIELD(press_flags, "flags", BITS, flags, 0, OLED_PRESS_HOLD);
FIELD(remove_flags, "flags", BITS, flags, 0, OLED_REMOVE_ANY_USER);
FIELD(screenshot_flags, "flags", BITS, flags, 0, OLED_SCREENSHOT_GLASS);

#define RECT &x, &y, &width, &height
#define STYLED_TEXT &text, &font, &lang, &size, &align, &valign, &text_flags

static int check_name(const struct request *request, struct error *error)
{
	const char *cursor = request->name ? request->name : "";
	const char *stop = cursor + strlen(cursor);

	while (cursor < stop) {
		uint32_t character = utf8_next(&cursor, stop);

		if (character == UTF8_REPLACEMENT || utf8_is_control(character))
			return error_set(error, -EINVAL,
			                 "a layer's name must be UTF-8 without control characters");
	}
	return 0;
}

static int check_new_layer(const struct request *request, struct error *error)
{
	struct oled_rect rect = request->rect;

	if ((request->flags & OLED_LAYER_KEPT) && !(request->name && *request->name))
		return error_set(error, -EINVAL, "a kept layer needs a name");
	if ((rect.width == 0) != (rect.height == 0))
		return error_set(error, -EINVAL, "a layer of %dx%d has no pixels", rect.width,
		                 rect.height);
	if (rect.width * rect.height > OLED_MAX_LAYER_AREA)
		return error_set(error, -ERANGE, "a layer of %dx%d is over the limit of %d pixels",
		                 rect.width, rect.height, OLED_MAX_LAYER_AREA);
	return check_name(request, error);
}

static int check_rom_read(const struct request *request, struct error *error)
{
	if (request->address + request->count > OLED_FONT_ROM_SIZE)
		return error_set(error, -ERANGE, "the font ROM ends at %#x", OLED_FONT_ROM_SIZE);
	return 0;
}

static int check_points(const struct request *request, struct error *error)
{
	struct codec reader = codec_reader(request->data.data, request->data.size);

	if (request->data.size / PROTOCOL_POINT_SIZE > OLED_MAX_POINTS)
		return error_set(error, -ERANGE, "a %s is limited to %d points",
		                 request_name(request->opcode), OLED_MAX_POINTS);
	if (request->data.size % PROTOCOL_POINT_SIZE ||
	    request->data.size < 2 * PROTOCOL_POINT_SIZE)
		return error_set(error, -EINVAL, "a %s needs at least two whole points",
		                 request_name(request->opcode));
	while (reader.left > 0) {
		int32_t value;

		codec_i32(&reader, &value);
		if (value < -OLED_MAX_COORDINATE || value > OLED_MAX_COORDINATE)
			return error_set(error, -ERANGE, "a point is at %d; the limit is %d to %d",
			                 value, -OLED_MAX_COORDINATE, OLED_MAX_COORDINATE);
	}
	return 0;
}

static int check_blit(const struct request *request, struct error *error)
{
	struct oled_rect rect = request->rect;
	uint32_t needed =
		(uint32_t)(rect.width * rect.height * request_pixel_size(request->format));

	if (request->data.size != needed)
		return error_set(error, -EINVAL, "%dx%d pixels take %u bytes, not %u", rect.width,
		                 rect.height, needed, request->data.size);
	return 0;
}

static const struct request_layout {
	const char *name;
	const struct field *fields[MAX_FIELDS + 1];
	int (*check)(const struct request *request, struct error *error);
} layouts[OP_COUNT] = {
	[OP_HELLO] = {"hello", {&magic, &version}},
	[OP_SYNC] = {"sync"},
	[OP_GET_PANEL] = {"get-panel", {&panel}},
	[OP_LIST_PANELS] = {"list-panels"},
	[OP_LIST_MODELS] = {"list-models"},
	[OP_LIST_FONTS] = {"list-fonts", {&panel}},
	[OP_LIST_LAYERS] = {"list-layers", {&panel}},
	[OP_MEASURE_TEXT] = {"measure-text", {&panel, &width, &height, STYLED_TEXT}},
	[OP_SCREENSHOT] = {"screenshot", {&panel, &screenshot_flags}},
	[OP_READ_FONT_ROM] = {"read-font-rom", {&panel, &address, &count}, check_rom_read},
	[OP_WAIT_SHOWN] = {"wait-shown", {&panel}},
	[OP_WATCH] = {"watch", {&panel}},
	[OP_LIST_KEYS] = {"list-keys", {&panel}},
	[OP_SCREENSHOT_STRIPS] = {"screenshot-strips", {&panel, &screenshot_flags}},
	[OP_SET_CONTRAST] = {"set-contrast", {&panel, &contrast}},
	[OP_SET_INVERT] = {"set-invert", {&panel, &on}},
	[OP_SET_POWER] = {"set-power", {&panel, &power}},
	[OP_COMMAND] = {"command", {&panel, &command}},
	[OP_PRESS] = {"press", {&panel, &key, &press_flags}},
	[OP_CREATE_LAYER] = {"create-layer",
                             {&layer, &panel, &name, &x, &y, &layer_width, &layer_height,
                              &layer_flags},
                             check_new_layer},
	[OP_OPEN_LAYER] = {"open-layer", {&layer, &panel, &name}, check_name},
	[OP_CLOSE_LAYER] = {"close-layer", {&layer}},
	[OP_REMOVE_LAYERS] = {"remove-layers", {&panel, &name, &remove_flags}, check_name},
	[OP_COMMIT] = {"commit", {&layer, &commit_flags}},
	[OP_DISCARD] = {"discard", {&layer}},
	[OP_RESTORE_LAYER] = {"restore-layer",
                              {&layer, &panel, &name, &x, &y, &layer_width, &layer_height,
                               &layer_flags, &layer_z, &layer_opacity, &timeout, &on},
                              check_new_layer},
	[OP_MOVE] = {"move", {&layer, &x, &y}},
	[OP_SET_Z] = {"set-z", {&layer, &z}},
	[OP_SET_OPACITY] = {"set-opacity", {&layer, &opacity}},
	[OP_SET_HIDDEN] = {"set-hidden", {&layer, &on}},
	[OP_SET_TIMEOUT] = {"set-timeout", {&layer, &timeout}},
	[OP_SET_ANTIALIAS] = {"set-antialias", {&layer, &on}},
	[OP_CLEAR] = {"clear", {&layer, RECT, &color}},
	[OP_PIXEL] = {"pixel", {&layer, &x, &y, &color}},
	[OP_LINE] = {"line", {&layer, &x, &y, &to_x, &to_y, &stroke, &color}},
	[OP_RECTANGLE] = {"rectangle", {&layer, RECT, &radius, &stroke, &color}},
	[OP_CIRCLE] = {"circle", {&layer, &x, &y, &radius, &stroke, &color}},
	[OP_ARC] = {"arc", {&layer, &x, &y, &radius, &start, &end, &stroke, &color}},
	[OP_POLYGON] = {"polygon", {&layer, &stroke, &color, &points}, check_points},
	[OP_POLYLINE] = {"polyline", {&layer, &stroke, &color, &points}, check_points},
	[OP_BLIT] = {"blit", {&layer, RECT, &format, &pixels}, check_blit},
	[OP_TEXT] = {"text", {&layer, RECT, &color, STYLED_TEXT}},
	[OP_SCROLL_TEXT] = {"scroll-text",
                            {&layer, RECT, &color, STYLED_TEXT, &mode, &speed, &pause_ms}},
};

/* What later versions of the protocol have added. */
static const struct addition {
	uint32_t version;
	enum opcode opcode;
	uint32_t flags;   /* 0 for the request as a whole */
	const char *what; /* follows "too old for" */
} additions[] = {
	{2, OP_RESTORE_LAYER, 0, "restoring a layer handle"},
	{2, OP_LIST_KEYS, 0, "keys"},
	{2, OP_PRESS, 0, "keys"},
	{2, OP_CREATE_LAYER, OLED_LAYER_KEYS, "keys"},
	{2, OP_CREATE_LAYER, OLED_LAYER_BACKDROP, "backdrop layers"},
	{2, OP_COMMIT, OLED_COMMIT_WAKE, "a commit that wakes the panel"},
	{3, OP_POLYLINE, 0, "polylines"},
	{3, OP_SCREENSHOT_STRIPS, 0, "screenshots in strips"},
};

int request_check_version(const struct request *request, uint32_t daemon_version,
                          struct error *error)
{
	for (const struct addition *row = additions; row < additions + ARRAY_SIZE(additions); row++)
		if (row->version > daemon_version && row->opcode == request->opcode &&
		    (!row->flags || (row->flags & request->flags)))
			return error_set(error, -EOPNOTSUPP,
			                 "the running oledd is too old for %s. Upgrade it, then "
			                 "restart it with 'sudo systemctl restart oledd'",
			                 row->what);
	return 0;
}

const char *request_name(uint16_t opcode)
{
	return opcode < OP_COUNT ? layouts[opcode].name : NULL;
}

const struct field *const *request_fields(uint16_t opcode)
{
	return layouts[opcode].fields;
}

int request_pixel_size(uint32_t pixel_format)
{
	static const int sizes[] = {
		[OLED_FORMAT_GRAY8] = 1, [OLED_FORMAT_RGB24] = 3, [OLED_FORMAT_RGBA32] = 4};

	return pixel_format < ARRAY_SIZE(sizes) ? sizes[pixel_format] : 0;
}

static int64_t field_value(const struct field *field, const void *member)
{
	switch (field->type) {
	case FIELD_I32:
		return *(const int32_t *)member;
	case FIELD_STRING:
		return *(const char *const *)member ? (int64_t)strlen(*(const char *const *)member)
		                                    : 0;
	case FIELD_BYTES:
		return ((const struct bytes *)member)->size;
	default:
		return *(const uint32_t *)member;
	}
}

int request_check(const struct request *request, struct error *error)
{
	const struct request_layout *layout = &layouts[request->opcode];

	for (const struct field *const *each = layout->fields; *each; each++) {
		const struct field *field = *each;
		int64_t value = field_value(field, (const char *)request + field->offset);

		if (field->type == FIELD_BITS && (value & ~field->max))
			return error_set(error, -EINVAL, "unknown %s %#" PRIx64, field->name,
			                 value & ~field->max);
		if (value < field->min || value > field->max)
			return error_set(error, -ERANGE,
			                 "%s is %" PRId64 "%s; the limit is %" PRId64
			                 " to %" PRId64,
			                 field->name, value,
			                 field->type >= FIELD_STRING ? " bytes long" : "",
			                 field->min, field->max);
	}
	return layout->check ? layout->check(request, error) : 0;
}
