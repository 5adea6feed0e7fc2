#include "complete.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "arguments.h"
#include "common/utf8.h"

#define FILES ":files"
#define PATIENCE_SECONDS 2

struct completion {
	const struct command *command;
	struct options options;
	int operand_count;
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
	const char *panel = completion->options.panel;
	struct oled *oled = oled_create();
	struct oled_panel_info *panels = NULL;
	struct oled_layer_info *layers = NULL;
	struct oled_font_info *fonts = NULL;
	int count = 0;

	alarm(PATIENCE_SECONDS);
	if (oled && oled_connect(oled, completion->options.socket) >= 0)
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

static void offer_values(const struct completion *completion, int id)
{
	const struct option_spec *spec = &option_specs[id];

	if (spec->choices || spec->type == OPTION_COLOR)
		offer_choices(completion, spec->choices ? spec->choices : color_names);
	else if (id == OPT_PANEL || id == OPT_LAYER || id == OPT_FONT)
		offer_names(completion, id);
	else if (id == OPT_SOCKET || id == OPT_CONFIG)
		puts(FILES);
}

static void offer_options(const struct completion *completion)
{
	uint64_t set = GLOBAL_OPTIONS | (completion->command ? completion->command->options : 0);

	for (int id = 0; id < OPT_COUNT; id++) {
		char word[32];

		snprintf(word, sizeof(word), "--%s", option_specs[id].name);
		if (option_in(set, id))
			offer(completion, word, option_specs[id].help);
	}
}

static void offer_operands(const struct completion *completion)
{
	const struct command *command = completion->command;

	if (command && completion->operand_count >= command->max_operands)
		offer_options(completion);
	else if (!command || command == &command_help)
		for (const struct command *const *each = commands; *each; each++)
			offer(completion, (*each)->name, (*each)->summary);
	else if (command->choices && completion->operand_count == 0)
		offer_choices(completion, command->choices);
	else if (command == &command_layer)
		offer_names(completion, OPT_LAYER);
	else if (strstr(command->operands, "FILE"))
		puts(FILES);
}

/* The option that takes a value which `word` names, or -1. */
static int valued_option(const char *word)
{
	for (int id = 0; id < OPT_COUNT; id++) {
		const char *name = option_specs[id].name;

		if (option_specs[id].value && strcspn(word, "=") == 2 + strlen(name) &&
		    strncmp(word + 2, name, strlen(name)) == 0 && argument_is_option(word))
			return id;
	}
	return -1;
}

void complete_print(int count, char **words)
{
	struct completion completion = {.typed = count ? words[count - 1] : ""};
	const char *equals = strchr(completion.typed, '=');
	struct error ignored;
	int awaited = -1;

	for (int i = 0; i < count - 1; i++) {
		const char *value = strchr(words[i], '=');
		int id = awaited < 0 ? valued_option(words[i]) : awaited;

		if (id >= 0 && (awaited >= 0 || value))
			options_set(&completion.options, id, awaited < 0 ? value + 1 : words[i],
			            &ignored);
		else if (!argument_is_option(words[i]) && completion.command)
			completion.operand_count++;
		else if (!argument_is_option(words[i]))
			completion.command = command_find(words[i], &ignored);
		awaited = awaited < 0 && !value ? id : -1;
	}
	if (awaited < 0 && equals && (awaited = valued_option(completion.typed)) >= 0) {
		completion.head = (int)(equals + 1 - completion.typed);
		completion.typed = equals + 1;
	}
	if (awaited >= 0)
		offer_values(&completion, awaited);
	else if (completion.typed[0] == '-')
		offer_options(&completion);
	else
		offer_operands(&completion);
}
