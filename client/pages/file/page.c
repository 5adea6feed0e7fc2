#include "pages/file/page.h"

#include <string.h>

#include "pages/expression/path.h"

#define MAX_MARGIN 64
#define MAX_PRIORITY 1000000
#define FIELD(member) offsetof(struct page, member)

const struct choice machine_event_names[] = {{"start", MACHINE_START}, {"stop", MACHINE_STOP}, {0}};

const struct key page_keys[] = {
	{"name", &key_string, FIELD(name), .max = OLED_MAX_NAME},
	{"panel", &key_string, FIELD(panel), .max = OLED_MAX_NAME},
	{"duration", &key_time, FIELD(duration)},
	{"when", &key_condition, FIELD(when)},
	{"priority", &key_int, FIELD(priority), -MAX_PRIORITY, MAX_PRIORITY},
	{"popup", &key_names, FIELD(popup)},
	{"on", &key_choice, FIELD(on), .choices = machine_event_names},
	{"wake", &key_bool, FIELD(wake)},
	{"on-top", &key_bool, FIELD(on_top)},
	{"dismiss", &key_time, FIELD(dismiss)},
	{"slide", &key_bool, FIELD(slide)},
	{"zoom", &key_bool, FIELD(zoom)},
	{"margin", &key_int, FIELD(margin), 0, MAX_MARGIN},
	{"gap", &key_int, FIELD(gap), 0, MAX_MARGIN},
	{"background", &key_color, FIELD(background)},
	{0},
};

void page_visit_names(const struct page *page, const struct name_visitor *visitor)
{
	keys_visit_names(page_keys, page, visitor);
	for (const struct widget_config *widget = page->root; widget; widget = widget->next)
		widget_config_visit_names(widget, visitor);
	for (const struct menu_config *menu = page->controls.menus; menu; menu = menu->next)
		menu_config_visit_names(menu, visitor);
	for (const struct player_config *player = page->players; player; player = player->next)
		player_config_visit_names(player, visitor);
}

static void page_finish(struct page *page)
{
	for (struct widget_config *next; page->root; page->root = next) {
		next = page->root->next;
		widget_config_destroy(page->root);
	}
	controls_finish(&page->controls);
	keys_finish(page_keys, page);
	player_sections_destroy(page->players);
	free(page->path);
	free(page->folder);
}

static void mark_needed(void *data, const char *name, const char *format, int line)
{
	struct page_set *set = data;
	const struct source_config *source = page_set_find_source(set, name);

	if (!source || set->source_origins[source - set->sources].needed)
		return;
	set->source_origins[source - set->sources].needed = true;
	if (source_config_value(source))
		template_visit_names(source_config_value(source),
		                     &(struct name_visitor){mark_needed, set});
}

void page_set_drop_faulty(struct page_set *set)
{
	size_t pages = 0, sources = 0;

	for (size_t i = 0; i < set->count; i++)
		if (!set->pages[i].faulty)
			page_visit_names(&set->pages[i], &(struct name_visitor){mark_needed, set});
	for (size_t i = 0; i < set->source_count; i++) {
		if (set->source_origins[i].needed ||
		    !set->pages[set->source_origins[i].page].faulty) {
			set->source_origins[sources] = set->source_origins[i];
			set->sources[sources++] = set->sources[i];
		} else {
			source_config_finish(&set->sources[i]);
		}
	}
	for (size_t i = 0; i < set->count; i++) {
		if (set->pages[i].faulty)
			page_finish(&set->pages[i]);
		else
			set->pages[pages++] = set->pages[i];
	}
	set->source_count = sources;
	set->count = pages;
}

void page_set_destroy(struct page_set *set)
{
	if (!set)
		return;
	for (size_t i = 0; i < set->count; i++)
		page_finish(&set->pages[i]);
	for (size_t i = 0; i < set->source_count; i++)
		source_config_finish(&set->sources[i]);
	keys_finish(broker_keys, &set->broker);
	audio_config_finish(&set->audio);
	maps_destroy(set->maps);
	free(set);
}

const struct menu_config *page_set_find_menu(const struct page_set *set, struct suggestion *name,
                                             const struct page **page)
{
	const struct menu_config *menu = NULL;

	for (size_t i = 0; !menu && i < set->count; i++) {
		*page = &set->pages[i];
		menu = controls_find_menu(&(*page)->controls, name);
	}
	return menu;
}

size_t page_set_list_players(const struct page_set *set,
                             const struct player_config *players[PLAYERS_DECLARED_MAX])
{
	size_t count = 0;

	for (const struct page *page = set->pages; page < set->pages + set->count; page++)
		for (const struct player_config *player = page->players;
		     player && count < PLAYERS_DECLARED_MAX; player = player->next)
			players[count++] = player;
	return count;
}

size_t page_set_count_pages(const struct page_set *set)
{
	size_t count = 0;

	for (size_t i = 0; i < set->count; i++)
		count += set->pages[i].widgets && !set->pages[i].faulty;
	return count;
}

const struct source_config *page_set_find_source(const struct page_set *set, const char *name)
{
	for (size_t i = 0; i < set->source_count; i++)
		if (path_after(name, set->sources[i].name))
			return &set->sources[i];
	return NULL;
}
