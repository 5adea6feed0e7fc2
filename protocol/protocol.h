#pragma once

/* The numbers of the wire protocol; docs/protocol.md describes it. None may ever change. */

#include <stdint.h>

#define PROTOCOL_MAGIC 0x44454c4fu /* "OLED" */
#define PROTOCOL_VERSION 3         /* one for each release that adds anything */

#define PROTOCOL_HEADER_SIZE 12
#define PROTOCOL_MAX_MESSAGE 131072
#define PROTOCOL_MAX_PIXEL_BYTES (PROTOCOL_MAX_MESSAGE - 1024)
#define PROTOCOL_MAX_ROM_READ 2048
#define PROTOCOL_MAX_LANG 35

#define PROTOCOL_SOCKET_NAME "oledd.sock"
#define PROTOCOL_SYSTEM_SOCKET "/run/" PROTOCOL_SOCKET_NAME
#define PROTOCOL_SOCKET_GROUP "oled"

enum message_kind {
	MESSAGE_REQUEST = 0,
	MESSAGE_DONE = 1,
	MESSAGE_ITEM = 2,
	MESSAGE_ERROR = 3,
	MESSAGE_EVENT = 4, /* its opcode is an enum oled_event_type */
};

enum opcode {
	OP_HELLO = 1,
	OP_SYNC = 2,
	OP_GET_PANEL = 3,
	OP_LIST_PANELS = 4,
	OP_LIST_MODELS = 5,
	OP_LIST_FONTS = 6,
	OP_LIST_LAYERS = 7,
	OP_MEASURE_TEXT = 8,
	OP_SCREENSHOT = 9,
	OP_READ_FONT_ROM = 10,
	OP_WAIT_SHOWN = 11,
	OP_WATCH = 12,
	OP_LIST_KEYS = 13,
	OP_SCREENSHOT_STRIPS = 14,

	OP_SET_CONTRAST = 20,
	OP_SET_INVERT = 21,
	OP_SET_POWER = 22,
	OP_COMMAND = 23,
	OP_PRESS = 24,

	OP_CREATE_LAYER = 30,
	OP_OPEN_LAYER = 31,
	OP_CLOSE_LAYER = 32,
	OP_REMOVE_LAYERS = 33,
	OP_COMMIT = 34,
	OP_DISCARD = 35,
	OP_RESTORE_LAYER = 36,

	OP_MOVE = 40,
	OP_SET_Z = 41,
	OP_SET_OPACITY = 42,
	OP_SET_HIDDEN = 43,
	OP_SET_TIMEOUT = 44,
	OP_SET_ANTIALIAS = 45,

	OP_CLEAR = 50,
	OP_PIXEL = 51,
	OP_LINE = 52,
	OP_RECTANGLE = 53,
	OP_CIRCLE = 54,
	OP_ARC = 55,
	OP_POLYGON = 56,
	OP_BLIT = 57,
	OP_TEXT = 58,
	OP_SCROLL_TEXT = 59,
	OP_POLYLINE = 60,

	OP_COUNT,
};

struct header {
	uint32_t size; /* of the whole message */
	uint16_t opcode;
	uint16_t kind;
	uint32_t serial; /* a request with 0 is answered only if it fails */
};
