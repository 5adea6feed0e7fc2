#pragma once

/* Makes the widgets that a page has now: one for each section whose `when` holds, and for a
 * section with `each`, one for every item. */

#include "pages/widgets/widget.h"

#define TREE_MAX_WIDGETS 4096

/* One pass over a page. */
struct selection {
	const struct lookup *lookup;
	const struct name_visitor *visitor; /* is told the names that are in use */
	int part;                           /* which of a `per-page` list is shown, from 0 */

	/* The result. */
	int parts;
	size_t count;
	struct widget *last;
};

/* NULL when out of memory. */
struct widget *tree_create(const struct widget_config *root, const struct widget_context *context);
void tree_destroy(struct widget *root);

/* Links the widgets by `next`, each group before what it holds. For a page that is not on show,
 * those are only the ones that record. */
void tree_select(struct widget *root, bool on_show, struct selection *selection);
