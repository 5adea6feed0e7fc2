#include "menu/menu.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/clock.h"
#include "oledctl/commands/keys/key_reader.h"
#include "oledctl/output/canvas.h"

#define MAX_ITEMS 10000

enum {
	OWN_TITLE,
	OWN_TIMEOUT
};

static const struct key own_options[] = {
	[OWN_TITLE] = OPTION("title", "TEXT", "A line above the items", &key_argument,
                             .max = OLED_MAX_TEXT),
	[OWN_TIMEOUT] =
		OPTION("timeout", "TIME", "Give up after this long with no key", &key_milliseconds),
	{0},
};

struct menu_items {
	char *texts[MAX_ITEMS];  /* as they were given, and are printed */
	char *labels[MAX_ITEMS]; /* as they are shown */
	int count;
};

static char *make_label(struct plain_text *label, const char *text)
{
	*label = (struct plain_text){0};
	plain_text_append(label, text);
	plain_text_strip_escapes(label->bytes);
	return label->bytes;
}

static int add_item(struct menu_items *items, struct context *context, const char *text)
{
	struct plain_text label;
	int at = items->count;

	if (at == MAX_ITEMS)
		return error_set(&context->error, -E2BIG, "a menu is limited to %d items",
		                 MAX_ITEMS);
	items->texts[at] = strdup(text);
	items->labels[at] = strdup(make_label(&label, text));
	items->count++;
	return items->texts[at] && items->labels[at] ? 0 : context_out_of_memory(context);
}

static int read_lines(struct menu_items *items, struct context *context)
{
	struct line_reader *reader = line_reader_create(STDIN_FILENO, OLED_MAX_TEXT);
	struct error error;
	char *line;
	int r = reader ? 0 : context_out_of_memory(context);

	while (r == 0) {
		r = line_reader_next(reader, &line, &error);
		if (r < 0)
			error_format(&context->error, "standard input, line %d: %s",
			             line_reader_number(reader), error.message);
		if (r <= 0)
			break;
		r = line[strspn(line, " \t")] ? add_item(items, context, line) : 0;
	}
	line_reader_destroy(reader);
	return r;
}

static int read_items(struct menu_items *items, struct context *context)
{
	int r = 0;

	if (context->operand_count == 0 || operands_are_standard_input(context))
		r = read_lines(items, context);
	else
		for (int i = 0; r == 0 && i < context->operand_count; i++)
			r = add_item(items, context, context->operands[i]);
	if (r == 0 && items->count == 0)
		return error_set(&context->error, -ENODATA, "standard input has no items");
	return r;
}

/* Keys that have arrived are all taken before it draws. */
static int step(struct menu *menu, struct context *context)
{
	struct oled_event event;
	int r = key_reader_next(context, menu_deadline(menu), &event);

	if (r <= 0)
		return r < 0 ? r : menu_update(menu);
	if (event.type == OLED_EVENT_KEY)
		return menu_take_key(menu, event.key, event.action);
	return event.type == OLED_EVENT_PANEL_RESIZED ? menu_reopen(menu) : MENU_OPEN;
}

static int reconnect(struct menu *menu, struct context *context)
{
	int r = key_reader_reconnect(context, menu->timeout_at);

	return r < 0 ? r : r == 0 ? MENU_TIMED_OUT : menu_reopen(menu);
}

static int choose(const struct menu_items *items, struct context *context)
{
	const struct options *options = &context->options;
	const char *title = context->own[OWN_TITLE].string;
	struct plain_text title_label;
	struct menu_settings settings = {
		.oled = context->oled,
		.panel = options->panel,
		.rect = given(context, OPT(RECT)) ? &options->rect : NULL,
		.z = given(context, OPT(Z)) ? options->z : MENU_Z,
		.style = canvas_text_style(options, 0),
		.color = options->color,
		.title = title && *title ? make_label(&title_label, title) : NULL,
		.labels = (const char *const *)items->labels,
		.count = items->count,
		.timeout = context->own[OWN_TIMEOUT].number * USEC_PER_MSEC,
	};
	struct menu menu;
	int r = menu_init(&menu, &settings);

	while (r == MENU_OPEN || key_reader_lost_daemon(r))
		r = r == MENU_OPEN ? step(&menu, context) : reconnect(&menu, context);
	menu_finish(&menu);
	if (r < 0)
		return r;
	/* So that the script's next command finds the menu gone. */
	oled_sync(context->oled);
	if (r != MENU_CHOSEN)
		return error_set(&context->error, -ECANCELED, "nothing was chosen%s",
		                 r == MENU_TIMED_OUT ? " in time" : "");
	puts(items->texts[menu.selected]);
	return 0;
}

static int run_menu(struct context *context)
{
	static struct menu_items items;
	int r = read_items(&items, context);

	if (r == 0)
		r = choose(&items, context);
	for (int i = 0; i < items.count; i++) {
		free(items.texts[i]);
		free(items.labels[i]);
	}
	return r;
}

static int check_menu(struct context *context)
{
	if (context->operand_count == 0 && isatty(STDIN_FILENO))
		return error_set(&context->error, -EINVAL,
		                 "give the items as operands, or as lines on standard input");
	return 0;
}

const struct command command_menu = {
	.name = "menu",
	.operands = "[ITEM...]",
	.options = OPT(Z) | OPT(RECT) | FONT_OPTIONS,
	.own_options = own_options,
	.summary = "Show a list, and print the item that is chosen with the keys",
	.details =
		"With no ITEM, or a single -, the items are the lines of standard input. up, down\n"
		"and the knob move, and select chooses. back and --timeout give exit status 1.",
	.example = "oledctl menu --title Power Reboot 'Shut down' Cancel",
	.check = check_menu,
	.run = run_menu,
};
