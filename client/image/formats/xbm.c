/* X bitmaps, which are C source. A set bit is lit, as display libraries draw them. */

#include <ctype.h>
#include <string.h>

#include "image/decoder.h"

#define WORD_SIZE 256

struct xbm {
	struct image_decoder *decoder;
	int next; /* the character after `word` */
	char word[WORD_SIZE];
	long width, height;
	int bits; /* in each number: 8, or 16 in the old form */
};

static void advance(struct xbm *xbm)
{
	xbm->next = decoder_read_text(xbm->decoder);
}

/* From its second character. */
static void skip_comment(struct xbm *xbm)
{
	int previous = 0;

	if (xbm->next == '/') {
		while (xbm->next != EOF && xbm->next != '\n' && xbm->next != '\r')
			advance(xbm);
	} else if (xbm->next == '*') {
		for (advance(xbm); xbm->next != EOF && !(previous == '*' && xbm->next == '/');
		     advance(xbm))
			previous = xbm->next;
		advance(xbm);
	}
}

/* Takes a name, a number or a brace, and skips all else. False at the end. */
static bool read_word(struct xbm *xbm)
{
	size_t length = 0;

	while (xbm->next != EOF && !isalnum(xbm->next)) {
		int c = xbm->next;

		advance(xbm);
		if (c == '/') {
			skip_comment(xbm);
		} else if (c == '{' || c == '}') {
			memcpy(xbm->word, c == '{' ? "{" : "}", 2);
			return true;
		}
	}
	for (; isalnum(xbm->next); advance(xbm))
		if (length + 1 < sizeof(xbm->word))
			xbm->word[length++] = (char)xbm->next;
	xbm->word[length] = '\0';
	return length > 0;
}

/* -1 if the word is no number. */
static long word_as_number(const struct xbm *xbm)
{
	bool binary = strncmp(xbm->word, "0b", 2) == 0;
	char *end;
	long number = strtol(xbm->word + (binary ? 2 : 0), &end, binary ? 2 : 0);

	return *end ? -1 : MIN(number, INT32_MAX);
}

/* Up to the opening brace. An underscore ends a word, so NAME_width gives "width". */
static bool read_header(struct xbm *xbm)
{
	long *awaited = NULL;

	while (read_word(xbm) && *xbm->word != '{') {
		if (awaited && word_as_number(xbm) >= 0)
			*awaited = word_as_number(xbm);
		awaited = strcasecmp(xbm->word, "width") == 0    ? &xbm->width
		          : strcasecmp(xbm->word, "height") == 0 ? &xbm->height
		                                                 : NULL;
		if (strcmp(xbm->word, "short") == 0 && isspace(xbm->next))
			xbm->bits = 16;
	}
	return *xbm->word == '{' && xbm->width >= 0 && xbm->height >= 0;
}

static int read_row(struct xbm *xbm, uint8_t *rgba)
{
	long value = 0;

	for (int x = 0; x < xbm->width; x++, rgba += 4, value >>= 1) {
		if (x % xbm->bits == 0)
			value = read_word(xbm) ? word_as_number(xbm) : -1;
		if (value < 0 || value >> xbm->bits)
			return decoder_fail(xbm->decoder,
			                    *xbm->word == '}' ? "it has too few values for its size"
			                                      : "a value is not a number in range");
		memset(rgba, value & 1 ? 255 : 0, 3);
		rgba[3] = 255;
	}
	return 0;
}

int decode_xbm(struct image_decoder *decoder)
{
	struct xbm xbm = {decoder, .next = ' ', .width = -1, .height = -1, .bits = 8};
	int r;

	if (!read_header(&xbm))
		return decoder_fail(decoder, "it does not define NAME_width and NAME_height");
	r = decoder_plan_and_start(decoder, xbm.width, xbm.height, IMAGE_MAX_MEGAPIXELS);
	for (int y = 0; r >= 0 && y < xbm.height; y++) {
		r = read_row(&xbm, decoder->row);
		decoder_add_row(decoder, y, decoder->row);
	}
	return r < 0 ? r : decoder_end_frame(decoder, 0);
}
