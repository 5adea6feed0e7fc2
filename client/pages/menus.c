#include "pages/menus.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "common/log.h"
#include "pages/expression/format.h"
#include "pages/expression/json.h"
#include "pages/expression/quantity.h"
#include "pages/expression/text.h"

#define MAX_ROWS 10000
#define CONTRAST_STEPS 20
#define VOLUME_STEPS 50
#define BAR_TIMEOUT (5 * USEC_PER_SEC) /* of one that no menu opened */

struct visited_menu {
	struct visited_menu *next, *parent;
	const struct page *page;
	const struct menu_config *config;
	int selected;
};

/* Whether to go on. The connection reports its own loss. */
static bool succeeded(struct menus *menus, int r)
{
	if (r >= 0)
		return true;
	if (r != -ENOTCONN && r != -EINTR)
		log_warning("the menu is closed: %s",
		            r == -ENOMEM ? "out of memory" : oled_error(menus->surface->oled));
	menus_close(menus);
	return false;
}

/* Puts what the settings now describe on the screen. */
static void show(struct menus *menus, int showing, int selected)
{
	struct menu_settings *settings = &menus->settings;
	int r = 0;

	settings->oled = menus->surface->oled;
	settings->panel = menus->surface->panel;
	settings->z = MENUS_Z;
	settings->color = OLED_WHITE;
	settings->title = *menus->title ? menus->title : NULL;
	settings->is_bar = showing == SHOWING_BAR;
	settings->timeout = menus->current ? menus->current->config->timeout : BAR_TIMEOUT;
	if (!menus->showing)
		r = menu_init(&menus->menu, settings);
	menus->showing = showing;
	succeeded(menus, r < 0 ? r : menu_replace(&menus->menu, selected));
}

/* As a command is to get it: text as its source gave it, and a list or an object as JSON. */
static const char *item_text(const struct value *item, struct arena *arena)
{
	char buffer[FORMAT_SIZE], *dump;
	const char *text;
	json_t *json;

	if (item->type == VALUE_TEXT && item->original)
		return arena_copy(arena, item->original);
	if (!value_has_items(item))
		return arena_copy(arena, format_value(item, NULL, buffer) ?: "");
	json = value_to_json(item);
	dump = json_dumps(json, JSON_COMPACT);
	text = arena_copy(arena, dump ?: "");
	free(dump);
	json_decref(json);
	return text;
}

static enum menu_sign sign_of(const struct action *item, const struct lookup *lookup)
{
	if (item->checked.line)
		return condition_holds(&item->checked, lookup) ? MENU_SIGN_CHECKED
		                                               : MENU_SIGN_UNCHECKED;
	return item->menu || item->adjust ? MENU_SIGN_MORE : MENU_SIGN_NONE;
}

static uint64_t hash_values(const struct menus *menus)
{
	const struct menu_config *config = menus->current->config;
	uint64_t hash = template_hash(&config->title, menus->lookup, 1);

	for (const struct action *item = config->items; item; item = item->next) {
		hash = template_hash(&item->each, menus->lookup, hash);
		hash = template_hash(&item->label, menus->lookup, hash);
		hash = condition_hash(&item->when, menus->lookup, hash);
		hash = condition_hash(&item->checked, menus->lookup, hash);
	}
	return hash;
}

static struct value repeats_of(struct menus *menus, const struct action *item)
{
	return item->each.line ? template_list(&item->each, menus->lookup, &menus->arena)
	                       : (struct value){.size = 1};
}

/* Into an empty arena. */
static int make_rows(struct menus *menus)
{
	const struct menu_config *config = menus->current->config;
	size_t room = 1;
	char text[TEMPLATE_TEXT_SIZE];
	enum menu_sign *signs;
	const char **labels;
	int count = 0;

	for (const struct action *item = config->items; item; item = item->next)
		room = MIN(room + repeats_of(menus, item).size, MAX_ROWS);
	menus->rows = arena_alloc(&menus->arena, room * sizeof(*menus->rows));
	labels = (const char **)arena_alloc(&menus->arena, room * sizeof(*labels));
	signs = arena_alloc(&menus->arena, room * sizeof(*signs));
	if (!menus->rows || !labels || !signs)
		return -ENOMEM;
	labels[0] = "(empty)";

	for (const struct action *item = config->items; item; item = item->next) {
		struct value list = repeats_of(menus, item);
		struct lookup lookup = *menus->lookup;

		for (size_t i = 0; i < list.size; i++) {
			lookup.item = item->each.line ? &list.items[i] : NULL;
			lookup.index = (int)i + 1;
			if (!condition_holds(&item->when, &lookup))
				continue;
			if ((size_t)count == room) {
				template_warn(&item->label, &lookup,
				              "a menu shows only its first %d items", MAX_ROWS);
				break;
			}
			template_write(&item->label, &lookup, text);
			labels[count] = arena_copy(&menus->arena, text);
			signs[count] = sign_of(item, &lookup);
			menus->rows[count] = (struct menu_row){
				item, lookup.item ? item_text(lookup.item, &menus->arena) : NULL};
			if (!labels[count] || (lookup.item && !menus->rows[count].item))
				return -ENOMEM;
			count++;
		}
	}
	template_write(&config->title, menus->lookup, menus->title);
	menus->settings.title = *menus->title ? menus->title : NULL;
	menus->settings.labels = labels;
	menus->settings.signs = signs;
	menus->settings.count = MAX(count, 1);
	menus->hash = hash_values(menus);
	return 0;
}

static void show_list(struct menus *menus)
{
	if (!menus->current) {
		menus_close(menus);
		return;
	}
	arena_clear(&menus->arena);
	if (succeeded(menus, make_rows(menus)))
		show(menus, SHOWING_LIST, menus->current->selected);
}

/* The mark stays on its item when others come and go. */
static void refresh_list(struct menus *menus)
{
	struct arena old_arena = menus->arena;
	int selected = menus->menu.selected, r;
	struct menu_row old = menus->rows[selected];

	menus->arena = (struct arena){0};
	r = make_rows(menus);
	for (int i = 0, before = selected, nearest = MAX_ROWS; r == 0 && i < menus->settings.count;
	     i++) {
		if (menus->rows[i].action == old.action &&
		    text_equal(menus->rows[i].item, old.item) && abs(i - before) < nearest) {
			nearest = abs(i - before);
			selected = i;
		}
	}
	arena_clear(&old_arena);
	/* A menu that was empty was waiting for its values. */
	if (!old.action)
		selected = menus->current->selected;
	succeeded(menus, r < 0 ? r : menu_refresh(&menus->menu, selected));
}

void menus_open(struct menus *menus, const struct page *page, const struct menu_config *config)
{
	struct visited_menu *menu = menus->visited, *open = menus->current;

	while (menu && menu->config != config)
		menu = menu->next;
	if (!menu && (menu = arena_alloc(&menus->visits, sizeof(*menu)))) {
		*menu = (struct visited_menu){menus->visited, NULL, page, config};
		menus->visited = menu;
	}
	while (open && open != menu)
		open = open->parent;
	if (menu && !open)
		menu->parent = menus->current;
	menus->current = menu;
	show_list(menus);
}

void menus_open_bar(struct menus *menus, enum adjusted what)
{
	const struct surface *surface = menus->surface;
	int steps = what == ADJUST_VOLUME ? VOLUME_STEPS : CONTRAST_STEPS;
	struct value volume = menus->lookup->get(menus->lookup->data, PLAYER_VOLUME);
	struct oled_panel_info panel;
	struct quantity level = {0};

	if (what == ADJUST_VOLUME && quantity_of(&volume, &level) < 0) {
		sources_warn(menus->sources, PLAYER_VOLUME, "there is no volume to adjust");
		return;
	}
	if (what == ADJUST_CONTRAST) {
		if (!succeeded(menus, oled_get_panel(surface->oled, surface->panel, &panel)))
			return;
		level.number = panel.contrast * 100.0 / UINT8_MAX;
	}
	snprintf(menus->title, sizeof(menus->title), "%s",
	         menus->showing          ? menus->settings.labels[menus->menu.selected]
	         : what == ADJUST_VOLUME ? "Volume"
	                                 : "Contrast");
	menus->adjusted = what;
	menus->applied = (int)(CLAMP(level.number, 0, 100) * steps / 100 + 0.5);
	menus->settings.count = steps + 1;
	show(menus, SHOWING_BAR, menus->applied);
}

/* Once for all the keys that came together. A faulty panel keeps the setting. */
static void apply_bar(struct menus *menus)
{
	int step = menus->menu.selected;

	if (menus->showing != SHOWING_BAR || step == menus->applied)
		return;
	menus->applied = step;
	if (menus->adjusted == ADJUST_VOLUME)
		players_control(
			sources_players(menus->sources),
			&(struct player_command){PLAYER_SET_VOLUME, step * 100 / VOLUME_STEPS});
	else
		oled_set_contrast(menus->surface->oled, menus->surface->panel,
		                  (step * UINT8_MAX + CONTRAST_STEPS / 2) / CONTRAST_STEPS);
}

static void ask_question(struct menus *menus)
{
	static const char *const answers[] = {"No", "Yes"};
	const char *label = menus->settings.labels[menus->menu.selected];

	snprintf(menus->title, sizeof(menus->title), "%s%s", label, strchr(label, '?') ? "" : "?");
	menus->list = menus->settings;
	menus->settings.labels = answers;
	menus->settings.signs = NULL;
	menus->settings.count = ARRAY_SIZE(answers);
	show(menus, SHOWING_QUESTION, 0);
}

/* Back to the rows that the question was about, whatever the values have done meanwhile. */
static void end_question(struct menus *menus)
{
	menus->settings = menus->list;
	template_write(&menus->current->config->title, menus->lookup, menus->title);
	show(menus, SHOWING_LIST, menus->current->selected);
}

const struct menu_row *menus_take_key(struct menus *menus, uint32_t key, uint32_t action,
                                      const struct page **page)
{
	int r = menu_take_key(&menus->menu, key, action), selected = menus->menu.selected;
	bool confirmed = menus->showing == SHOWING_QUESTION;
	const struct menu_row *row;

	if (menus->showing == SHOWING_LIST && menus->rows[0].action)
		menus->current->selected = selected;
	if (!succeeded(menus, r) || r == MENU_OPEN)
		return NULL;
	if (menus->showing == SHOWING_BAR) {
		apply_bar(menus);
		show_list(menus);
		return NULL;
	}
	if (confirmed)
		end_question(menus);
	if (!menus->showing || (confirmed && (r == MENU_LEFT || selected == 0)))
		return NULL;
	row = &menus->rows[menus->menu.selected];
	if (r == MENU_LEFT || !row->action) {
		menus->current = menus->current->parent;
		show_list(menus);
		return NULL;
	}
	if (row->action->confirm && !confirmed) {
		ask_question(menus);
		return NULL;
	}
	*page = menus->current->page;
	return row;
}

void menus_visit_names(const struct menus *menus, const struct name_visitor *visitor)
{
	if (menus->current)
		menu_config_visit_names(menus->current->config, visitor);
}

void menus_update(struct menus *menus, uint64_t *next)
{
	if (menus->showing == SHOWING_LIST && hash_values(menus) != menus->hash)
		refresh_list(menus);
	while (menus->showing && menu_deadline(&menus->menu) <= clock_now()) {
		int r;

		apply_bar(menus);
		r = menu_update(&menus->menu);
		if (succeeded(menus, r) && r == MENU_TIMED_OUT)
			menus_close(menus);
	}
	if (menus->showing)
		*next = MIN(*next, menu_deadline(&menus->menu));
}

void menus_close(struct menus *menus)
{
	if (menus->showing)
		menu_finish(&menus->menu);
	arena_clear(&menus->arena);
	menus->showing = SHOWING_NOTHING;
	menus->current = NULL;
}

void menus_finish(struct menus *menus)
{
	menus_close(menus);
	arena_clear(&menus->visits);
	menus->visited = NULL;
}
