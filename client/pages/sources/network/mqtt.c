/* A connection is made on a thread, since the look-up of the name, connect() and the reading of
 * files may all wait. Once the broker has accepted it, it moves to the event loop. */

#include "pages/sources/network/mqtt.h"

#include <fcntl.h>
#include <mosquitto.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/backoff.h"
#include "common/clock.h"
#include "common/hash.h"
#include "common/line_reader.h"
#include "common/log.h"
#include "image/library.h"
#include "pages/expression/text.h"
#include "pages/sources/loop.h"

#define FIRST_RETRY (250 * USEC_PER_MSEC)
#define LONGEST_RETRY (8 * USEC_PER_SEC)
#define ANSWER_WAIT (5 * USEC_PER_SEC)
#define HANDSHAKE_WAIT (30 * USEC_PER_SEC)
#define KEEPALIVE_SECONDS 20
#define UPKEEP_PERIOD (5 * USEC_PER_SEC)
#define READING_TIME (2 * USEC_PER_MSEC) /* in one go, so that a flood leaves time to draw */
#define SUBSCRIPTION_REFUSED 0x80
#define LISTENERS_MAX 256 /* well above SOURCES_MAX */
#define LINE_SIZE 4096
#define WILL "offline"

#define FOR_EACH_FUNCTION(X)                                                                       \
	X(mosquitto_connack_string)                                                                \
	X(mosquitto_connect)                                                                       \
	X(mosquitto_connect_callback_set)                                                          \
	X(mosquitto_destroy)                                                                       \
	X(mosquitto_disconnect)                                                                    \
	X(mosquitto_lib_init)                                                                      \
	X(mosquitto_log_callback_set)                                                              \
	X(mosquitto_loop)                                                                          \
	X(mosquitto_message_callback_set)                                                          \
	X(mosquitto_new)                                                                           \
	X(mosquitto_publish)                                                                       \
	X(mosquitto_socket)                                                                        \
	X(mosquitto_strerror)                                                                      \
	X(mosquitto_subscribe_multiple)                                                            \
	X(mosquitto_subscribe_callback_set)                                                        \
	X(mosquitto_tls_set)                                                                       \
	X(mosquitto_topic_matches_sub)                                                             \
	X(mosquitto_unsubscribe)                                                                   \
	X(mosquitto_user_data_set)                                                                 \
	X(mosquitto_username_pw_set)                                                               \
	X(mosquitto_want_write)                                                                    \
	X(mosquitto_will_set)

static struct {
	FOR_EACH_FUNCTION(LIBRARY_MEMBER)
} api;

static const struct library libmosquitto = {
	"libmosquitto.so.1", "libmosquitto1", "MQTT",
	(const struct library_function[]){FOR_EACH_FUNCTION(LIBRARY_FUNCTION){0}}};

struct mqtt {
	sd_event *event;
	struct broker broker;
	char *will;
	struct mqtt_listener *listeners;
	struct background_job *attempt;
	struct mosquitto *client; /* NULL unless connected */
	sd_event_source *io, *timer;
	uint64_t retry_delay;
	int last_granted; /* the request that retained messages now answer */
	bool failed;      /* since the last connection */
	struct log_once failure;
};

/* What the thread works on. */
struct attempt {
	struct broker broker;
	struct mosquitto *client;
	bool accepted;
	struct error error; /* the first cause */
};

static const char *describe(int result)
{
	if (result == MOSQ_ERR_KEEPALIVE)
		return "it does not answer";
	return result == MOSQ_ERR_EAI ? "the name is not found" : api.mosquitto_strerror(result);
}

static void on_accepted(struct mosquitto *client, void *data, int code)
{
	struct attempt *attempt = data;

	attempt->accepted = code == 0;
	if (code != 0)
		error_format(&attempt->error, "%s", api.mosquitto_connack_string(code));
}

/* Only the library's log says what is wrong with a certificate. */
static void on_log(struct mosquitto *client, void *data, int level, const char *text)
{
	struct attempt *attempt = data;

	if (level == MOSQ_LOG_ERR && !*attempt->error.message)
		error_format(&attempt->error, "%s", text);
}

static int read_first_line(const char *path, char line[LINE_SIZE], struct error *error)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
	struct line_reader *reader;
	char *first;
	int r;

	if (fd < 0)
		return error_set(error, -EIO, "cannot read %s: %s", path, strerror(errno));
	reader = line_reader_create(fd, LINE_SIZE - 1);
	r = reader ? line_reader_next(reader, &first, NULL) : -ENOMEM;
	if (r > 0)
		snprintf(line, LINE_SIZE, "%s", first);
	line_reader_destroy(reader);
	close(fd);
	return r > 0 ? 0 : error_set(error, -EIO, "%s does not start with a line of text", path);
}

static void make_connection(void *task)
{
	struct attempt *attempt = task;
	const struct broker *broker = &attempt->broker;
	struct mosquitto *client = attempt->client;
	char password[LINE_SIZE];
	uint64_t deadline;
	int r;

	/* The library would call a missing file an invalid argument. */
	if (broker->ca_file && read_first_line(broker->ca_file, password, &attempt->error) < 0)
		return;
	if (broker->password_file &&
	    read_first_line(broker->password_file, password, &attempt->error) < 0)
		return;
	api.mosquitto_user_data_set(client, attempt);
	api.mosquitto_connect_callback_set(client, on_accepted);
	api.mosquitto_log_callback_set(client, on_log);
	r = api.mosquitto_username_pw_set(client, broker->user,
	                                  broker->password_file ? password : NULL);
	if (r == 0 && broker->ca_file)
		r = api.mosquitto_tls_set(client, broker->ca_file, NULL, NULL, NULL, NULL);
	if (r == 0)
		r = api.mosquitto_connect(client, broker->host, broker->port, KEEPALIVE_SECONDS);
	for (deadline = clock_now() + HANDSHAKE_WAIT; r == 0 && !attempt->accepted;)
		r = clock_now() < deadline ? api.mosquitto_loop(client, 1000, 1)
		                           : MOSQ_ERR_KEEPALIVE;
	if (r != 0 && !*attempt->error.message)
		error_format(&attempt->error, "%s", describe(r));
	attempt->accepted = r == 0;
	api.mosquitto_connect_callback_set(client, NULL);
	api.mosquitto_log_callback_set(client, NULL);
}

static void finish_attempt(void *task)
{
	struct attempt *attempt = task;

	api.mosquitto_destroy(attempt->client);
	keys_finish(broker_keys, &attempt->broker);
}

static void tell(const struct mqtt_listener *listener, bool subscribed)
{
	if (listener->state)
		listener->state(listener->data, subscribed);
}

static void report_failure(struct mqtt *mqtt, const char *cause)
{
	log_once(&mqtt->failure, LOG_EACH_CAUSE, LOG_WARNING, "MQTT broker%s%s: %s",
	         mqtt->broker.host ? " " : "", mqtt->broker.host ?: "", cause);
	for (struct mqtt_listener *at = mqtt->listeners; at && !mqtt->failed; at = at->next)
		tell(at, false);
	mqtt->failed = true;
}

static void drop_connection(struct mqtt *mqtt)
{
	mqtt->io = sd_event_source_disable_unref(mqtt->io);
	if (mqtt->client)
		api.mosquitto_destroy(mqtt->client);
	mqtt->client = NULL;
}

static void retry_later(struct mqtt *mqtt, const char *cause)
{
	drop_connection(mqtt);
	report_failure(mqtt, cause);
	timer_start(mqtt->timer, backoff_next(&mqtt->retry_delay, FIRST_RETRY, LONGEST_RETRY));
}

/* Ends the connection cleanly, and makes another from the loop if anything still listens. */
static void start_over(struct mqtt *mqtt)
{
	if (mqtt->will)
		mqtt_publish(mqtt, mqtt->will, WILL, true);
	if (mqtt->client)
		api.mosquitto_disconnect(mqtt->client);
	drop_connection(mqtt);
	job_abandon(mqtt->attempt);
	mqtt->attempt = NULL;
	mqtt->retry_delay = 0;
	timer_start(mqtt->timer, 0);
}

static void watch_output(struct mqtt *mqtt)
{
	sd_event_source_set_io_events(
		mqtt->io, EPOLLIN | (api.mosquitto_want_write(mqtt->client) ? EPOLLOUT : 0));
}

/* Reads, writes and pings. */
static void exchange(struct mqtt *mqtt)
{
	struct pollfd input = {sd_event_source_get_io_fd(mqtt->io), POLLIN};
	uint64_t end = clock_now() + READING_TIME;
	int r;

	do
		r = api.mosquitto_loop(mqtt->client, 0, 1);
	while (r == 0 && clock_now() < end && poll(&input, 1, 0) > 0);
	if (r != 0 || api.mosquitto_socket(mqtt->client) < 0)
		retry_later(
			mqtt,
			mqtt->will
				? "the connection was lost, perhaps to another oled-pages here with home-assistant = yes"
				: "the connection was lost");
	else
		watch_output(mqtt);
}

static int on_io(sd_event_source *io, int fd, uint32_t events, void *data)
{
	exchange(data);
	return 0;
}

static void on_message(struct mosquitto *client, void *data, const struct mosquitto_message *got)
{
	struct mqtt_message message = {got->topic, got->payload ?: "", got->payloadlen,
	                               got->retain};
	const struct mqtt *mqtt = data;

	for (struct mqtt_listener *at = mqtt->listeners; at; at = at->next) {
		bool matches = false;

		api.mosquitto_topic_matches_sub(at->topic, got->topic, &matches);
		/* Another's subscription brings the stored copy again, which may be older. */
		if (!matches ||
		    (got->retain && at->had_message && at->request != mqtt->last_granted))
			continue;
		at->had_message = true;
		at->message(at->data, &message);
	}
}

static void on_subscribed(struct mosquitto *client, void *data, int request, int count,
                          const int *granted)
{
	struct mqtt *mqtt = data;

	mqtt->last_granted = request;
	for (struct mqtt_listener *at = mqtt->listeners; at; at = at->next) {
		if (at->request != request || at->place >= count)
			continue;
		if (granted[at->place] == SUBSCRIPTION_REFUSED)
			log_warning("the MQTT broker refuses the topic %s", at->topic);
		tell(at, granted[at->place] != SUBSCRIPTION_REFUSED);
	}
}

/* From `first` up to `end`, in one request: mosquitto holds back the retained messages of a
 * request that comes while it is still sending those of another. */
static void subscribe(struct mqtt *mqtt, struct mqtt_listener *first,
                      const struct mqtt_listener *end)
{
	char *topics[LISTENERS_MAX] = {0};
	int count = 0, request = 0;

	for (const struct mqtt_listener *at = first; at != end && count < LISTENERS_MAX;
	     at = at->next)
		topics[count++] = (char *)at->topic;
	api.mosquitto_subscribe_multiple(mqtt->client, &request, count, topics, 0, 0, NULL);
	for (count = 0; first != end; first = first->next) {
		first->request = request;
		first->place = count++;
		first->had_message = false;
	}
	watch_output(mqtt);
}

static void take_connection(void *owner, void *task)
{
	struct attempt *attempt = task;
	struct mqtt *mqtt = owner;
	int fd = api.mosquitto_socket(attempt->client);

	mqtt->attempt = NULL;
	/* The library closes its socket when it likes, so the loop watches a copy. */
	if (!attempt->accepted ||
	    input_add(mqtt->event, &mqtt->io, fcntl(fd, F_DUPFD_CLOEXEC, 0), on_io, mqtt) < 0) {
		retry_later(mqtt, attempt->accepted ? "too many files" : attempt->error.message);
		return;
	}
	mqtt->client = attempt->client;
	attempt->client = NULL;
	mqtt->failed = false;
	api.mosquitto_user_data_set(mqtt->client, mqtt);
	api.mosquitto_message_callback_set(mqtt->client, on_message);
	api.mosquitto_subscribe_callback_set(mqtt->client, on_subscribed);
	subscribe(mqtt, mqtt->listeners, NULL);
	timer_start(mqtt->timer, UPKEEP_PERIOD);
}

static int start_attempt(struct mqtt *mqtt, struct error *error)
{
	static const struct job_type job = {sizeof(struct attempt), make_connection,
	                                    take_connection, finish_attempt};
	static bool loaded;
	struct attempt attempt = {0};
	char id[24];

	if (!mqtt->broker.host)
		return error_set(error, -EINVAL, "no page file has an [mqtt] section");
	if (!loaded && library_load(&libmosquitto, error) < 0)
		return -ENOPKG;
	loaded = loaded || api.mosquitto_lib_init() == 0;
	/* With the same id, a connection ends the last, whose will so cannot come after it. */
	snprintf(id, sizeof(id), "oled%016llx", (unsigned long long)hash_text(0, mqtt->will));
	attempt.client = api.mosquitto_new(mqtt->will ? id : NULL, true, NULL);
	if (!attempt.client || broker_copy(&attempt.broker, &mqtt->broker) < 0 ||
	    (mqtt->will &&
	     api.mosquitto_will_set(attempt.client, mqtt->will, strlen(WILL), WILL, 0, true) != 0))
		finish_attempt(&attempt);
	else if (job_start(mqtt->event, &job, mqtt, &attempt, &mqtt->attempt) >= 0)
		return 0;
	return error_set(error, -ENOMEM, "out of memory");
}

static int on_timer(sd_event_source *timer, uint64_t now, void *data)
{
	struct mqtt *mqtt = data;
	struct error error;

	if (mqtt->client) {
		/* Only a connection that has lasted ends the back-off and the fault. */
		mqtt->retry_delay = 0;
		if (log_once_reset(&mqtt->failure))
			log_info("MQTT broker %s: connected", mqtt->broker.host);
		timer_start(timer, UPKEEP_PERIOD);
		exchange(mqtt);
	} else if (mqtt->attempt) {
		/* It goes on, since a new one beside it would only wait too. */
		if (!mqtt->failed)
			report_failure(mqtt, describe(MOSQ_ERR_KEEPALIVE));
	} else if (mqtt->listeners) {
		timer_start(timer, ANSWER_WAIT);
		if (start_attempt(mqtt, &error) < 0)
			retry_later(mqtt, error.message);
	}
	return 0;
}

int mqtt_create(sd_event *event, struct mqtt **created)
{
	*created = calloc(1, sizeof(**created));
	if (!*created)
		return -ENOMEM;
	(*created)->event = event;
	return timer_add(event, &(*created)->timer, on_timer, *created);
}

void mqtt_destroy(struct mqtt *mqtt)
{
	if (!mqtt)
		return;
	if (mqtt->timer)
		start_over(mqtt);
	sd_event_source_disable_unref(mqtt->timer);
	keys_finish(broker_keys, &mqtt->broker);
	free(mqtt->will);
	free(mqtt);
}

int mqtt_configure(struct mqtt *mqtt, const struct broker *broker)
{
	if (broker_equal(&mqtt->broker, broker))
		return 0;
	start_over(mqtt);
	keys_finish(broker_keys, &mqtt->broker);
	if (broker_copy(&mqtt->broker, broker) == 0)
		return 0;
	/* Never without its ca-file. */
	free(mqtt->broker.host);
	mqtt->broker.host = NULL;
	return -ENOMEM;
}

void mqtt_listen(struct mqtt *mqtt, struct mqtt_listener *listener)
{
	if (!mqtt->listeners)
		start_over(mqtt);
	listener->next = mqtt->listeners;
	mqtt->listeners = listener;
	if (mqtt->client)
		subscribe(mqtt, listener, listener->next);
	else if (mqtt->failed)
		tell(listener, false);
}

void mqtt_unlisten(struct mqtt *mqtt, struct mqtt_listener *listener)
{
	struct mqtt_listener **link = &mqtt->listeners, *other;

	while (*link && *link != listener)
		link = &(*link)->next;
	if (!*link)
		return;
	*link = listener->next;
	for (other = mqtt->listeners; other && strcmp(other->topic, listener->topic) != 0;)
		other = other->next;
	if (!mqtt->listeners) {
		start_over(mqtt);
	} else if (mqtt->client && !other) {
		api.mosquitto_unsubscribe(mqtt->client, NULL, listener->topic);
		watch_output(mqtt);
	}
}

void mqtt_publish(struct mqtt *mqtt, const char *topic, const char *text, bool retain)
{
	if (!mqtt->client)
		return;
	api.mosquitto_publish(mqtt->client, NULL, topic, (int)strlen(text), text, 0, retain);
	watch_output(mqtt);
}

int mqtt_set_will(struct mqtt *mqtt, const char *topic)
{
	if (text_equal(topic, mqtt->will))
		return 0;
	start_over(mqtt);
	free(mqtt->will);
	mqtt->will = topic ? strdup(topic) : NULL;
	return topic && !mqtt->will ? -ENOMEM : 0;
}
