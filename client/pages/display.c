#include "pages/display.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "pages/paint.h"

#define LAYER_Z (-1000000)
/* A stop page is a kept layer. This ends it if no start of the program replaces it. */
#define STOP_PAGE_MS 180000

static struct value get_value(void *data, const char *name)
{
	struct display *display = data;
	const struct surface *surface = &display->surface;

	if (strncmp(name, "panel.", strlen("panel.")) != 0) {
		struct value value = sources_get(display->context->sources, name);

		display->lacks_values = display->lacks_values || value.type == VALUE_MISSING;
		return value;
	}
	return (struct value){VALUE_NUMBER,
	                      .number = strcmp(name, "panel.width") == 0    ? surface->width
	                                : strcmp(name, "panel.height") == 0 ? surface->height
	                                                                    : surface->depth};
}

struct display *display_create(const struct display_context *context, const char *panel)
{
	struct display *display = calloc(1, sizeof(*display));

	if (!display)
		return NULL;
	display->context = context;
	display->lookup = (struct lookup){get_value, display};
	display->rotation.current = NO_PAGE;
	snprintf(display->surface.panel, sizeof(display->surface.panel), "%s", panel);
	if (display_load(display) == 0)
		return display;
	display_destroy(display);
	return NULL;
}

void display_destroy(struct display *display)
{
	display_detach(display);
	for (int i = 0; i < PAGES_MAX; i++)
		view_finish(&display->views[i]);
	free(display);
}

/* The same page of the same file, so that saving a file does not turn the page. */
static int find_again(const struct page_set *set, const struct rotation *old, int index)
{
	const char *path = old->entries[index].page->path;
	int earlier = 0;

	for (int i = 0; i < index; i++)
		earlier += strcmp(old->entries[i].page->path, path) == 0;
	for (size_t i = 0; i < set->count; i++)
		if (strcmp(set->pages[i].path, path) == 0 && earlier-- == 0)
			return (int)i;
	return NO_PAGE;
}

int display_load(struct display *display)
{
	const struct display_context *context = display->context;
	const struct page_set *set = context->set;
	struct page_view views[PAGES_MAX] = {0};
	struct rotation old = display->rotation;
	int r = 0;

	for (size_t i = 0; i < set->count && r == 0; i++) {
		r = view_init(&views[i], &set->pages[i], context->event, context->changed,
		              context->data);
		for (int j = 0; j < old.count && r == 0; j++)
			view_take_history(&views[i], &display->views[j]);
	}
	for (int i = 0; i < PAGES_MAX; i++)
		view_finish(&display->views[i]);
	memcpy(display->views, views, sizeof(views));
	memset(display->popups, 0, sizeof(display->popups));
	rotation_init(&display->rotation, set);
	for (int i = 0; i < old.count; i++) {
		int index = find_again(set, &old, i);

		if (index != NO_PAGE)
			rotation_resume(&display->rotation, index, &old, i, clock_now());
	}
	display->chosen = display->shown = NO_PAGE;
	display->stale = true;
	display->surface.reported = (struct error){0};
	memset(display->surface.measured, 0, sizeof(display->surface.measured));
	return r;
}

int display_attach(struct display *display, struct oled *oled, const struct oled_panel_info *panel)
{
	struct surface *surface = &display->surface;
	uint32_t flags =
		OLED_LAYER_BACKDROP | (display->context->kept ? OLED_LAYER_KEPT : OLED_LAYER_KEYS);
	int r;

	display_detach(display);
	surface->oled = oled;
	surface->width = panel->width;
	surface->height = panel->height;
	surface->depth = panel->depth;
	memset(surface->measured, 0, sizeof(surface->measured));
	display->stale = true;
	display->deferred = 0;
	display->slide = (struct slide){0};
	r = oled_layer_create(oled, panel->name, LAYER_NAME, NULL, flags, &surface->layer);
	return r < 0 ? r : oled_layer_set_z(surface->layer, LAYER_Z);
}

void display_detach(struct display *display)
{
	oled_layer_destroy(display->surface.layer);
	display->surface.layer = NULL;
}

void display_begin(struct display *display, enum page_occasion occasion)
{
	for (int i = 0; i < display->rotation.count; i++)
		if (display->has_page[i] && display->views[i].page->occasion == (int)occasion)
			rotation_trigger(&display->rotation, i, occasion, clock_now());
}

/* A message, such as a doorbell's, is news even if it is the first or repeats the last. The first
 * reading of a figure is not, nor is the same reading after a failure. */
static bool is_message(const struct page_set *set, const struct template *template)
{
	for (size_t i = 0; i < template->count; i++) {
		const struct declared_source *source =
			template->parts[i].is_name
				? page_set_find_source(set, template->parts[i].text)
				: NULL;

		if (source && !source->every)
			return true;
	}
	return false;
}

static void watch_popup(struct display *display, int index, uint64_t now)
{
	const struct template *template = &display->views[index].page->popup;
	struct popup_state *state = &display->popups[index];
	char text[TEMPLATE_TEXT_SIZE];
	struct value value = template_value(template, &display->lookup, text);
	bool was_missing = state->missing, news;
	uint64_t hash;

	state->missing = value.type == VALUE_MISSING;
	if (state->missing)
		return;
	template_write(template, &display->lookup, text);
	hash = hash_text(value.type == VALUE_DATA ? value.serial : 0, text);
	news = state->last && hash != state->last;
	if (was_missing && now >= display->context->quiet_until)
		news = news || is_message(display->context->set, template);
	state->last = hash;
	if (news)
		rotation_trigger(&display->rotation, index, OCCASION_NONE, now);
}

void display_choose(struct display *display, uint64_t now, uint64_t *next,
                    const struct template_visitor *visitor)
{
	struct rotation *rotation = &display->rotation;

	for (int i = 0; i < rotation->count; i++) {
		const struct page *page = rotation->entries[i].page;
		bool possible = display->has_page[i] && page->widget_count &&
		                (!display->context->stopping || page->occasion == OCCASION_STOP);

		rotation->entries[i].due =
			possible && condition_holds(&page->when, &display->lookup);
		if (!possible && i == rotation->current)
			rotation->by_name = false;
		if (!display->has_page[i])
			continue;
		condition_visit(&page->when, visitor);
		visitor->visit(visitor->data, &page->popup);
		if (page->popup.line)
			watch_popup(display, i, now);
	}
	display->chosen = rotation_choose(rotation, now, next);
	/* The first page waits for every condition, but a later one only for its own values. */
	display->lacks_values = display->shown == NO_PAGE;
	for (int i = 0; i < rotation->count; i++)
		if (display->has_page[i])
			view_select(&display->views[i], &display->lookup,
			            i == display->chosen && display->surface.layer, visitor);
}

/* Every change of page comes through here. */
static void turn_page(struct display *display, struct page_view *view)
{
	struct oled_layer *layer = display->surface.layer;

	if (view)
		paint_view(view, &display->surface, true);
	else
		oled_clear(layer, NULL, OLED_TRANSPARENT);
	if (display->context->stopping)
		oled_layer_set_timeout(layer, STOP_PAGE_MS);
	display->shown = display->chosen;
	display->stale = false;
	display->patience = 0;
}

/* Only from one ordinary page to another: news is shown at once. */
static bool may_slide(const struct display *display)
{
	const struct page *page;

	if (display->stale || display->context->kept || display->shown == NO_PAGE ||
	    display->chosen == NO_PAGE)
		return false;
	page = display->views[display->chosen].page;
	return page->slide && !page->popup.line && !page->occasion;
}

/* Turns to the chosen page, once the one on show has slid away. */
static void leave_page(struct display *display, struct page_view *view, uint64_t now)
{
	struct slide *slide = &display->slide;

	if (!may_slide(display))
		slide_stop(slide, &display->surface);
	else if (slide->phase == SLIDE_STILL)
		slide_start(slide, &display->surface, now);
	if (slide_is_leaving(slide, now))
		return;
	turn_page(display, view);
	slide_turn(slide, &display->surface, now);
}

/* A page from --once or a stop page would show again between two pages, and after this run. A
 * timeout ends it with no wait for the bus. */
static void end_kept_page(const struct surface *surface)
{
	struct oled_layer *kept;

	if (oled_layer_open(surface->oled, surface->panel, LAYER_NAME, &kept) < 0)
		return;
	oled_layer_set_timeout(kept, 1);
	oled_commit(kept, OLED_COMMIT_ASYNC);
	oled_layer_destroy(kept);
}

int display_draw(struct display *display, uint64_t now, uint64_t patience, uint64_t *next)
{
	struct page_view *view =
		display->chosen == NO_PAGE ? NULL : &display->views[display->chosen];
	struct surface *surface = &display->surface;
	uint32_t flags = display->context->kept ? OLED_COMMIT_SHOWN : OLED_COMMIT_ASYNC;
	bool ready, changed = true;
	int r;

	for (int i = 0; i < display->rotation.count; i++) {
		uint64_t due = display->has_page[i]
		                       ? view_sample(&display->views[i], &display->lookup, now)
		                       : CLOCK_NEVER;

		*next = MIN(*next, due);
	}
	if (!surface->layer)
		return 1;
	ready = !view || view_prepare(view, surface, &display->lookup);
	if (display->stale || display->chosen != display->shown) {
		if (display->lacks_values && !sources_answered(display->context->sources))
			ready = false;
		if (!display->patience)
			display->patience = now + patience;
		if (now < display->patience && !ready) {
			*next = MIN(*next, display->patience);
			return 0;
		}
		leave_page(display, view, now);
	} else {
		display->patience = 0;
		changed = view && paint_view(view, surface, false);
		/* The page that was leaving is wanted again. */
		if (display->slide.phase == SLIDE_LEAVING)
			changed |= slide_stop(&display->slide, surface);
	}
	if (!slide_step(&display->slide, surface, now, next) && !changed)
		return 1;
	if (view && (view->page->wake || view->page->occasion))
		flags |= OLED_COMMIT_WAKE;
	r = oled_commit(surface->layer, flags);
	if (r < 0)
		return r;
	if (!display->has_committed && !display->context->kept)
		end_kept_page(surface);
	display->has_committed = true;
	return 1;
}
