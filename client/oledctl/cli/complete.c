#include "oledctl/cli/complete.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/utf8.h"
#include "oledctl/cli/arguments.h"

#define FILES ":files"
#define DAEMON_TIMEOUT_SECONDS 2

struct completion {
	struct context context; /* of the words before the last */
	const char *typed;
	int head; /* the length of the "--option=" before `typed` */
};

static void offer(const struct completion *completion, const char *word, const char *description)
{
	char inert[2 * OLED_MAX_FONT_NAME];

	utf8_copy_inert(inert, sizeof(inert), word);
	if (*word && strcmp(inert, word) == 0 &&
	    strncmp(word, completion->typed, strlen(completion->typed)) == 0)
		printf("%.*s%s%s%s\n", completion->head, completion->typed - completion->head, word,
		       description ? "\t" : "", description ? description : "");
}

static void offer_choices(const struct completion *completion, const struct choice *choices)
{
	for (; choices->name; choices++)
		if (!choices->alias)
			offer(completion, choices->name, NULL);
}

/* Panels, layers or fonts, if the daemon answers in time. */
static void offer_names(const struct completion *completion, int id)
{
	const char *panel = completion->context.options.panel;
	struct oled *oled = oled_create();
	struct oled_panel_info *panels = NULL;
	struct oled_layer_info *layers = NULL;
	struct oled_font_info *fonts = NULL;
	int count = 0;

	alarm(DAEMON_TIMEOUT_SECONDS);
	if (oled && oled_connect(oled, completion->context.options.socket) >= 0)
		count = id == OPT_PANEL   ? oled_list_panels(oled, &panels)
		        : id == OPT_LAYER ? oled_list_layers(oled, panel, &layers)
		                          : oled_list_fonts(oled, panel, &fonts);
	for (int i = 0; i < count; i++) {
		if (panels)
			offer(completion, panels[i].name, NULL);
		else if (layers && layers[i].flags & OLED_LAYER_KEPT)
			offer(completion, layers[i].name, NULL);
		else if (fonts)
			offer(completion, fonts[i].name, NULL);
	}
	oled_free(panels);
	oled_free(layers);
	oled_free(fonts);
	oled_destroy(oled);
}

static void offer_colors(const struct completion *completion)
{
	for (const struct color_name *color = color_names; color->name; color++)
		if (!color->alias)
			offer(completion, color->name, NULL);
}

static void offer_values(const struct completion *completion, const struct key *key)
{
	int id = option_shared_id(key);

	if (key->choices)
		offer_choices(completion, key->choices);
	else if (key->type == &key_color)
		offer_colors(completion);
	else if (id == OPT_PANEL || id == OPT_LAYER || id == OPT_FONT)
		offer_names(completion, id);
	else if (key->flags & OPTION_IS_PATH)
		puts(FILES);
}

static void offer_options(const struct completion *completion)
{
	const struct key *key = NULL;

	while ((key = command_next_option(completion->context.command, key))) {
		char word[32];

		snprintf(word, sizeof(word), "--%s", key->name);
		offer(completion, word, key->help);
	}
}

static void offer_operands(const struct completion *completion)
{
	const struct command *command = completion->context.command;

	if (command && completion->context.operand_count >= command_max_operands(command))
		offer_options(completion);
	else if (!command || strcmp(command->name, "help") == 0)
		for (const struct command *const *each = completion->context.commands; *each;
		     each++)
			offer(completion, (*each)->name, (*each)->summary);
	else if (command->choices && completion->context.operand_count == 0)
		offer_choices(completion, command->choices);
	else if (strcmp(command->name, "layer") == 0)
		offer_names(completion, OPT_LAYER);
	else if (strstr(command->operands, "FILE"))
		puts(FILES);
}

/* The option that `word` names, if it takes a value. */
static const struct key *valued_option(const struct completion *completion, const char *word)
{
	char typed[32];
	struct suggestion name = {.typed = typed};
	const struct key *key;

	if (!argument_is_option(word) || word[1] != '-')
		return NULL;
	snprintf(typed, sizeof(typed), "%.*s", (int)strcspn(word + 2, "="), word + 2);
	key = command_find_option(completion->context.command, &name);
	if (!key)
		key = commands_find_option(&completion->context, &name);
	return key && key->placeholder ? key : NULL;
}

void complete_print(const struct command *const *commands, int count, char **words)
{
	struct completion completion = {.context.commands = commands,
	                                .typed = count ? words[count - 1] : ""};
	const char *equals = strchr(completion.typed, '=');

	const struct key *pending = NULL; /* its value is the next word */

	for (int i = 0; i < count - 1; i++) {
		const char *value = strchr(words[i], '=');
		const struct key *key = pending ? pending : valued_option(&completion, words[i]);

		if (key && (pending || value)) {
			int id = option_shared_id(key);

			if (id >= 0)
				options_set(&completion.context.options, id,
				            pending ? words[i] : value + 1,
				            &completion.context.error);
		} else if (!argument_is_option(words[i]) && completion.context.command) {
			completion.context.operand_count++;
		} else if (!argument_is_option(words[i])) {
			completion.context.command = command_find(&completion.context, words[i]);
		}
		pending = !pending && !value ? key : NULL;
	}
	if (!pending && equals && (pending = valued_option(&completion, completion.typed))) {
		completion.head = (int)(equals + 1 - completion.typed);
		completion.typed = equals + 1;
	}
	if (pending)
		offer_values(&completion, pending);
	else if (completion.typed[0] == '-')
		offer_options(&completion);
	else
		offer_operands(&completion);
}
