#include "pages/popup.h"

#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "common/hash.h"

/* A source that has just started tells its state, and a file may be away while it is replaced. */
#define SETTLE_TIME USEC_PER_SEC

struct held_value {
	struct held_value *next;
	const char *name;
	struct value value;
};

void popup_release(struct popup *popup)
{
	arena_clear(&popup->arena);
	popup->held = NULL;
}

struct message_search {
	const struct popup *popup;
	const struct page_set *set;
	const struct lookup *lookup;
	uint64_t now;
	bool found, is_file;
	bool published; /* on a topic, since the last look */
};

/* A message, such as a doorbell's, counts even if it is the first or repeats the last. The first
 * reading of a figure does not, nor does the same reading after a failure. */
static void find_message(void *data, const char *name, const char *format, int line)
{
	struct message_search *search = data;
	const struct source_config *source = page_set_find_source(search->set, name);
	char path[SOURCE_NAME_MAX + sizeof("[message]")];
	uint64_t since = search->popup->watched_at;

	if (!source || source->every || source_config_value(source))
		return;
	if (source_config_own(source, &topic_source)) {
		snprintf(path, sizeof(path), "%s[message]", source->name);
		search->published |=
			since &&
			search->lookup->get(search->lookup->data, path).number > (double)since;
		return;
	}
	search->is_file = search->is_file || source->file;
	since = search->set->source_origins[source - search->set->sources].started_at;
	if (source->file && !source->stale && search->popup->hash)
		since = MAX(since, search->popup->missing_since);
	search->found = search->found || search->now >= since + SETTLE_TIME;
}

bool popup_watch(struct popup *popup, const struct page_set *set, const struct page *page,
                 const struct lookup *lookup, uint64_t now)
{
	struct message_search message = {popup, set, lookup, now};
	char text[TEMPLATE_TEXT_SIZE];
	struct value value = template_value(&page->popup, lookup, text);
	uint64_t before = popup->hash;

	template_visit_names(&page->popup, &(struct name_visitor){find_message, &message});
	popup->watched_at = now;
	template_write(&page->popup, lookup, text);
	/* A file is also empty on the way to being written again. */
	if (value.type == VALUE_MISSING || (message.is_file && !*text)) {
		popup->missing_since = popup->missing_since ? popup->missing_since : now;
		return false;
	}
	message.found = message.found && popup->missing_since;
	popup->hash = hash_text(value.type == VALUE_DATA ? value.serial : 0, text);
	popup->missing_since = 0;
	return message.found || (message.published && *text) || (before && popup->hash != before);
}

struct holding {
	struct popup *popup;
	const struct lookup *lookup;
};

static void hold_value(void *data, const char *name, const char *format, int line)
{
	const struct holding *holding = data;
	struct popup *popup = holding->popup;
	struct value value = holding->lookup->get(holding->lookup->data, name);
	struct held_value *held = arena_alloc(&popup->arena, sizeof(*held));

	name = arena_copy(&popup->arena, name);
	if (!held || !name)
		return;
	*held = (struct held_value){popup->held, name, value_copy(&value, &popup->arena)};
	popup->held = held;
}

void popup_hold(struct popup *popup, const struct page *page, const struct lookup *lookup)
{
	struct name_visitor visitor = {hold_value, &(struct holding){popup, lookup}};

	if (popup->missing_since)
		return;
	popup_release(popup);
	page_visit_names(page, &visitor);
}

struct value popup_held_value(const struct popup *popup, const char *name)
{
	for (const struct held_value *held = popup->held; held; held = held->next)
		if (popup->missing_since && strcmp(held->name, name) == 0)
			return held->value;
	return (struct value){VALUE_MISSING};
}
