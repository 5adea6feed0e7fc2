#include "client/lib/trace.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "common/utf8.h"
#include "protocol/message.h"

static void print_quoted(FILE *out, const char *text)
{
	const char *end = text + strlen(text);

	fputc('"', out);
	for (const char *next = text; text < end;) {
		uint32_t character = utf8_next(&next, end);
		bool escape = character == UTF8_REPLACEMENT || utf8_is_control(character);

		if (character == '"' || character == '\\')
			fputc('\\', out);
		for (; text < next; text++)
			fprintf(out, escape ? "\\x%02x" : "%c", (uint8_t)*text);
	}
	fputc('"', out);
}

static void print_value(FILE *out, enum field_type type, struct codec *body)
{
	const char *string = NULL;
	struct bytes bytes = {0};
	uint64_t wide = 0;
	uint32_t number = 0;

	if (type == FIELD_STRING || type == FIELD_CHARS) {
		codec_string(body, &string);
		print_quoted(out, string);
	} else if (type == FIELD_BYTES) {
		codec_bytes(body, &bytes);
		fprintf(out, "<%u bytes>", bytes.size);
	} else if (type == FIELD_U64) {
		codec_u64(body, &wide);
		fprintf(out, "%" PRIu64, wide);
	} else {
		codec_u32(body, &number);
		fprintf(out, type == FIELD_BITS ? "%#x" : type == FIELD_I32 ? "%d" : "%u", number);
	}
}

void trace_message(struct header header, struct codec body)
{
	static const char *const kinds[] = {"->", "<- done", "<- item", "<- error", "<- event"};
	const struct field *const *fields = message_fields(header);
	char *line = NULL;
	size_t size;
	/* Written at once, so that the lines of several connections do not mix. */
	FILE *out = open_memstream(&line, &size);

	if (!out)
		return;
	fprintf(out, "liboled %.3f %s %s", (double)clock_now() / USEC_PER_SEC,
	        header.kind < ARRAY_SIZE(kinds) ? kinds[header.kind] : "<- unknown",
	        message_name(header) ?: "unknown");
	if (header.serial)
		fprintf(out, " #%u", header.serial);
	for (int i = 0; fields[i] && body.left > 0 && !body.failed; i++) {
		fprintf(out, "%s %s=", i ? "," : ":", fields[i]->name);
		print_value(out, fields[i]->type, &body);
	}
	fputs(body.failed ? " (malformed)\n" : "\n", out);
	if (fclose(out) == 0)
		fputs(line, stderr);
	free(line);
}
