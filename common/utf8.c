#include "common/utf8.h"

#include <ctype.h>
#include <stdio.h>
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

bool utf8_is_space(uint32_t character)
{
	return character == ' ' || (character >= '\t' && character <= '\r') || character == 0xa0 ||
	       (character >= 0x2000 && character <= 0x200b) || character == 0x202f ||
	       character == 0x205f || character == 0x2060 || character == 0x3000 ||
	       character == 0xfeff;
}

const char *utf8_skip_space(const char *text)
{
	const char *next = text;

	while (*text && utf8_is_space(utf8_next(&next, text + strnlen(text, UTF8_MAX_BYTES))))
		text = next;
	return text;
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

void utf8_vformat_inert(char *out, size_t size, const char *format, va_list list)
{
	char raw[1024];

	vsnprintf(raw, sizeof(raw), format, list);
	utf8_copy_inert(out, size, raw);
}

/* As utf8_next(), but 0 for a malformed sequence, which a real U+FFFD is not. */
static uint32_t next_if_valid(const char **cursor, const char *end)
{
	const char *start = *cursor;
	uint32_t character = utf8_next(cursor, end);

	return character == UTF8_REPLACEMENT && strncmp(start, "\ufffd", 3) != 0 ? 0 : character;
}

size_t utf8_count(const char *text, size_t size)
{
	size_t count = 0;

	for (size_t i = 0; i < size && text[i]; i++)
		count += (text[i] & 0xc0) != 0x80;
	return count;
}

bool utf8_is_valid(const char *text)
{
	for (const char *end = text + strlen(text); text < end;)
		if (!next_if_valid(&text, end))
			return false;
	return true;
}

size_t utf8_complete_length(const char *text, size_t length)
{
	for (size_t tail = 1; tail < UTF8_MAX_BYTES && tail <= length; tail++) {
		uint8_t byte = text[length - tail];
		size_t needed = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : byte >= 0xc2 ? 2 : 1;

		if ((byte & 0xc0) != 0x80)
			return tail < needed && byte <= 0xf4 ? length - tail : length;
	}
	return length;
}

/* It differs from Latin-1 in 0x80 to 0x9f alone, five of which have no character. */
static uint32_t from_windows_1252(uint8_t byte)
{
	static const uint16_t characters[] = {
		0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021,
		0x02c6, 0x2030, 0x0160, 0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd,
		0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
		0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178,
	};

	return byte >= 0x80 && byte < 0xa0 ? characters[byte - 0x80] : byte;
}

/* An accented letter and a closing quote can be valid UTF-8 by chance, as in German „Gruß“. The
 * sign of that is one letter of another script at the end of a Latin word. */
static bool is_valid_by_chance(uint32_t character, char before, char after)
{
	bool other_script = (character >= 0x250 && character < 0x300) ||
	                    (character >= 0x370 && character < 0x1e00) ||
	                    (character >= 0x2c00 && character < 0xfe00);

	return other_script && isalpha((unsigned char)before) && !(after & 0x80);
}

bool utf8_copy_legacy(char *out, size_t size, const char *text)
{
	const char *end = text + strlen(text), *at = text;
	bool valid = utf8_is_valid(text);
	size_t used = 0;

	while (at < end) {
		const char *next = at;
		uint32_t character = next_if_valid(&next, end);
		char bytes[UTF8_MAX_BYTES];
		size_t n;

		if (!character ||
		    (!valid && at > text && is_valid_by_chance(character, at[-1], *next))) {
			character = from_windows_1252(*at);
			next = at + 1;
		}
		n = utf8_put(bytes, character);
		if (used + n >= size)
			break;
		memcpy(out + used, bytes, n);
		used += n;
		at = next;
	}
	out[used] = '\0';
	return at == end;
}
