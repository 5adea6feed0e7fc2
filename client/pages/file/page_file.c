#include "pages/file/page_file.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/utf8.h"
#include "pages/expression/text.h"
#include "pages/file/sections.h"
#include "pages/file/widget_reader.h"

#define DEFAULT_DURATION (10 * USEC_PER_SEC)
#define DEFAULT_POPUP_DURATION (3 * USEC_PER_SEC)

struct page_parser {
	struct page_set *set;
	struct report *report;
	struct page *page;
	int section, section_line, errors_before;
	void *target; /* the section's struct; NULL if the section is faulty */
	struct given_keys given;
	struct source_config source; /* joins the set when its section ends */
	struct broker broker;        /* likewise */
	struct audio_config audio;
	struct widget_reader widgets;
};

static bool lacks_key(const struct page_parser *parser, const char *name)
{
	const struct key *key = section_find_key(parser->section, name, NULL);

	return key && !given_keys_line(&parser->given, key);
}

static char *absolute_folder(const char *path, int length)
{
	char *here = *path == '/' ? NULL : getcwd(NULL, 0), *folder;
	int r = asprintf(&folder, "%s%s%.*s", here ? here : "", here && length ? "/" : "", length,
	                 path);

	free(here);
	return r < 0 ? NULL : folder;
}

static int add_page(struct page_parser *parser, struct error *error)
{
	const char *path = parser->report->path, *slash = strrchr(path, '/');
	const char *base = slash ? slash + 1 : path, *dot = strrchr(base, '.');
	struct page *page;

	if (parser->set->count == PAGES_MAX)
		return error_set(error, -E2BIG, "there are more than %d pages", PAGES_MAX);
	page = &parser->set->pages[parser->set->count++];
	*page = (struct page){.path = strdup(path),
	                      .folder =
	                              absolute_folder(path, slash ? (int)MAX(slash - path, 1) : 0),
	                      .duration = DEFAULT_DURATION,
	                      .margin = -1,
	                      .gap = -1,
	                      .slide = true};
	if (!parser->page)
		page->name = strndup(base, dot ? (size_t)(dot - base) : strlen(base));
	else if (parser->page->panel)
		page->panel = strdup(parser->page->panel);
	page->root = widget_config_create(&page_widget, parser->section_line);
	if (!page->path || !page->folder || !page->root)
		return error_set(error, -ENOMEM, "out of memory");
	parser->page = page;
	widget_reader_finish(&parser->widgets, parser->report);
	parser->widgets = (struct widget_reader){page, page->root, page->root};
	return 0;
}

static int begin_page(struct page_parser *parser, struct error *error)
{
	if (!parser->page->line && parser->page->widgets)
		report_warning(
			parser->report, parser->page->widgets->line,
			"this widget belongs to the [page] of line %d; for a page of its own, write [page] above it",
			parser->section_line);
	if (parser->page->line && !parser->page->widgets && !parser->page->controls.keys)
		return error_set(error, -EINVAL, "[page] is repeated; line %d starts it already",
		                 parser->page->line);
	if (parser->page->line && add_page(parser, error) < 0)
		return -E2BIG;
	parser->page->line = parser->section_line;
	parser->target = parser->page;
	return 0;
}

static int begin_widget(struct page_parser *parser, struct error *error)
{
	const struct widget_type *type = widget_types[parser->section - SECTION_WIDGET];
	int r = widget_reader_begin(&parser->widgets, type, parser->section_line, error);

	parser->target = r < 0 ? NULL : parser->widgets.last;
	return r;
}

static int begin_source(struct page_parser *parser, const char *name, struct error *error)
{
	if (!*name)
		return error_set(error, -EINVAL, "a source needs a name, as in [source weather]");
	if (strcmp(name, "panel") == 0)
		return error_set(error, -EINVAL, "'panel' is a built-in name; choose another");
	parser->source = (struct source_config){.name = strdup(name)};
	if (!parser->source.name)
		return error_set(error, -ENOMEM, "out of memory");
	parser->target = &parser->source;
	return 0;
}

static int begin_player(struct page_parser *parser, const char *name, struct error *error)
{
	const struct player_config *others[PLAYERS_DECLARED_MAX];
	size_t count = page_set_list_players(parser->set, others);
	struct page *page = parser->page;
	int r;

	if (count == PLAYERS_DECLARED_MAX)
		return error_set(error, -E2BIG, "there are more than %d players",
		                 PLAYERS_DECLARED_MAX);
	for (size_t i = 0; i < count; i++)
		if (text_equal(others[i]->name, name))
			return error_set(error, -EEXIST, "%s:%d has another player named '%.60s'",
			                 others[i]->path, others[i]->line, name);
	r = player_section_add(&page->players, name, parser->section_line, error);
	if (r < 0)
		return r;
	page->players->path = page->path;
	page->players->folder = page->folder;
	parser->target = page->players;
	return 0;
}

/* Cuts off the first word and returns the rest. */
static char *cut_word(char *text)
{
	char *rest = text + strcspn(text, " ");

	if (*rest)
		*rest++ = '\0';
	return rest;
}

/* Pages may share a source by declaring it alike. */
static int add_source(struct page_parser *parser, struct error *error)
{
	struct source_config *source = &parser->source;
	struct page_set *set = parser->set;
	const struct source_config *other;

	if (text_make_absolute(&source->file, parser->page->folder) < 0 ||
	    !(source->folder = strdup(parser->page->folder)))
		return error_set(error, -ENOMEM, "out of memory");
	if (source_config_check(source, error) < 0)
		return -EINVAL;
	other = page_set_find_source(set, source->name);
	if (other && source_config_equal(source, other))
		return 0;
	if (other)
		return error_set(error, -EEXIST, "%s:%d has another source named '%s'",
		                 set->pages[set->source_origins[other - set->sources].page].path,
		                 set->source_origins[other - set->sources].line, other->name);
	if (set->source_count == SOURCES_MAX)
		return error_set(error, -E2BIG, "there are more than %d sources", SOURCES_MAX);
	set->source_origins[set->source_count] = (struct source_origin){
		parser->page - set->pages, parser->section_line, .started_at = clock_now()};
	set->sources[set->source_count++] = *source;
	*source = (struct source_config){0};
	return 0;
}

/* Files may repeat the section, so that each can be used by itself. */
static int set_broker(struct page_parser *parser, struct error *error)
{
	struct broker *used = &parser->set->broker, *broker = &parser->broker;

	if (broker_complete(broker, parser->page->folder, error) < 0)
		return -EINVAL;
	if (used->host && !broker_equal(used, broker))
		return error_set(error, -EEXIST,
		                 "an earlier [mqtt] differs, and all pages share one broker");
	used->home_assistant |= broker->home_assistant;
	if (!used->host) {
		*used = *broker;
		*broker = (struct broker){0};
	}
	return 0;
}

static int set_audio(struct page_parser *parser, struct error *error)
{
	struct audio_config *used = &parser->set->audio, *audio = &parser->audio;

	if (audio_config_complete(audio, parser->page->folder, error) < 0)
		return -EINVAL;
	if (used->bands && !audio_config_equal(used, audio))
		return error_set(error, -EEXIST,
		                 "an earlier [audio] differs, and all pages share one");
	if (!used->bands) {
		*used = *audio;
		*audio = (struct audio_config){0};
	}
	return 0;
}

static int check_section(struct page_parser *parser, struct error *error)
{
	struct page *page = parser->page;

	switch (parser->section) {
	case SECTION_SOURCE:
		return add_source(parser, error);
	case SECTION_MQTT:
		return set_broker(parser, error);
	case SECTION_AUDIO:
		return set_audio(parser, error);
	case SECTION_MAP:
		return map_check(parser->target, error);
	case SECTION_ON:
	case SECTION_ITEM:
		return action_check(parser->target, parser->section == SECTION_ITEM, error);
	case SECTION_PLAYER:
		return lacks_key(parser, "state")
		               ? error_set(error, -EINVAL, "[player] needs a 'state'")
		               : 0;
	case SECTION_MENU:
		return 0;
	case SECTION_PAGE:
		if (page->popup.line && lacks_key(parser, "duration"))
			page->duration = DEFAULT_POPUP_DURATION;
		if (!page->duration && (page->popup.line || page->on == MACHINE_START))
			return error_set(error, -EINVAL,
			                 "this page would never end: give a 'duration'");
		return 0;
	default:
		if (lacks_key(parser, "value"))
			return error_set(error, -EINVAL, "[%s] needs a 'value'",
			                 parser->widgets.last->type->name);
		return widget_reader_check(&parser->widgets, error);
	}
}

static void end_section(struct page_parser *parser)
{
	struct error error;
	int r = 0;

	/* After a faulty line, whatever is missing may only be that line. */
	if (parser->target && parser->report->errors == parser->errors_before)
		r = check_section(parser, &error);
	if (r < 0)
		report_error(parser->report, parser->section_line, "%s", error.message);
	source_config_finish(&parser->source);
	audio_config_finish(&parser->audio);
	keys_finish(broker_keys, &parser->broker);
	parser->broker = (struct broker){0};
	parser->target = NULL;
}

static int begin_section(struct page_parser *parser, char *name, struct error *error)
{
	struct controls *controls = &parser->page->controls;
	char *rest = cut_word(name);

	if (section_parse(name, &parser->section, error) < 0)
		return -EINVAL;
	if (parser->section == SECTION_SOURCE)
		return begin_source(parser, rest, error);
	if (parser->section == SECTION_PLAYER)
		return begin_player(parser, rest, error);
	if (parser->section == SECTION_MAP)
		return (parser->target = map_create(&parser->set->maps, rest, error)) ? 0 : -EINVAL;
	if (parser->section == SECTION_ON)
		return controls_add_key(controls, rest, parser->section_line, &parser->target,
		                        error);
	if (parser->section == SECTION_MENU)
		return controls_add_menu(controls, rest, parser->section_line, &parser->target,
		                         error);
	if (*rest)
		return error_set(error, -EINVAL, "nothing follows the name in [%s]", name);
	if (parser->section == SECTION_MQTT || parser->section == SECTION_AUDIO) {
		parser->target =
			parser->section == SECTION_MQTT ? (void *)&parser->broker : &parser->audio;
		return 0;
	}
	if (parser->section == SECTION_ITEM)
		return controls_add_item(controls, parser->section_line, &parser->target, error);
	return parser->section == SECTION_PAGE ? begin_page(parser, error)
	                                       : begin_widget(parser, error);
}

static void take_section(void *data, const struct ini_entry *entry)
{
	struct page_parser *parser = data;
	struct error error;
	char name[128];

	end_section(parser);
	parser->given.count = 0;
	parser->section_line = entry->line;
	parser->errors_before = parser->report->errors;
	snprintf(name, sizeof(name), "%s", entry->section);
	if (begin_section(parser, name, &error) < 0)
		report_error(parser->report, entry->line, "%s", error.message);
}

static enum ini_syntax syntax_of(void *data, const char *name)
{
	struct page_parser *parser = data;
	const struct key *key =
		parser->target ? section_find_key(parser->section, name, NULL) : NULL;

	if (parser->target && parser->section == SECTION_MAP && *name && *name != '[')
		return INI_EXACT;
	/* The value of a faulty key should cause no second error. */
	return key ? key->type->syntax : *name && *name != '[' ? INI_TEXT : INI_PLAIN;
}

/* Whether a comment may have been meant as part of the value. No command is named like "or:". */
static bool is_doubtful(enum ini_syntax syntax, const char *comment)
{
	const char *word = comment + strspn(comment, " \t"), *end = word;

	while (isalpha((unsigned char)*end))
		end++;
	if (syntax == INI_COMMAND)
		return *word && (end == word || *end != ':');
	return syntax == INI_TEXT;
}

static bool read_key(struct page_parser *parser, const struct key *key,
                     const struct ini_entry *entry)
{
	struct suggestion name = {.typed = key->name};
	void *target = parser->target;

	if (parser->section >= SECTION_WIDGET)
		return widget_read_key(parser->target, key, entry, &parser->given, parser->report);
	if (parser->section == SECTION_PAGE && !key_find(page_keys, &name))
		return widget_read_key(parser->page->root, key, entry, &parser->given,
		                       parser->report);
	if (parser->section == SECTION_SOURCE)
		target = source_config_target(target, key, entry->value);
	if (!target)
		report_error(parser->report, entry->line, "out of memory");
	return target && key_read_entry(key, entry, target, &parser->given, parser->report);
}

static void take_key(void *data, const struct ini_entry *entry)
{
	struct page_parser *parser = data;
	struct report *report = parser->report;
	const struct key *key;
	struct error error;

	if (!parser->section_line)
		report_error(report, entry->line,
		             "'%.60s' needs a section above it, such as [text]", entry->key);
	if (!parser->target)
		return;
	if (parser->section == SECTION_MAP) {
		if (map_add(parser->target, entry->key, entry->value, &error) < 0)
			report_error(report, entry->line, "%s", error.message);
		return;
	}
	key = section_find_key(parser->section, entry->key, &error);
	if (!key) {
		report_error(report, entry->line, "%s", error.message);
		return;
	}
	if (read_key(parser, key, entry) && entry->comment &&
	    is_doubtful(key->type->syntax, entry->comment))
		report_warning(report, entry->line,
		               "'%.60s' is taken as a comment; if it is part of the %s, leave "
		               "only one space before the %c, and if not, %s",
		               entry->comment + strspn(entry->comment, " \t"), key->name,
		               entry->comment[-1],
		               key->type->syntax == INI_COMMAND ? "write # instead"
		                                                : "move it to a line of its own");
	if (key->type->syntax == INI_TEXT && !utf8_is_valid(entry->value))
		report_warning(report, entry->line,
		               "this is not UTF-8, so it is read as Windows-1252; if letters look "
		               "wrong, save the file as UTF-8");
}

void page_file_parse(struct page_set *set, struct line_reader *reader, struct report *report)
{
	static const struct ini_handlers handlers = {take_key, take_section, syntax_of};
	struct page_parser parser = {.set = set, .report = report};
	struct error error;

	if (add_page(&parser, &error) < 0) {
		report_error(report, 1, "%s", error.message);
		return;
	}
	ini_parse_with(reader, report, &handlers, &parser);
	end_section(&parser);
	widget_reader_finish(&parser.widgets, report);
	if (!report->errors && !parser.page->widgets && !parser.page->controls.keys &&
	    !parser.page->controls.menus && (parser.page->line || !parser.section_line))
		report_warning(report, MAX(parser.page->line, 1),
		               "the page has no widget, such as [text], so it is never shown");
}
