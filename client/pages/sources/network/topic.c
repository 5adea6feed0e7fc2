/* A source whose value is the last message on an MQTT `topic`. */

#include <string.h>

#include "common/clock.h"
#include "common/utf8.h"
#include "pages/sources/loop.h"
#include "pages/sources/network/mqtt.h"
#include "pages/sources/stream.h"

/* Nothing tells that a topic has no retained message. */
#define RETAINED_WAIT (250 * USEC_PER_MSEC)

struct topic {
	struct text_source text;
	struct mqtt_listener listener;
	sd_event_source *retained_wait;
	uint64_t message_at; /* of the last that was not retained */
	bool recovered;      /* subscribed again, with no message since */
};

static void on_message(void *data, const struct mqtt_message *message)
{
	struct topic *topic = data;

	topic->recovered = false;
	if (message->size > STREAM_SIZE_MAX)
		text_source_fail(&topic->text, "a message", "has more than 256 KB");
	else
		text_source_receive_utf8(&topic->text, message->payload, message->size);
	if (!message->retained && !topic->text.failed)
		topic->message_at = clock_now();
	source_changed(&topic->text.source);
}

static void on_state(void *data, bool subscribed)
{
	struct topic *topic = data;

	topic->recovered = subscribed;
	if (subscribed)
		timer_start(topic->retained_wait, RETAINED_WAIT);
	else
		text_source_fail(&topic->text, NULL, NULL);
	source_changed(&topic->text.source);
}

static int on_nothing_retained(sd_event_source *timer, uint64_t now, void *data)
{
	struct topic *topic = data;

	if (!topic->text.source.answered)
		text_source_clear(&topic->text);
	return 0;
}

static struct value get(const struct source *source, const char *path)
{
	const struct topic *topic = (const struct topic *)source;

	if (strcmp(path, "[message]") == 0)
		return value_from_number((double)topic->message_at, UNIT_NONE);
	if (topic->recovered && strcmp(path, "[failed]") == 0)
		return value_from_bool(false);
	return text_source_get(source, path);
}

static const char *topic_of(const struct source_config *config)
{
	return *(char *const *)source_config_own(config, &topic_source);
}

static int create(struct source *source)
{
	struct topic *topic = (struct topic *)source;
	int r = text_source_init(&topic->text);

	topic->listener =
		(struct mqtt_listener){topic_of(&source->config), on_message, on_state, topic};
	if (r >= 0)
		r = timer_add(source->context->event, &topic->retained_wait, on_nothing_retained,
		              topic);
	if (r >= 0)
		mqtt_listen(source->context->mqtt, &topic->listener);
	return r;
}

static void destroy(struct source *source)
{
	struct topic *topic = (struct topic *)source;

	mqtt_unlisten(source->context->mqtt, &topic->listener);
	sd_event_source_disable_unref(topic->retained_wait);
	text_source_finish(&topic->text);
}

static int check(const struct source_config *config, struct error *error)
{
	const char *topic = topic_of(config), *end = topic + strlen(topic);

	if (config->every || config->timeout)
		return error_set(
			error, -EINVAL,
			"a 'topic' takes no 'every' or 'timeout'; 'stale' ends an old value");
	for (const char *at = topic; (at = strpbrk(at, "+#")); at++)
		if ((at > topic && at[-1] != '/') || (at[1] && (*at == '#' || at[1] != '/')))
			return error_set(
				error, -EINVAL,
				"in a topic, + is a whole level, as in home/+/state, and # the "
				"last, as in home/#");
	for (const char *at = topic; at < end;)
		if (utf8_is_control(utf8_next(&at, end)) || !utf8_is_valid(topic))
			return error_set(error, -EINVAL,
			                 "a topic is UTF-8, with no control character");
	return 0;
}

static const struct key keys[] = {{"topic", &key_path}, {0}};

const struct source_type topic_source = {
	"topic", sizeof(struct topic), create, destroy, get, keys, check, sizeof(char *),
};
