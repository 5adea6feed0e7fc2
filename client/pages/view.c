#include "pages/view.h"

#include <errno.h>
#include <string.h>

#include "common/clock.h"
#include "protocol/rect.h"

int view_init(struct page_view *view, const struct page *page, const struct widget_context *context)
{
	struct widget *last = NULL;

	*view = (struct page_view){page, *context};
	view->context.path = page->path;
	view->context.folder = page->folder;
	for (const struct widget_config *config = page->widgets; config; config = config->next) {
		struct widget *widget = widget_create(config, &view->context);

		if (!widget)
			return -ENOMEM;
		widget->parent = last;
		while (widget->parent && widget->parent->config != config->parent)
			widget->parent = widget->parent->parent;
		*(last ? &last->next : &view->widgets) = widget;
		last = widget;
	}
	return 0;
}

void view_finish(struct page_view *view)
{
	for (struct widget *next; view->widgets; view->widgets = next) {
		next = view->widgets->next;
		widget_destroy(view->widgets);
	}
	popup_release(&view->popup);
}

void view_resume(struct page_view *view, const struct page_view *old)
{
	for (struct widget *widget = view->widgets; widget; widget = widget->next) {
		const struct widget_type *type = widget->config->type;

		for (struct widget *before = old->widgets; type->resume && before;
		     before = before->next)
			if (before->config->type == type)
				type->resume(widget, before);
	}
}

void view_select(struct page_view *view, const struct lookup *lookup, bool on_show,
                 const struct name_visitor *visitor)
{
	for (struct widget *widget = view->widgets; widget; widget = widget->next) {
		const struct widget_config *config = widget->config;

		widget->visible = false;
		if (!on_show && !config->type->sample)
			continue;
		condition_visit_names(&config->when, visitor);
		condition_visit_names(&config->beside, visitor);
		widget->visible = (!on_show || !widget->parent || widget->parent->visible) &&
		                  condition_holds(&config->when, lookup);
		widget->beside = config->beside.count && condition_holds(&config->beside, lookup);
		if (widget->visible && on_show)
			widget_config_visit_names(config, visitor);
		else if (widget->visible)
			template_visit_names(&config->value, visitor);
	}
}

uint64_t view_sample(struct page_view *view, const struct lookup *lookup, uint64_t now)
{
	uint64_t next = CLOCK_NEVER;

	for (struct widget *widget = view->widgets; widget; widget = widget->next) {
		if (widget->visible && widget->config->type->sample) {
			uint64_t due = widget->config->type->sample(widget, lookup, now);

			next = MIN(next, due);
		}
	}
	return next;
}

/* A page is a row of columns, and a column is a stack of rows. A group joins the tree with its
 * first widget, so that one with nothing to show takes no room. */
static void add_to_tree(struct layout_node *root, struct widget *widget)
{
	struct widget *group = widget->parent;

	if (!group) {
		layout_append(root, &widget->node);
		return;
	}
	if (!group->node.first)
		add_to_tree(root, group);
	if (!group->open_row) {
		widget->row = (struct layout_node){LAYOUT_ROW};
		group->open_row = &widget->row;
		layout_append(&group->node, group->open_row);
	}
	layout_append(group->open_row, &widget->node);
}

static void lay_out(struct page_view *view)
{
	const struct surface *surface = view->context.surface;
	int width = surface->width, height = surface->height, gap = view->page->gap;
	int margin = MIN(view->page->margin, (MIN(width, height) - 1) / 2);
	struct layout_gaps gaps = {gap >= 0 ? gap : CLAMP(width / 21, 3, 10),
	                           gap >= 0 ? gap : CLAMP(height / 40, 1, 4)};
	struct layout_node root = {LAYOUT_ROW};

	for (struct widget *widget = view->widgets; widget; widget = widget->next) {
		widget->open_row = NULL;
		if (widget->config->rect.width) {
			if (widget->visible)
				layout_place(&widget->node, widget->config->rect, gaps);
			continue;
		}
		/* If a row's first widget is hidden, the next one starts the row. */
		if (widget->parent && !widget->beside)
			widget->parent->open_row = NULL;
		if (widget->visible && widget->node.kind != LAYOUT_STACK)
			add_to_tree(&root, widget);
	}
	layout_place(&root,
	             (struct oled_rect){margin, margin, width - 2 * margin, height - 2 * margin},
	             gaps);
}

/* A fixed size may be cut to the height of digits, and a given height to anything. */
static bool lacks_room(const struct widget *widget)
{
	const struct surface *surface = widget->context->surface;
	const struct layout_node *node = &widget->node;
	int least = node->least_height;

	if (!widget->visible || !widget->config->type->draw)
		return false;
	if (node->fixed_size)
		least = strpbrk(widget->text, "gjpqy") ? node->font_size : node->font_size * 3 / 4;
	if (node->width.unit && node->box.width < node->slice.fixed * 7 / 8)
		return true;
	if (rect_empty(rect_intersect(node->box,
	                              (struct oled_rect){0, 0, surface->width, surface->height})))
		return true;
	return node->box.height < least && !node->height.unit && !widget->config->rect.width;
}

/* One bit cannot show a colour on another. The background is dark if all on it is lighter. */
static uint32_t page_background(const struct page_view *view)
{
	uint32_t background = view->page->background;
	bool any = false;

	for (const struct widget_config *config = view->page->widgets; config;
	     config = config->next) {
		if (config->style.background != OLED_TRANSPARENT || !widget_config_has_ink(config))
			continue;
		if (!pen_needs_dark(view->context.surface, config->style.color, background))
			return background;
		any = true;
	}
	return any ? OLED_BLACK : background;
}

bool view_prepare(struct page_view *view, const struct lookup *lookup)
{
	const struct surface *surface = view->context.surface;
	bool ready = true;

	view->context.background = page_background(view);
	for (struct widget *widget = view->widgets; widget; widget = widget->next) {
		widget->node = (struct layout_node){0};
		widget->visible = widget->visible && widget_update(widget, lookup);
	}
	lay_out(view);
	view->context.surface->scrollers = 0;
	for (struct widget *widget = view->widgets; widget; widget = widget->next) {
		if (widget->visible && widget->config->type->arrange)
			widget->config->type->arrange(widget);
		if (lacks_room(widget))
			log_once(&view->no_room, LOG_FIRST_CAUSE, LOG_WARNING,
			         "%s:%d: this [%s] does not fit on the %dx%d panel '%s'; %s",
			         view->page->path, widget->config->line, widget->config->type->name,
			         surface->width, surface->height, surface->panel,
			         widget->config->rect.width
			                 ? "change its 'rect'"
			                 : "give smaller sizes, or move it to another [page]");
		ready = ready && !(widget->visible && widget->busy);
	}
	return ready;
}

static void mark_changed(struct page_view *view, struct widget *changed)
{
	changed->changed = true;
	for (struct widget *other = view->widgets; other; other = other->next)
		if (!other->changed && other->config->type->draw &&
		    (!rect_empty(rect_intersect(changed->node.box, other->node.box)) ||
		     !rect_empty(rect_intersect(changed->drawn_box, other->node.box))))
			mark_changed(view, other);
}

bool view_draw(struct page_view *view, bool all)
{
	struct oled_layer *layer = view->context.surface->layer;
	struct widget *widget;
	bool any = all;

	for (widget = view->widgets; widget; widget = widget->next) {
		uint64_t hash = widget_hash(widget);

		if (hash != widget->drawn_hash)
			mark_changed(view, widget);
		widget->drawn_hash = hash;
	}
	if (all)
		oled_clear(layer, NULL, view->context.background);
	for (widget = view->widgets; widget && !all; widget = widget->next)
		if (widget->changed && !rect_empty(widget->drawn_box))
			oled_clear(layer, &widget->drawn_box, view->context.background);
	for (widget = view->widgets; widget; widget = widget->next) {
		if ((all || widget->changed) && widget->drawn_hash)
			widget_draw(widget);
		widget->drawn_box = widget->node.box;
		any = any || widget->changed;
		widget->changed = false;
	}
	return any;
}

struct value view_panel_value(void *surface, const char *name)
{
	const struct surface *own = surface;
	int number = strcmp(name, "panel.width") == 0    ? own->width
	             : strcmp(name, "panel.height") == 0 ? own->height
	             : strcmp(name, "panel.depth") == 0  ? own->depth
	                                                 : 0;

	return number ? value_from_number(number, UNIT_NONE) : (struct value){VALUE_MISSING};
}
