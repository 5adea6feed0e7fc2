#pragma once

/* What Unicode says of a text before any font is involved: scripts, directions and breaks. */

#include <hb.h>
#include <stdbool.h>
#include <stdint.h>

/* How good a place is to start a new line, worst first. */
enum line_break {
	BREAK_NEVER,       /* within what the reader sees as one character */
	BREAK_IN_WORD,     /* a last resort */
	BREAK_IN_COMPOUND, /* as after a hyphen or a slash */
	BREAK_BETWEEN_WORDS,
};

struct letter {
	hb_script_t script; /* punctuation takes its neighbour's */
	uint8_t level;      /* of the bidirectional algorithm: odd is right to left */
	uint8_t before;     /* enum line_break */
	bool paragraph_rtl;
};

struct prose {
	int length;
	uint32_t *codes;
	struct letter *letters;
};

/* `flags` are those of clean_text(). Fails only for lack of memory. */
int prose_init(struct prose *prose, const char *text, unsigned flags);
void prose_finish(struct prose *prose);

/* "ja" or "ko" where kana or Hangul give that away, otherwise "". */
const char *prose_guess_lang(const struct prose *prose);
