#pragma once

/* Finds the word that a misspelt one was meant to be: start with {.typed = word}, offer each
 * candidate, then read `best`, which stays NULL if none is near. */
struct suggestion {
	const char *typed;
	const char *best;
	int distance;
};

void suggestion_offer(struct suggestion *suggestion, const char *candidate);
