#pragma once

#include <stdint.h>

#include "common/error.h"
#include "protocol/codec.h"
#include "protocol/types.h"

#define PROTOCOL_POINT_SIZE 8

/* Any request. The table in request.c says which fields each opcode carries. */
struct request {
	uint16_t opcode;
	uint32_t serial;
	uint32_t magic, version;
	const char *panel, *name, *text;
	uint32_t layer; /* a handle's number, which the client chooses */
	uint32_t flags;
	int32_t value;
	uint32_t timeout_ms;
	int32_t z, opacity; /* where a request has both */
	struct oled_rect rect;
	struct oled_point to;
	int32_t radius, start, end, stroke;
	uint32_t color;
	uint32_t format;
	uint32_t address, count;
	struct bytes data;
	struct oled_text_style style;
	struct oled_scroll scroll;
};

/* NULL for an unknown opcode. */
const char *request_name(uint16_t opcode);

/* The opcode must be known. */
const struct field *const *request_fields(uint16_t opcode);

/* Checks each field against its limits. */
int request_check(const struct request *request, struct error *error);

/* -EOPNOTSUPP if the request, or one of its flags, is newer than the daemon's version. */
int request_check_version(const struct request *request, uint32_t daemon_version,
                          struct error *error);

/* Bytes a pixel in an enum oled_format; 0 for an unknown one. */
int request_pixel_size(uint32_t pixel_format);
