#include "pages/file/controls.h"

#include <errno.h>
#include <oled.h>
#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "common/number.h"
#include "common/parse.h"
#include "pages/expression/link.h"
#include "protocol/keys.h"

#define DEFAULT_TIMEOUT (30 * USEC_PER_SEC)

/* "toggle", "volume +2" or "volume 40". */
static int read_player(const struct key_input *input, void *field, struct error *error)
{
	static const struct choice verbs[] = {
		{"toggle", PLAYER_TOGGLE},     {"next", PLAYER_NEXT},
		{"previous", PLAYER_PREVIOUS}, {"stop", PLAYER_STOP},
		{"volume", PLAYER_SET_VOLUME}, {0},
	};
	size_t length = strcspn(input->text, " +-0123456789");
	struct player_command *command = field;
	struct number amount;
	char word[64];

	snprintf(word, sizeof(word), "%.*s", (int)length, input->text);
	if (choice_parse(word, verbs, (int *)&command->verb, error) < 0)
		return -EINVAL;
	if (command->verb != PLAYER_SET_VOLUME)
		return input->text[length] ? key_refuse(input, error, "'%s' alone", word) : 0;
	if (!number_scan(input->text + length, NUMBER_WHOLE | NUMBER_TYPED, &amount) ||
	    *amount.rest || (*amount.unit && strcmp(amount.unit, "%") != 0) ||
	    amount.value < -100 || amount.value > 100)
		return key_refuse(input, error,
		                  "'volume' and a step such as +2 or -2, or a level from 0 to 100");
	command->verb = amount.has_sign ? PLAYER_CHANGE_VOLUME : PLAYER_SET_VOLUME;
	command->percent = (int)amount.value;
	return 0;
}

static const struct key_type key_player = {read_player};

static const struct choice powers[] = {
	{"on", POWER_ON}, {"off", POWER_OFF}, {"toggle", POWER_TOGGLE}, {0}};
static const struct choice adjustables[] = {{"contrast", ADJUST_CONTRAST},
                                            {"brightness", ADJUST_CONTRAST, true},
                                            {"volume", ADJUST_VOLUME},
                                            {0}};

#define FIELD(member) offsetof(struct action, member)

const struct key action_keys[] = {
	{"command", &key_command, FIELD(command)},
	{"page", &key_string, FIELD(page)},
	{"menu", &key_string, FIELD(menu)},
	{"power", &key_choice, FIELD(power), .choices = powers},
	{"contrast", &key_int, FIELD(contrast), 0, UINT8_MAX},
	{"player", &key_player, FIELD(player)},
	{"adjust", &key_choice, FIELD(adjust), .choices = adjustables},
	{0},
};

const struct key item_keys[] = {
	{"each", &key_names, FIELD(each)}, /* first, since only the others may use its item */
	{"label", &key_text, FIELD(label)},
	{"when", &key_condition, FIELD(when)},
	{"checked", &key_condition, FIELD(checked)},
	{"confirm", &key_bool, FIELD(confirm)},
	{0},
};

const struct key menu_keys[] = {
	{"title", &key_text, offsetof(struct menu_config, title)},
	{"timeout", &key_time, offsetof(struct menu_config, timeout)},
	{0},
};

static int append_action(struct action **list, struct action action, void **target,
                         struct error *error)
{
	while (*list)
		list = &(*list)->next;
	*target = *list = malloc(sizeof(action));
	if (!*list)
		return error_set(error, -ENOMEM, "out of memory");
	**list = action;
	(*list)->contrast = -1;
	return 0;
}

#define KEY_CHOICE(name, key) {name, key},

int controls_add_key(struct controls *controls, char *words, int line, void **target,
                     struct error *error)
{
	static const struct choice kinds[] = {{"press", false}, {"hold", true}, {0}};
	static const struct choice keys[] = {FOR_EACH_KEY(KEY_CHOICE){0}};
	const char *name = strsep(&words, " ");
	int key, hold = false;

	if (!*name)
		return error_set(error, -EINVAL, "[on] needs a key, as in [on select]");
	if (choice_parse(name, keys, &key, error) < 0 ||
	    (words && *words && choice_parse(words, kinds, &hold, error) < 0))
		return -EINVAL;
	if (hold && (key == OLED_KEY_CW || key == OLED_KEY_CCW))
		return error_set(error, -EINVAL, "a turn of the knob cannot be held");
	for (const struct action *other = controls->keys; other; other = other->next)
		if (other->key == key && other->hold == hold)
			return error_set(error, -EINVAL,
			                 "this key is repeated; line %d has it already",
			                 other->line);
	return append_action(&controls->keys,
	                     (struct action){.line = line, .key = key, .hold = hold}, target,
	                     error);
}

/* The newest is first. It is added even if it is faulty, so that its items cause no more errors. */
int controls_add_menu(struct controls *controls, const char *words, int line, void **target,
                      struct error *error)
{
	struct menu_config *menu = malloc(sizeof(*menu));

	if (!menu)
		return error_set(error, -ENOMEM, "out of memory");
	*menu = (struct menu_config){controls->menus, line, strdup(words),
	                             .timeout = DEFAULT_TIMEOUT};
	controls->menus = menu;
	if (!menu->name)
		return error_set(error, -ENOMEM, "out of memory");
	if (!*words)
		return error_set(error, -EINVAL, "a menu needs a name, as in [menu settings]");
	*target = menu;
	return 0;
}

int controls_add_item(struct controls *controls, int line, void **target, struct error *error)
{
	if (!controls->menus)
		return error_set(
			error, -EINVAL,
			"[item] needs a [menu NAME] above it, with no [page] between them");
	return append_action(&controls->menus->items, (struct action){.line = line}, target, error);
}

int action_check(const struct action *action, bool is_item, struct error *error)
{
	if (is_item && !action->label.line)
		return error_set(error, -EINVAL, "[item] needs a 'label'");
	if (action->menu && action->adjust)
		return error_set(error, -EINVAL, "'menu' and 'adjust' would both open; give one");
	if (action->command || action->page || action->menu || action->power ||
	    action->contrast >= 0 || action->player.verb || action->adjust)
		return 0;
	return error_set(
		error, -EINVAL,
		"[%s] needs a 'command', 'page', 'menu', 'power', 'contrast', 'player' or 'adjust'",
		is_item ? "item" : "on");
}

const struct menu_config *controls_find_menu(const struct controls *controls,
                                             struct suggestion *name)
{
	for (const struct menu_config *menu = controls->menus; menu; menu = menu->next) {
		if (menu->name && parse_same_word(menu->name, name->typed))
			return menu;
		suggestion_offer(name, menu->name ?: "");
	}
	return NULL;
}

void menu_config_visit_names(const struct menu_config *menu, const struct name_visitor *visitor)
{
	keys_visit_names(menu_keys, menu, visitor);
	for (const struct action *item = menu->items; item; item = item->next)
		keys_visit_names(item_keys, item, visitor);
}

void menu_config_link(const struct menu_config *menu, const struct scope *scope)
{
	keys_link(menu_keys, menu, scope);
	for (const struct action *item = menu->items; item; item = item->next) {
		struct scope repeat = *scope;

		repeat.in_repeat = item->each.line;
		template_link(&item->each, scope);
		keys_link(item_keys + 1, item, &repeat);
	}
}

static bool needs_player(const struct action *action)
{
	while (action && action->adjust != ADJUST_VOLUME && !action->player.verb)
		action = action->next;
	return action;
}

void controls_want_volume(const struct controls *controls, const struct name_visitor *visitor)
{
	bool wanted = needs_player(controls->keys);

	for (const struct menu_config *menu = controls->menus; menu; menu = menu->next)
		wanted = wanted || needs_player(menu->items);
	if (wanted)
		visitor->visit(visitor->data, PLAYER_VOLUME, NULL, 0);
}

static void destroy_actions(struct action *action)
{
	for (struct action *next; action; action = next) {
		next = action->next;
		keys_finish(action_keys, action);
		keys_finish(item_keys, action);
		free(action);
	}
}

void controls_finish(struct controls *controls)
{
	destroy_actions(controls->keys);
	for (struct menu_config *menu = controls->menus, *next; menu; menu = next) {
		next = menu->next;
		destroy_actions(menu->items);
		keys_finish(menu_keys, menu);
		free(menu->name);
		free(menu);
	}
}
