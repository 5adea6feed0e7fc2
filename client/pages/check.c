/* What only the daemon knows. None of it is an error, since a page waits for its panel and does
 * without its font. */

#include "pages/check.h"

#include <stdio.h>
#include <string.h>

#include "common/log.h"
#include "pages/view.h"

const struct oled_panel_info *check_panel(const struct page *page,
                                          const struct oled_panel_info *panels, int count,
                                          struct error *error)
{
	struct suggestion suggestion = {.typed = page->panel};

	for (int i = 0; i < count; i++) {
		if (!page->panel || strcmp(page->panel, panels[i].name) == 0)
			return &panels[i];
		suggestion_offer(&suggestion, panels[i].name);
	}
	if (page->panel)
		error_format(error, "there is no panel '%s'", page->panel);
	else
		error_format(error, "there is no panel; 'oledctl setup' adds one");
	error_suggest(error, "", &suggestion);
	return NULL;
}

/* Lays the page out as it would be with no value but the panel's own. */
static void check_on_panel(struct oled *oled, const struct page *page,
                           const struct oled_panel_info *panel)
{
	struct surface surface = {oled, .width = panel->width, .height = panel->height,
	                          .depth = panel->depth};
	struct lookup lookup = {view_panel_value, &surface};
	struct page_view view;

	snprintf(surface.panel, sizeof(surface.panel), "%s", panel->name);
	if (view_init(&view, page, &(struct widget_context){&surface}) == 0) {
		view_select(&view, &lookup, true, NULL);
		view_prepare(&view, &lookup, 0, &(uint64_t){0});
	}
	view_finish(&view);
}

static bool check_fonts(struct oled *oled, const struct page *page, const char *panel)
{
	bool good = true;

	for (const struct widget_config *config = page->root; config; config = config->next) {
		struct oled_text_style style = {config->style.font, config->style.lang};
		struct oled_text_metrics metrics;

		if ((style.font || style.lang) &&
		    oled_measure_text(oled, panel, 0, 0, "0", &style, &metrics) < 0) {
			report_warning(&(struct report){page->path},
			               config->parent ? config->line : page->line, "%s",
			               oled_error(oled));
			good = false;
		}
	}
	return good;
}

static void check_page(struct oled *oled, const struct page *page,
                       const struct oled_panel_info *panels, int count)
{
	struct report report = {.path = page->path};
	struct error error;
	const struct oled_panel_info *panel = check_panel(page, panels, count, &error);

	if (!panel && page->panel)
		report_warning(&report, MAX(page->line, 1), "%s", error.message);
	/* A page with a bad font would only be reported again. */
	if (count > 0 && check_fonts(oled, page, panel ? panel->name : NULL) && panel)
		check_on_panel(oled, page, panel);
}

/* The default font and its bold form are always there, so the stock pages need no daemon. */
static bool needs_daemon(const struct page_set *set)
{
	bool needs = false;

	for (const struct page *page = set->pages; page < set->pages + set->count; page++) {
		needs = needs || page->panel;
		for (const struct widget_config *widget = page->root; widget; widget = widget->next)
			needs = needs || widget->style.lang ||
			        strcmp(widget->style.font ?: ":bold", ":bold") != 0;
	}
	return needs;
}

void check_with_daemon(const struct page_set *set, const char *socket)
{
	struct oled *oled = oled_create();
	struct oled_panel_info *panels = NULL;
	int count;

	if (!oled)
		return;
	count = oled_connect(oled, socket) < 0 ? -1 : oled_list_panels(oled, &panels);
	if (count < 0 && needs_daemon(set))
		log_warning("fonts and panels are not checked: %s", oled_error(oled));
	for (size_t i = 0; count >= 0 && i < set->count; i++)
		check_page(oled, &set->pages[i], panels, count);
	oled_free(panels);
	oled_destroy(oled);
}
