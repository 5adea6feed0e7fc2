#pragma once

/* Terminal escape sequences, by the grammar of ECMA-48. */

#define ESCAPE '\033'

/* Given what follows an ESC, returns the end of the sequence. */
const char *escape_skip(const char *c);
