#include "common/utf8.h"

#include <string.h>

uint32_t utf8_next(const char **cursor, const char *end)
{
	uint8_t lead = (uint8_t) * (*cursor)++;
	int following = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;
	uint32_t character = lead & (0x3fu >> following);
	/* The second byte's range rules out overlong forms, surrogates and values past U+10FFFF. */
	uint8_t low = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
	uint8_t high = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;

	if (lead < 0x80)
		return lead;
	if (lead < 0xc2 || lead > 0xf4)
		return UTF8_REPLACEMENT;
	for (; following > 0; following--, low = 0x80, high = 0xbf) {
		if (*cursor == end || (uint8_t) * *cursor < low || (uint8_t) * *cursor > high)
			return UTF8_REPLACEMENT;
		character = character << 6 | (*(*cursor)++ & 0x3f);
	}
	return character;
}

size_t utf8_put(char out[UTF8_MAX_BYTES], uint32_t character)
{
	static const uint8_t leads[] = {0, 0x00, 0xc0, 0xe0, 0xf0};
	size_t length = character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;

	for (size_t i = length - 1; i > 0; i--, character >>= 6)
		out[i] = (char)(0x80 | (character & 0x3f));
	out[0] = (char)(leads[length] | character);
	return length;
}

bool utf8_is_control(uint32_t character)
{
	return character < 0x20 || (character >= 0x7f && character < 0xa0) ||
	       (character >= 0x2028 && character <= 0x202e) ||
	       (character >= 0x2066 && character <= 0x2069);
}

void utf8_copy_inert(char *out, size_t size, const char *text)
{
	const char *end = text + strlen(text);
	size_t used = 0;

	while (text < end) {
		uint32_t character = utf8_next(&text, end);
		char bytes[UTF8_MAX_BYTES];
		size_t n =
			utf8_put(bytes, utf8_is_control(character) ? UTF8_REPLACEMENT : character);

		if (used + n >= size)
			break;
		memcpy(out + used, bytes, n);
		used += n;
	}
	out[used] = '\0';
}
