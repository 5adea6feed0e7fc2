#include "pages/display.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/clock.h"

#define LAYER_Z (-1000000)
#define TOP_HEIGHT 2000000 /* how much higher the layer lies with a page that is `on-top` */
#define IDLE_DEPTH 1000000 /* how much lower the layer lies while it shows no page */
/* A stop page is a kept layer. This ends it if no start of the program replaces it. */
#define STOP_PAGE_MS 180000

static struct value get_value(void *data, const char *name)
{
	struct display *display = data;
	struct value value = view_panel_value(&display->surface, name);

	if (value.type == VALUE_MISSING)
		value = sources_get(display->context->sources, name);
	display->lacks_values = display->lacks_values || value.type == VALUE_MISSING;
	return value;
}

static struct value get_value_for_chosen(void *data, const char *name)
{
	struct display *display = data;
	struct value value = get_value(display, name);

	return value.type == VALUE_MISSING
	               ? popup_held_value(&display->views[display->chosen].popup, name)
	               : value;
}

static void warn(void *data, const char *name, const char *message)
{
	sources_warn(((struct display *)data)->context->sources, name, message);
}

struct display *display_create(const struct display_context *context, const char *panel)
{
	struct display *display = calloc(1, sizeof(*display));

	if (!display)
		return NULL;
	display->context = context;
	display->menus = (struct menus){&display->surface, &display->lookup, context->sources};
	display->lookup = (struct lookup){get_value, display, warn};
	display->chosen_lookup = (struct lookup){get_value_for_chosen, display, warn};
	snprintf(display->surface.panel, sizeof(display->surface.panel), "%s", panel);
	if (display_load(display) == 0)
		return display;
	display_destroy(display);
	return NULL;
}

static void destroy_views(struct page_view *views, int count)
{
	for (int i = 0; i < count; i++)
		view_finish(&views[i]);
	free(views);
}

void display_destroy(struct display *display)
{
	display_detach(display);
	menus_finish(&display->menus);
	destroy_views(display->views, display->schedule.count);
	free(display);
}

int display_load(struct display *display)
{
	const struct display_context *context = display->context;
	const struct page_set *set = context->set;
	struct page_view *views = calloc(set->count + 1, sizeof(*views));
	struct widget_context shared = {&display->surface,
	                                .keeps_history = !context->kept,
	                                .is_preview = context->every_panel,
	                                .event = context->event,
	                                .changed = context->changed,
	                                .data = context->data};
	int old_count = display->schedule.count, r = 0;

	if (!views)
		return -ENOMEM;
	for (size_t i = 0; i < set->count && r == 0; i++) {
		int before = schedule_find_again(&display->schedule, set, (int)i);
		struct page_view *old = before == NO_PAGE ? NULL : &display->views[before];

		r = view_init(&views[i], &set->pages[i], &shared);
		if (old && template_equal(&old->page->popup, &set->pages[i].popup)) {
			views[i].popup = old->popup;
			old->popup = (struct popup){0};
		}
		if (r == 0 && old_count)
			view_select(&views[i], &display->lookup, false, NULL);
		for (int j = 0; j < old_count && r == 0; j++)
			view_resume(&views[i], &display->views[j]);
	}
	menus_finish(&display->menus);
	destroy_views(display->views, old_count);
	display->views = views;
	schedule_load(&display->schedule, set, clock_now());
	display->chosen = display->shown = NO_PAGE;
	display->needs_redraw = true;
	memset(display->surface.measured, 0, sizeof(display->surface.measured));
	return r;
}

/* Above the pages of programs that were there before, and the same after the daemon restarts. The
 * process's number parts programs that start together. */
static int choose_z(struct oled *oled, const char *panel)
{
	struct oled_layer_info *layers = NULL;
	int count = oled_list_layers(oled, panel, &layers), highest = LAYER_Z;

	for (int i = 0; i < count; i++) {
		int z = layers[i].z < LAYER_Z ? layers[i].z + IDLE_DEPTH
		        : layers[i].z > 0     ? layers[i].z - TOP_HEIGHT
		                              : layers[i].z;
		bool replaced = (layers[i].flags & OLED_LAYER_KEPT) && layers[i].uid == geteuid();

		if (strcmp(layers[i].name, LAYER_NAME) == 0 && !replaced && z < LAYER_Z / 2)
			highest = MAX(highest, z);
	}
	oled_free(layers);
	return highest + 1 + getpid() % 1000;
}

int display_attach(struct display *display, struct oled *oled, const struct oled_panel_info *panel)
{
	struct surface *surface = &display->surface;
	uint32_t flags =
		OLED_LAYER_BACKDROP | (display->context->kept ? OLED_LAYER_KEPT : OLED_LAYER_KEYS);

	display_detach(display);
	surface->oled = oled;
	surface->width = panel->width;
	surface->height = panel->height;
	surface->depth = panel->depth;
	memset(surface->measured, 0, sizeof(surface->measured));
	display->needs_redraw = true;
	display->deferred = 0;
	display->slide = (struct slide){0};
	display->z = display->z ? display->z : choose_z(oled, panel->name);
	return oled_layer_create(oled, panel->name, LAYER_NAME, NULL, flags, &surface->layer);
}

void display_detach(struct display *display)
{
	menus_close(&display->menus);
	oled_layer_destroy(display->surface.layer);
	display->surface.layer = NULL;
}

void display_begin(struct display *display, enum machine_event event)
{
	for (int i = 0; i < display->schedule.count; i++)
		if (display->views[i].on_panel && display->views[i].page->on == event)
			schedule_trigger(&display->schedule, i, event, clock_now());
}

int display_find_page(const struct display *display, const char *name)
{
	for (int i = 0; i < display->schedule.count; i++) {
		const struct page *page = display->views[i].page;

		if (display->views[i].on_panel && page->widgets && page->name &&
		    strcmp(page->name, name) == 0)
			return i;
	}
	return NO_PAGE;
}

bool display_has_pages(const struct display *display)
{
	for (int i = 0; i < display->schedule.count; i++)
		if (display->views[i].on_panel && display->views[i].page->widgets)
			return true;
	return false;
}

static bool has_keys_without_page(const struct display *display)
{
	for (int i = 0; i < display->schedule.count; i++)
		if (display->views[i].on_panel && page_is_only_keys(display->views[i].page))
			return true;
	return false;
}

bool display_dismiss(struct display *display)
{
	struct schedule *schedule = &display->schedule;
	struct schedule_entry *entry = &schedule->entries[MAX(display->shown, 0)];

	if (display->shown == NO_PAGE || display->shown != display->chosen || !entry->page->dismiss)
		return false;
	entry->dismissed_until = clock_now() + entry->page->dismiss;
	entry->until = 0;
	if (display->shown == schedule->current)
		schedule->by_name = false;
	display->chosen = NO_PAGE;
	return true;
}

void display_choose(struct display *display, uint64_t now, uint64_t *next,
                    const struct name_visitor *visitor)
{
	struct schedule *schedule = &display->schedule;

	for (int i = 0; i < schedule->count; i++) {
		const struct page *page = schedule->entries[i].page;
		uint64_t dismissed_until = schedule->entries[i].dismissed_until;
		struct popup *popup = &display->views[i].popup;
		bool possible = display->views[i].on_panel && page->widgets &&
		                (!display->context->stopping || page->on == MACHINE_STOP);

		schedule->entries[i].due = possible && now >= dismissed_until &&
		                           condition_holds(&page->when, &display->lookup);
		if (now < dismissed_until)
			*next = MIN(*next, dismissed_until);
		if (!possible && i == schedule->current)
			schedule->by_name = false;
		if (!display->views[i].on_panel)
			continue;
		keys_visit_names(page_keys, page, visitor);
		controls_want_volume(&page->controls, visitor);
		if (page->popup.line &&
		    popup_watch(popup, display->context->set, page, &display->lookup, now))
			schedule_trigger(schedule, i, MACHINE_NO_EVENT, now);
		if (page->popup.line && schedule->entries[i].until > now)
			popup_hold(popup, page, &display->lookup);
		else
			popup_release(popup);
	}
	display->chosen = display->context->only_page
	                          ? display_find_page(display, display->context->only_page)
	                          : schedule_choose(schedule, now, next);
	/* The first page waits for every condition, but a later one only for its own values. */
	display->lacks_values = display->shown == NO_PAGE;
	menus_visit_names(&display->menus, visitor);
	for (int i = 0; i < schedule->count; i++) {
		struct page_view *view = &display->views[i];
		bool chosen = i == display->chosen;

		view->part = i == schedule->current ? schedule->part : 0;
		if (view->on_panel)
			view_select(view, chosen ? &display->chosen_lookup : &display->lookup,
			            chosen && display->surface.layer, visitor);
		/* The choice above did not know that this page needs a timer. */
		if (view->parts != schedule->entries[i].parts)
			*next = now;
		schedule->entries[i].parts = view->parts;
	}
}

/* Every change of page comes through here. */
static void turn_page(struct display *display, struct page_view *view)
{
	struct oled_layer *layer = display->surface.layer;

	if (view)
		view_draw(view, true);
	else
		oled_clear(layer, NULL, OLED_TRANSPARENT);
	/* With no page, it leaves the keys to any other oled-pages that has a use for them. */
	oled_layer_set_z(layer, display->z + (!view                ? -IDLE_DEPTH
	                                      : view->page->on_top ? TOP_HEIGHT
	                                                           : 0));
	oled_layer_set_hidden(layer, !view && display_has_pages(display) &&
	                                     !has_keys_without_page(display));
	if (display->context->stopping)
		oled_layer_set_timeout(layer, STOP_PAGE_MS);
	display->shown = display->chosen;
	display->needs_redraw = false;
	display->wait_until = 0;
}

/* Only from one ordinary page to another: a pop-up is shown at once. */
static bool may_slide(const struct display *display, const struct page_view *to)
{
	return !display->needs_redraw && !display->context->kept && display->shown != NO_PAGE &&
	       to && to->page->slide && !to->page->on_top &&
	       !display->views[display->shown].page->on_top && page_is_ordinary(to->page);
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

int display_draw(struct display *display, uint64_t now, uint64_t max_wait, uint64_t *next)
{
	struct page_view *view =
		display->chosen == NO_PAGE ? NULL : &display->views[display->chosen];
	struct surface *surface = &display->surface;
	uint32_t flags = display->context->kept ? OLED_COMMIT_SHOWN : OLED_COMMIT_ASYNC;
	bool ready, changed = true;
	int r;

	for (int i = 0; i < display->schedule.count; i++) {
		uint64_t due = display->views[i].on_panel
		                       ? view_sample(&display->views[i], &display->lookup, now)
		                       : CLOCK_NEVER;

		*next = MIN(*next, due);
	}
	if (!surface->layer)
		return 1;
	menus_update(&display->menus, next);
	if (view && display->chosen != display->shown && !display->context->kept)
		view->blinks_from = now;
	ready = !view || view_prepare(view, &display->chosen_lookup, now, next);
	if (display->needs_redraw || display->chosen != display->shown) {
		if (display->lacks_values && !sources_answered(display->context->sources))
			ready = false;
		if (!display->wait_until)
			display->wait_until = now + max_wait;
		if (now < display->wait_until && !ready) {
			*next = MIN(*next, display->wait_until);
			return 0;
		}
		if (slide_make_way(&display->slide, surface, may_slide(display, view), now))
			turn_page(display, view);
	} else {
		display->wait_until = 0;
		changed = view && view_draw(view, false);
		/* The page that was leaving is wanted again. */
		if (display->slide.phase == SLIDE_LEAVING)
			changed |= slide_stop(&display->slide, surface);
	}
	if (!slide_step(&display->slide, surface, now, next) && !changed)
		return 1;
	if (view && (display->must_wake || view->page->wake || view->page->on))
		flags |= OLED_COMMIT_WAKE;
	display->must_wake = false;
	r = oled_commit(surface->layer, flags);
	if (r < 0)
		return r;
	if (!display->has_committed && !display->context->kept && display_has_pages(display))
		end_kept_page(surface);
	display->has_committed = true;
	return 1;
}
