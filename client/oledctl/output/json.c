#include "oledctl/output/json.h"

#include <inttypes.h>
#include <string.h>

#include "common/utf8.h"

static void start_value(struct json *json, const char *key)
{
	if (json->depth)
		fprintf(json->out, "%s\n%*s", json->has_member ? "," : "", 2 * json->depth, "");
	if (key)
		fprintf(json->out, "\"%s\": ", key);
	json->has_member = true;
}

void json_open(struct json *json, const char *key, char bracket)
{
	start_value(json, key);
	fputc(bracket, json->out);
	json->depth++;
	json->has_member = false;
}

void json_close(struct json *json, char bracket)
{
	json->depth--;
	if (json->has_member)
		fprintf(json->out, "\n%*s", 2 * json->depth, "");
	fprintf(json->out, "%c%s", bracket, json->depth ? "" : "\n");
	json->has_member = true;
}

void json_string(struct json *json, const char *key, const char *text)
{
	const char *end = text + strlen(text);

	start_value(json, key);
	fputc('"', json->out);
	while (text < end) {
		uint32_t character = utf8_next(&text, end);
		char bytes[UTF8_MAX_BYTES];

		if (character == '"' || character == '\\')
			fprintf(json->out, "\\%c", (int)character);
		else if (utf8_is_control(character))
			fprintf(json->out, "\\u%04" PRIx32, character);
		else
			fwrite(bytes, 1, utf8_put(bytes, character), json->out);
	}
	fputc('"', json->out);
}

void json_string_or_null(struct json *json, const char *key, const char *text_or_empty)
{
	if (*text_or_empty) {
		json_string(json, key, text_or_empty);
		return;
	}
	start_value(json, key);
	fputs("null", json->out);
}

void json_int(struct json *json, const char *key, int64_t number)
{
	start_value(json, key);
	fprintf(json->out, "%" PRId64, number);
}

void json_bool(struct json *json, const char *key, bool value)
{
	start_value(json, key);
	fputs(value ? "true" : "false", json->out);
}
