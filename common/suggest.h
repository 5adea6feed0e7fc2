#pragma once

#include "common/error.h"

/* Finds the word that a misspelt one was meant to be: start with {.typed = word}, offer each
 * candidate, then read `best`, which stays NULL if none is near. */
struct suggestion {
	const char *typed;
	const char *best;
	int distance;
};

void suggestion_offer(struct suggestion *suggestion, const char *candidate);

/* Ends the error with the likely word, if there is one, after a prefix such as "--". */
void error_suggest(struct error *error, const char *prefix, const struct suggestion *suggestion);
