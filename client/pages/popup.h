#pragma once

/* Tells when a pop-up's text has changed, and keeps its values for as long as it shows. */

#include "pages/file/page.h"

/* Starts zeroed. */
struct popup {
	uint64_t hash;          /* of the last text that was not missing; 0 for none */
	uint64_t missing_since; /* 0 while the text is there */
	uint64_t watched_at;
	struct held_value *held;
	struct arena arena;
};

/* Returns whether the page's pop-up is to open now. */
bool popup_watch(struct popup *popup, const struct page_set *set, const struct page *page,
                 const struct lookup *lookup, uint64_t now);

/* While it is open: copies the values that the page uses, unless its text is missing. */
void popup_hold(struct popup *popup, const struct page *page, const struct lookup *lookup);

/* Frees the copies. */
void popup_release(struct popup *popup);

/* The copy, if the text has gone missing since it was made; otherwise a missing value. */
struct value popup_held_value(const struct popup *popup, const char *name);
