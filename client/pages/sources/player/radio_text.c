#include "pages/sources/player/radio_text.h"

#include <ctype.h>
#include <string.h>

#include "common/utf8.h"

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

/* HTML's names, each row for characters that follow one another. */
static const struct {
	uint32_t first;
	const char *names;
} entities[] = {
	{'"', "quot;"},
	{'&', "amp;apos;"},
	{'<', "lt;equals;gt;"},
	{0xa0, "nbsp;iexcl;"},
	{0xbf,
         "iquest;Agrave;Aacute;Acirc;Atilde;Auml;Aring;AElig;Ccedil;Egrave;Eacute;Ecirc;Euml;"
         "Igrave;Iacute;Icirc;Iuml;ETH;Ntilde;Ograve;Oacute;Ocirc;Otilde;Ouml;times;Oslash;"
         "Ugrave;Uacute;Ucirc;Uuml;Yacute;THORN;szlig;agrave;aacute;acirc;atilde;auml;aring;"
         "aelig;ccedil;egrave;eacute;ecirc;euml;igrave;iacute;icirc;iuml;eth;ntilde;ograve;"
         "oacute;ocirc;otilde;ouml;divide;oslash;ugrave;uacute;ucirc;uuml;yacute;thorn;yuml;"},
	{0x2013, "ndash;mdash;"},
	{0x2018, "lsquo;rsquo;"},
	{0x201c, "ldquo;rdquo;"},
	{0x2026, "hellip;"},
};

/* The character that `text`, which follows an &, names up to its semicolon; or 0. */
static uint32_t entity_character(const char *text)
{
	if (text[0] == '#') {
		bool hex = text[1] == 'x' || text[1] == 'X';
		char *end;
		unsigned long code = strtoul(text + 1 + hex, &end, hex ? 16 : 10);

		return isxdigit((unsigned char)text[1 + hex]) && *end == ';' && code <= 0x10ffff &&
		                       (code < 0xd800 || code > 0xdfff)
		               ? code
		               : 0;
	}
	for (size_t i = 0; i < ARRAY_SIZE(entities); i++) {
		uint32_t character = entities[i].first;

		for (const char *name = entities[i].names; *name; character++) {
			size_t size = strcspn(name, ";") + 1;

			if (strncmp(text, name, size) == 0)
				return character;
			name += size;
		}
	}
	return 0;
}

void radio_decode_entities(char *text)
{
	char *out = text;

	while (*text) {
		uint32_t character = *text == '&' ? entity_character(text + 1) : 0;

		if (character) {
			text += strcspn(text, ";") + 1;
			out += utf8_put(out, character);
		} else {
			*out++ = *text++;
		}
	}
	*out = '\0';
}

/* Ends a field's value, which may hold quotes, where the next field starts. Returns that field, or
 * NULL if none follows. */
static char *cut_value(char *value)
{
	for (char *quote = value; (quote = strchr(quote, '"')); quote++) {
		size_t name =
			quote[1] == ' ' || quote[1] == ',' ? strspn(quote + 2, NAME_LETTERS) : 0;

		if (name > 0 && strncmp(quote + 2 + name, "=\"", 2) == 0) {
			*quote = '\0';
			return quote + 2;
		}
	}
	return NULL;
}

/* What follows `prefix`, or NULL if `text` is NULL or starts otherwise. */
static char *after(char *text, const char *prefix)
{
	return text && strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

void radio_unpack_title(char *title)
{
	char *copy = strdupa(title), *dash = strstr(copy, "- text=\"");
	char *song = after(copy, "title=\"") ?: after(dash ? dash + 2 : copy, "text=\"");
	char *next = song ? cut_value(song) : NULL, *band = after(next, "artist=\"");
	size_t length;

	if (!next)
		return;
	if (band && !cut_value(band))
		band[strcspn(band, "\"")] = '\0';
	length = band ? strlen(band) : dash && dash < song ? (size_t)(dash - copy) : 0;
	band = band ?: copy;
	while (length > 0 && band[length - 1] == ' ')
		length--;
	title = mempcpy(title, band, length);
	stpcpy(stpcpy(title, length && *song ? " - " : ""), song);
}
