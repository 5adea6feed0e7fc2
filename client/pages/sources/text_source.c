#include "pages/sources/text_source.h"

#include <string.h>

#include "common/clock.h"
#include "common/ini.h"
#include "common/utf8.h"
#include "pages/expression/json.h"
#include "pages/expression/path.h"
#include "pages/expression/text.h"
#include "pages/sources/loop.h"

/* A list of the lines, or an object of those that are key=value. It edits `text`. */
static struct value split_lines(char *text, const struct source_config *config, struct arena *arena)
{
	bool keys = config->format == FORMAT_KEYS;
	size_t room = 1, count = 0;
	struct value *items;

	for (const char *at = text; at && (at = strchr(at, '\n')); at++)
		room++;
	items = text ? arena_alloc(arena, room * sizeof(*items)) : NULL;
	for (char *line; items && (line = strsep(&text, "\n"));) {
		char *key = keys ? ini_trim(strsep(&line, "=")) : NULL;

		if (!line || (keys ? !*key || *key == '#' : !*line))
			continue;
		line = ini_trim(line);
		/* A shell's NAME="text" loses its quotes, and a player's title="Heroes" does not.
		 */
		if (keys && *line && !strpbrk(key, "abcdefghijklmnopqrstuvwxyz") &&
		    path_string_length(line) == strlen(line)) {
			line[strlen(line) - 1] = '\0';
			line++;
		}
		items[count] = value_from_text(line, config->decimal, arena);
		items[count++].key = key;
	}
	return (struct value){!items ? VALUE_MISSING
	                      : keys ? VALUE_OBJECT
	                             : VALUE_LIST,
	                      .items = items, .size = count};
}

/* Returns false if the text is not in the source's format. */
static bool parse(struct text_source *source, const char *text, struct arena *arena,
                  struct value *value)
{
	const struct source_config *config = &source->source.config;
	struct error error;
	int r = 0;

	if (config->format == FORMAT_TEXT)
		*value = value_from_text(text, config->decimal, arena);
	else if (config->format != FORMAT_JSON)
		*value = split_lines(arena_copy(arena, text), config, arena);
	else if (*text)
		r = value_from_json(text, config->decimal, arena, value, &error);
	/* What a server says may repeat a token, so it is not quoted. */
	if (r != 0 && !config->command && !config->file)
		error_format(&error, r < 0 ? "not JSON"
		                           : "a field is not valid in JSON, and so is missing");
	if (r != 0)
		log_once(&source->bad_json, LOG_FIRST_CAUSE, LOG_WARNING, "source %s: %s",
		         config->name, error.message);
	/* A command that runs on may mix good lines and bad for ever. */
	else if (*text && (config->every || config->file))
		log_once_reset(&source->bad_json);
	return r >= 0 && (*text || config->format != FORMAT_JSON || !config->keep);
}

/* Takes over `text` and `arena`. */
static void set_value(struct text_source *source, char *text, struct arena arena,
                      struct value value)
{
	free(source->text);
	arena_clear(&source->arena);
	source->text = text;
	source->arena = arena;
	source->value = value;
	source->source.answered = true;
	source_changed(&source->source);
}

static void set_failed(struct text_source *source, bool failed)
{
	uint64_t keep = source->source.config.keep;

	if (failed && (!keep || !source->text))
		text_source_clear(source);
	if (failed == source->failed)
		return;
	if (failed && keep)
		timer_start(source->keep_end, keep);
	else
		timer_stop(source->keep_end);
	source->failed = failed;
	source_changed(&source->source);
}

void text_source_receive(struct text_source *source, const char *bytes, size_t size)
{
	char *text = text_decode(bytes, size);
	struct value value = {VALUE_MISSING};
	struct arena arena = {0};
	bool same = text && text_equal(text, source->text);
	bool good = same || (text && parse(source, text, &arena, &value));

	source->received = true;
	if (good && !same) {
		set_value(source, text, arena, value);
	} else {
		arena_clear(&arena);
		free(text);
	}
	set_failed(source, !good);
	source->received_at = good ? clock_now() : source->received_at;
	if (good && source->source.config.stale)
		timer_start(source->expiry, source->source.config.stale);
}

void text_source_receive_utf8(struct text_source *source, const char *bytes, size_t size)
{
	char *text = strndup(size ? bytes : "", size);

	if (text && strlen(text) == size && utf8_is_valid(text)) {
		log_once_reset(&source->failure);
		text_source_receive(source, text, size);
	} else {
		text_source_fail(source, "its text", "is not UTF-8");
	}
	free(text);
}

void text_source_clear(struct text_source *source)
{
	if (source->text || !source->source.answered)
		set_value(source, NULL, (struct arena){0}, (struct value){VALUE_MISSING});
}

void text_source_fail(struct text_source *source, const char *subject, const char *cause)
{
	if (cause)
		log_once(&source->failure, LOG_EACH_CAUSE, LOG_WARNING, "source %s: %s %s",
		         source->source.config.name, subject, cause);
	set_failed(source, true);
}

struct value text_source_get(const struct source *base, const char *path)
{
	const struct text_source *source = (const struct text_source *)base;
	uint64_t age;

	if (strcmp(path, "[failed]") == 0)
		return value_from_bool(source->failed);
	if (strcmp(path, "[age]") != 0)
		return value_at(source->value, path);
	age = (clock_now() - source->received_at) / USEC_PER_SEC;
	return source->received_at ? value_from_number((double)age, UNIT_PLAIN_SECONDS)
	                           : (struct value){VALUE_MISSING};
}

static int on_expiry(sd_event_source *timer, uint64_t now, void *data)
{
	text_source_clear(data);
	return 0;
}

int text_source_init(struct text_source *source)
{
	sd_event *event = source->source.context->event;
	int r = timer_add(event, &source->expiry, on_expiry, source);

	return r < 0 ? r : timer_add(event, &source->keep_end, on_expiry, source);
}

void text_source_finish(struct text_source *source)
{
	sd_event_source_disable_unref(source->expiry);
	sd_event_source_disable_unref(source->keep_end);
	arena_clear(&source->arena);
	free(source->text);
}
