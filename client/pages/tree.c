#include "pages/tree.h"

#include <math.h>
#include <string.h>

#include "common/hash.h"
#include "pages/expression/numbers.h"
#include "pages/expression/path.h"

#define SPARE_RECORDERS                                                                            \
	64 /* that keep their history for an item that has gone, as it may return                  \
	    */

/* The widgets of one section, within one group. */
struct slot {
	const struct widget_config *config;
	struct widget **widgets;
	size_t count, used;
	bool keeps_place; /* it is hidden in this row of a table, but not in all */

	/* Of a repeat. */
	uint64_t inputs; /* a hash of all that chose its items */
	int parts;
};

struct widget *tree_create(const struct widget_config *root, const struct widget_context *context)
{
	struct widget *widget = widget_create(root, context);
	size_t count = 0;

	if (!widget || !root->child_count)
		return widget;
	widget->slots = calloc(root->child_count, sizeof(struct slot));
	if (!widget->slots) {
		widget_destroy(widget);
		return NULL;
	}
	for (const struct widget_config *child = root; count < root->child_count;
	     child = child->next)
		if (child->parent == root)
			widget->slots[count++].config = child;
	return widget;
}

static void keep_first(struct slot *slot, size_t count)
{
	while (slot->count > count)
		tree_destroy(slot->widgets[--slot->count]);
}

void tree_destroy(struct widget *root)
{
	for (size_t i = 0; i < root->config->child_count; i++) {
		keep_first(&root->slots[i], 0);
		free((void *)root->slots[i].widgets);
	}
	free(root->slots);
	widget_destroy(root);
}

/* The slot's next widget. One that records stays with its item, and any other with its place. */
static struct widget *take_widget(struct slot *slot, struct widget *group, uint64_t item_key)
{
	size_t at = slot->used;
	struct widget *widget;

	while (at < slot->count && slot->config->records && slot->widgets[at]->item_key != item_key)
		at++;
	if (at == slot->count) {
		void *grown = reallocarray((void *)slot->widgets, at + 1, sizeof(struct widget *));

		slot->widgets = grown ? (struct widget **)grown : slot->widgets;
		if (!grown || !(slot->widgets[at] = tree_create(slot->config, group->context)))
			return NULL;
		slot->count++;
	}
	widget = slot->widgets[at];
	slot->widgets[at] = slot->widgets[slot->used];
	slot->widgets[slot->used++] = widget;
	widget->parent = group;
	widget->item_key = item_key;
	return widget;
}

static uint64_t key_of(const struct widget *group, const struct value *item, int index)
{
	struct value name = value_at(*item, ".mount");

	if (!name.text)
		name = value_at(*item, ".name");
	return name.text ? hash_text(group->item_key, name.text)
	                 : hash_bytes(group->item_key, &index, sizeof(index));
}

/* The widget owns a copy, since the list lasts no longer than this pass. */
static void give_item(struct widget *widget, const struct value *item, int index)
{
	uint64_t hash = value_hash(1, item);

	widget->index = index;
	widget->item = &widget->own_item;
	if (hash == widget->item_hash)
		return;
	arena_clear(&widget->arena);
	widget->own_item = value_copy(item, &widget->arena);
	widget->item_hash = hash;
}

/* `limit` or `per-page`. */
static size_t read_count(const struct template *template, const struct lookup *lookup)
{
	double number = template->line ? template_number(template, NULL, lookup) : NAN;

	return isnan(number) ? SIZE_MAX : (size_t)CLAMP(number, 0, VALUE_LIST_MAX);
}

/* Gives the places in the list of the items that pass `when` and `limit`, and returns how many. */
static size_t filter(const struct widget_config *config, const struct value *list,
                     struct lookup lookup, int *passed)
{
	size_t limit = read_count(&config->limit, &lookup), count = 0;

	for (size_t i = 0; i < list->size && count < limit; i++) {
		lookup.item = &list->items[i];
		lookup.index = i + 1;
		if (condition_holds(&config->when, &lookup))
			passed[count++] = (int)i;
	}
	return count;
}

/* The last part of a list is filled up with blank copies, so that its rows are as high as before.
 */
static void fill_repeat(struct slot *slot, struct widget *group, const struct lookup *lookup,
                        const struct selection *selection)
{
	const struct widget_config *config = slot->config;
	struct arena arena = {0};
	struct value list = template_list(&config->each, lookup, &arena);
	int *passed = arena_alloc(&arena, list.size * sizeof(int));
	size_t count = passed ? filter(config, &list, *lookup, passed) : 0;
	size_t per_page = CLAMP(read_count(&config->per_page, lookup), 1, MAX(count, 1));
	size_t start, first, end;

	slot->parts = (int)((count + per_page - 1) / per_page);
	start = count ? (size_t)selection->part % slot->parts * per_page : 0;
	first = config->records ? 0 : start;
	end = count ? MAX(start + per_page, config->records ? count : 0) : 0;
	if (selection->count + (end - first) * config->tree_size > TREE_MAX_WIDGETS) {
		template_warn(
			&config->each, lookup,
			"a page has at most %d widgets, and this repeats too often; give a 'limit'",
			TREE_MAX_WIDGETS);
		end = 0;
	}
	slot->used = 0;
	for (size_t i = first; i < end; i++) {
		int at = passed[MIN(i, count - 1)];
		struct widget *widget = take_widget(
			slot, group, i < count ? key_of(group, &list.items[at], at) : i);

		if (!widget)
			break;
		give_item(widget, &list.items[at], at + 1);
		widget->in_part = i >= start && i < start + per_page;
		widget->is_filler = i >= count;
	}
	keep_first(slot, slot->used + (config->records ? SPARE_RECORDERS : 0));
	arena_clear(&arena);
}

/* A cell that only some rows of a table hide leaves a gap, so that the others stay in line. */
static void keep_places(struct slot *rows, const struct lookup *outer)
{
	for (size_t cell = 0; rows->used && cell < rows->config->child_count; cell++) {
		const struct widget_config *config = rows->widgets[0]->slots[cell].config;
		bool any = false;

		for (size_t i = 0; i < rows->used && !any && !config->each.line; i++) {
			struct lookup lookup = widget_lookup(rows->widgets[i], outer);

			any = rows->widgets[i]->in_part && condition_holds(&config->when, &lookup);
		}
		for (size_t i = 0; i < rows->used; i++)
			rows->widgets[i]->slots[cell].keeps_place = any;
	}
}

static void select_repeat(struct slot *slot, struct widget *group, struct selection *selection)
{
	const struct widget_config *config = slot->config;
	struct lookup lookup = widget_lookup(group, selection->lookup);
	uint64_t inputs =
		keys_hash(repeat_keys, config, &lookup, group->item_key + selection->part);

	keys_visit_names(repeat_keys, config, selection->visitor);
	inputs = condition_hash(&config->when, &lookup, inputs);
	if (inputs != slot->inputs ||
	    selection->count + slot->used * config->tree_size > TREE_MAX_WIDGETS)
		fill_repeat(slot, group, &lookup, selection);
	slot->inputs = inputs;
	if (group->visible)
		selection->parts = MAX(selection->parts, slot->parts);
	if (config->type->kind == LAYOUT_ROW)
		keep_places(slot, selection->lookup);
}

static void select_children(struct widget *group, struct selection *selection);

static void select_widget(struct widget *widget, const struct slot *slot,
                          struct selection *selection)
{
	const struct widget_config *config = slot->config;
	const struct widget *group = widget->parent;
	struct lookup lookup = widget_lookup(widget, selection->lookup);
	uint64_t tested = condition_hash(&config->beside, &lookup, 1);

	tested = config->each.line ? tested : condition_hash(&config->when, &lookup, tested);
	if (tested != widget->tested) {
		widget->tested = tested;
		widget->holds = config->each.line || condition_holds(&config->when, &lookup);
		widget->beside = config->beside.count && condition_holds(&config->beside, &lookup);
	}
	widget->on_show = group->visible && widget->in_part;
	widget->blank = group->blank || widget->is_filler || !widget->holds;
	widget->visible = widget->on_show && (widget->holds || slot->keeps_place);
	widget->repeat = config->each.line ? slot : NULL;
	widget->next = NULL;
	selection->last = selection->last->next = widget;
	selection->count++;
	if (widget->visible)
		widget_config_visit_names(config, selection->visitor);
	else if (!widget->blank && config->type->sample)
		template_visit_names(&config->value, selection->visitor);
	if (widget->visible || !widget->blank)
		select_children(widget, selection);
}

static void select_children(struct widget *group, struct selection *selection)
{
	for (size_t i = 0; i < group->config->child_count; i++) {
		struct slot *slot = &group->slots[i];
		const struct widget_config *config = slot->config;

		if (!group->visible && !config->records)
			continue;
		condition_visit_names(&config->when, selection->visitor);
		condition_visit_names(&config->beside, selection->visitor);
		if (config->each.line) {
			select_repeat(slot, group, selection);
		} else if (slot->used || take_widget(slot, group, group->item_key)) {
			slot->widgets[0]->item = group->item;
			slot->widgets[0]->index = group->index;
			slot->widgets[0]->in_part = true;
		}
		for (size_t j = 0; j < slot->used; j++)
			select_widget(slot->widgets[j], slot, selection);
	}
}

void tree_select(struct widget *root, bool on_show, struct selection *selection)
{
	root->on_show = root->visible = on_show;
	root->next = NULL;
	selection->last = root;
	selection->parts = 1;
	if (on_show)
		widget_config_visit_names(root->config, selection->visitor);
	select_children(root, selection);
}
