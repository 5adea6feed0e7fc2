#include "pages/view.h"

#include <errno.h>
#include <string.h>

#include "common/clock.h"
#include "common/hash.h"
#include "pages/tree.h"
#include "protocol/rect.h"

#define BLINK_TIME (500 * USEC_PER_MSEC) /* lit, and then as long dark */

struct drawing {
	struct oled_rect box;
	uint64_t hash;
	bool stays;
};

int view_init(struct page_view *view, const struct page *page, const struct widget_context *context)
{
	*view = (struct page_view){page, *context};
	view->context.path = page->path;
	view->context.folder = page->folder;
	view->widgets = tree_create(page->root, &view->context);
	return view->widgets ? 0 : -ENOMEM;
}

void view_finish(struct page_view *view)
{
	if (view->widgets)
		tree_destroy(view->widgets);
	popup_release(&view->popup);
	free(view->drawn);
}

void view_resume(struct page_view *view, const struct page_view *old)
{
	for (struct widget *widget = view->widgets; widget; widget = widget->next) {
		const struct widget_type *type = widget->config->type;

		for (struct widget *before = old->widgets; type->resume && before;
		     before = before->next)
			if (before->config->type == type && before->item_key == widget->item_key)
				type->resume(widget, before);
	}
}

static void ignore_name(void *data, const char *name, const char *format, int line)
{
}

void view_select(struct page_view *view, const struct lookup *lookup, bool on_show,
                 const struct name_visitor *visitor)
{
	struct name_visitor nobody = {ignore_name};
	struct selection selection = {lookup, visitor ? visitor : &nobody, view->part};

	tree_select(view->widgets, on_show, &selection);
	view->parts = on_show ? selection.parts : view->parts;
}

uint64_t view_sample(struct page_view *view, const struct lookup *lookup, uint64_t now)
{
	uint64_t next = CLOCK_NEVER;

	for (struct widget *widget = view->widgets; widget; widget = widget->next) {
		if (!widget->blank && widget->config->type->sample) {
			struct lookup own = widget_lookup(widget, lookup);
			uint64_t due = widget->config->type->sample(widget, &own, now);

			next = MIN(next, due);
		}
	}
	return next;
}

static bool is_outside_rows(const struct widget *widget)
{
	return widget->config->rect.width || widget->config->type->is_wallpaper;
}

/* A group joins the tree with its first widget, so that one with nothing to show takes no room. In
 * a stack, each widget starts a row or joins the open one. */
static void add_to_tree(struct widget *widget)
{
	struct widget *group = widget->parent;

	if (!group || is_outside_rows(widget))
		return;
	if (!group->node.first)
		add_to_tree(group);
	if (group->node.kind == LAYOUT_STACK && !group->open_row) {
		widget->row = (struct layout_node){LAYOUT_ROW, .table = widget->repeat};
		group->open_row = &widget->row;
		layout_append(&group->node, group->open_row);
	}
	layout_append(group->open_row ? group->open_row : &group->node, &widget->node);
}

static void lay_out(struct page_view *view)
{
	const struct surface *surface = view->context.surface;
	const struct page *page = view->page;
	double zoom = view->context.zoom, given = view->context.given_zoom;
	int width = surface->width, height = surface->height, gap = zoomed(given, page->gap);
	int usual = zoom > 0 ? MIN(width, height) / 20 : 1;
	int margin = MIN(page->margin < 0 ? usual : zoomed(given, page->margin),
	                 (MIN(width, height) - 1) / 2);
	struct oled_rect box = {margin, margin, width - 2 * margin, height - 2 * margin};
	struct layout_gaps gaps = {page->gap >= 0 ? gap : CLAMP(width / 21, 3, MAX(usual, 10)),
	                           page->gap >= 0 ? gap : CLAMP(height / 40, 1, zoomed(zoom, 4))};

	for (struct widget *widget = view->widgets; widget; widget = widget->next) {
		widget_measure(widget);
		widget->open_row = NULL;
		/* If a row's first widget is hidden, the next one starts the row. */
		if (widget->parent && widget->on_show && !widget->beside &&
		    !is_outside_rows(widget))
			widget->parent->open_row = NULL;
		if (widget->visible && !widget_type_is_group(widget->config->type))
			add_to_tree(widget);
	}
	layout_place(&view->widgets->node, box, gaps);
	for (struct widget *widget = view->widgets; widget; widget = widget->next)
		if (widget->visible && is_outside_rows(widget))
			layout_place(&widget->node,
			             widget->config->rect.width
			                     ? widget->config->rect
			                     : (struct oled_rect){0, 0, width, height},
			             gaps);
}

/* A fixed size may be cut to the height of digits, and a given height to anything. */
static bool lacks_room(const struct widget *widget)
{
	const struct surface *surface = widget->context->surface;
	const struct layout_node *node = &widget->node;
	int least = node->least_height;

	if (!widget->visible || widget->blank || !widget->config->type->draw)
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
		if (!pen_needs_dark(view->context.surface, widget_config_color(config), background))
			return background;
		any = true;
	}
	return any ? OLED_BLACK : background;
}

static void arrange(struct page_view *view)
{
	struct surface *surface = view->context.surface;

	surface->scrollers = 0;
	for (struct widget *widget = view->widgets; widget; widget = widget->next) {
		const struct widget_config *config = widget->config;

		if (widget->visible && config->type->arrange)
			config->type->arrange(widget);
		if (lacks_room(widget))
			log_once(&view->no_room, LOG_FIRST_CAUSE, LOG_WARNING,
			         "%s:%d: this [%s] does not fit on the %dx%d panel '%s'; %s",
			         view->page->path, config->line, config->type->name, surface->width,
			         surface->height, surface->panel,
			         config->rect.width ? "change its 'rect'"
			         : widget->item
			                 ? "give the repeat a 'limit' or a 'per-page'"
			                 : "give smaller sizes, or move it to another [page]");
	}
}

static void set_zoom(struct page_view *view)
{
	const struct surface *surface = view->context.surface;
	double zoom = panel_zoom(surface->width, surface->height, surface->depth);
	/* Version 1.1 had colour panels of these sizes, and its pages keep their pictures. */
	bool is_released = MIN(surface->width, surface->height) >= 128 &&
	                   MAX(surface->width, surface->height) <= 176;

	view->context.given_zoom = view->page->zoom ? zoom : 0;
	view->context.zoom = is_released && !view->page->zoom ? 0 : zoom;
}

bool view_prepare(struct page_view *view, const struct lookup *lookup, uint64_t now, uint64_t *next)
{
	uint64_t blinked = view->blinks_from ? now - view->blinks_from : 0, hash = 0;
	bool ready = true, updated = false;

	view->context.background = page_background(view);
	set_zoom(view);
	for (struct widget *widget = view->widgets; widget; widget = widget->next) {
		const struct condition *blink = &widget->config->blink;
		struct lookup own = widget_lookup(widget, lookup);
		uintptr_t place[] = {(uintptr_t)widget, widget->visible, widget->blank,
		                     widget->beside};
		bool blinks = widget->visible && blink->count && condition_holds(blink, &own);

		hash = hash_bytes(hash, place, sizeof(place));
		updated |= widget->visible && widget_update(widget, &own, now);
		widget->dark = (widget->parent && widget->parent->dark) ||
		               (blinks && blinked / BLINK_TIME % 2);
		if (blinks && view->blinks_from)
			*next = MIN(*next, now + BLINK_TIME - blinked % BLINK_TIME);
	}
	if (updated || hash != view->layout_hash) {
		lay_out(view);
		arrange(view);
	}
	view->layout_hash = hash;
	for (struct widget *widget = view->widgets; widget; widget = widget->next) {
		ready = ready && !(widget->visible && widget->busy);
		if (widget->visible && widget->update_at)
			*next = MIN(*next, widget->update_at);
	}
	return ready;
}

/* What is drawn in `box` must be drawn again, and so must what that overlaps. */
static void spoil(struct page_view *view, struct oled_rect box)
{
	for (struct drawing *old = view->drawn; old < view->drawn + view->drawn_count; old++) {
		if (old->stays && !rect_empty(rect_intersect(box, old->box))) {
			old->stays = false;
			spoil(view, old->box);
		}
	}
}

/* What the widget drew last time, if it would draw the same. */
static struct drawing *find_drawing(const struct page_view *view, const struct widget *widget)
{
	size_t at = widget->drawn_at - 1;

	return at < view->drawn_count && view->drawn[at].hash == widget->hash ? &view->drawn[at]
	                                                                      : NULL;
}

static void clear(struct page_view *view, struct widget *wallpaper, struct oled_rect box)
{
	oled_clear(view->context.surface->layer, &box, view->context.background);
	if (wallpaper)
		wallpaper->config->type->draw(wallpaper, box);
}

/* Returns whether there was anything to clear. */
static bool clear_changes(struct page_view *view, struct widget *wallpaper)
{
	struct drawing *end = view->drawn + view->drawn_count;
	bool any = false;

	for (const struct widget *widget = view->widgets; widget; widget = widget->next)
		if (find_drawing(view, widget))
			find_drawing(view, widget)->stays = true;
	for (const struct widget *widget = view->widgets; widget; widget = widget->next)
		if (widget->hash && !find_drawing(view, widget))
			spoil(view, widget->node.box);
	for (const struct drawing *old = view->drawn; old < end; old++)
		if (!old->stays)
			spoil(view, old->box);
	for (const struct drawing *old = view->drawn; old < end; old++) {
		if (!old->stays)
			clear(view, wallpaper, old->box);
		any = any || !old->stays;
	}
	return any;
}

static bool is_alone(const struct page_view *view, const struct widget *widget)
{
	for (const struct widget *other = view->widgets; other; other = other->next)
		if (other->visible &&
		    (other->pen.style.background != OLED_TRANSPARENT ||
		     (other != widget && other->config->type->draw)) &&
		    !rect_empty(rect_intersect(other->node.box, widget->node.box)))
			return false;
	/* A `rect` may take it away from its group, whose background its pen would clear to. */
	return widget->pen.behind == view->context.background;
}

bool view_draw(struct page_view *view, bool all)
{
	const struct surface *surface = view->context.surface;
	struct widget *wallpaper = NULL;
	uint64_t wallpaper_hash = 0;
	struct drawing *drawn;
	size_t count = 0;
	bool any;

	for (struct widget *widget = view->widgets; widget; widget = widget->next) {
		widget->alone = widget->config->type->redraw && is_alone(view, widget);
		widget->hash = widget_hash(widget);
		if (widget->hash && widget->config->type->is_wallpaper) {
			wallpaper = widget;
			wallpaper_hash = widget->hash;
			widget->hash = 0;
		}
		count += widget->hash != 0;
	}
	drawn = calloc(count + 1, sizeof(*drawn));
	if (!drawn)
		return false;
	all = all || wallpaper_hash != view->wallpaper_hash;
	view->wallpaper_hash = wallpaper_hash;
	if (all)
		clear(view, wallpaper, (struct oled_rect){0, 0, surface->width, surface->height});
	any = all || clear_changes(view, wallpaper);
	count = 0;
	for (struct widget *widget = view->widgets; widget; widget = widget->next) {
		const struct drawing *old = find_drawing(view, widget);

		if (!widget->hash)
			continue;
		if (!old || !old->stays) {
			widget_draw(widget);
			any = true;
		} else if (widget->alone) {
			any |= widget->config->type->redraw(widget);
		}
		drawn[count++] = (struct drawing){widget->node.box, widget->hash};
		widget->drawn_at = count;
	}
	free(view->drawn);
	view->drawn = drawn;
	view->drawn_count = count;
	return any;
}

struct value view_panel_value(void *surface, const char *name)
{
	const struct surface *own = surface;
	int number = strcmp(name, "panel.width") == 0    ? own->width
	             : strcmp(name, "panel.height") == 0 ? own->height
	             : strcmp(name, "panel.depth") == 0  ? own->depth
	                                                 : 0;

	if (strcmp(name, "panel.large") == 0)
		return value_from_bool(panel_zoom(own->width, own->height, own->depth) > 0);
	return number ? value_from_number(number, UNIT_NONE) : (struct value){VALUE_MISSING};
}
