#include "pages/sources/text_source.h"

#include "pages/expression/json.h"
#include "pages/expression/path.h"
#include "pages/expression/text.h"
#include "pages/sources/loop.h"

static void parse_json(struct text_source *source)
{
	const struct source_config *config = &source->source.config;
	struct error error;

	if (value_from_json(source->text, config->decimal, &source->arena, &source->value,
	                    &error) != 0)
		log_once(&source->bad_json, LOG_FIRST_CAUSE, LOG_WARNING, "source %s: %s",
		         config->name, error.message);
	/* A command that runs on may mix good lines and bad for ever. */
	else if (config->every || config->file)
		log_once_reset(&source->bad_json);
}

/* Takes over `text`. */
static void set_text(struct text_source *source, char *text)
{
	if (source->source.answered && text_equal(text, source->text)) {
		free(text);
		return;
	}
	free(source->text);
	arena_clear(&source->arena);
	source->text = text;
	source->value = (struct value){VALUE_MISSING};
	if (text && !source->source.config.json)
		source->value =
			value_from_text(text, source->source.config.decimal, &source->arena);
	else if (text && *text)
		parse_json(source);
	source->source.answered = true;
	source_changed(&source->source);
}

void text_source_receive(struct text_source *source, const char *bytes, size_t size)
{
	source->received = true;
	set_text(source, text_decode(bytes, size));
	if (source->source.config.stale)
		timer_start(source->expiry, source->source.config.stale);
}

void text_source_clear(struct text_source *source)
{
	set_text(source, NULL);
}

void text_source_fail(struct text_source *source, const char *subject, const char *cause)
{
	log_once(&source->failure, LOG_EACH_CAUSE, LOG_WARNING, "source %s: %s %s",
	         source->source.config.name, subject, cause);
	text_source_clear(source);
}

struct value text_source_get(const struct source *source, const char *path)
{
	return value_at(((const struct text_source *)source)->value, path);
}

static int on_expiry(sd_event_source *timer, uint64_t now, void *data)
{
	text_source_clear(data);
	return 0;
}

int text_source_init(struct text_source *source)
{
	return timer_add(source->source.context->event, &source->expiry, on_expiry, source);
}

void text_source_finish(struct text_source *source)
{
	sd_event_source_disable_unref(source->expiry);
	arena_clear(&source->arena);
	free(source->text);
}
