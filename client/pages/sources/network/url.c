/* A source's URL, fetched again and again. ${NAME} or ${NAME:-DEFAULT} in its keys is taken from
 * the environment, so that a token need not be in the page file. */

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/backoff.h"
#include "common/clock.h"
#include "pages/sources/loop.h"
#include "pages/sources/network/http.h"
#include "pages/sources/text_source.h"

#define ANSWER_MAX 1048576u
#define DEFAULT_EVERY (60 * USEC_PER_SEC)
#define BACKOFF_MAX (30 * USEC_PER_SEC)
#define NAME_LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"

struct url_config {
	char *url, *body;
	char *headers; /* a line each */
};

struct url {
	struct text_source text;
	sd_event_source *timer;
	struct http_request *request;
	uint64_t started_at, backoff;
};

/* Leaves NULL for NULL. The caller frees *expanded, also after a failure. */
static int expand(const char *text, char **expanded, struct error *error)
{
	size_t size;
	FILE *out = text ? open_memstream(expanded, &size) : NULL;
	int r = 0;

	if (!out)
		return text ? error_set(error, -ENOMEM, "ran out of memory") : 0;
	for (; *text && r == 0; text++) {
		bool braces = strncmp(text, "${", 2) == 0;
		int length = *text == '$' ? (int)strspn(text + 1 + braces, NAME_LETTERS) : 0;
		const char *after = text + 1 + braces + length, *value;
		const char *fallback = braces && strncmp(after, ":-", 2) == 0 ? after + 2 : NULL;
		const char *end = fallback ? strchrnul(after, '}') : after;
		char name[128];

		snprintf(name, sizeof(name), "%.*s", length, text + 1 + braces);
		value = length ? getenv(name) : NULL;
		/* $filter and $id belong to the server's own language. */
		if (!length || (braces ? *end != '}' : !value)) {
			fputc(*text, out);
			continue;
		}
		if (!braces)
			r = error_set(error, -EINVAL, "has $%s, which needs braces: ${%s}", name,
			              name);
		else if (fallback && (!value || !*value))
			fwrite(fallback, 1, end - fallback, out);
		else if (!value || !*value || strpbrk(value, "\r\n"))
			r = error_set(
				error, -EINVAL,
				"needs %s, which %s; the service takes it from /etc/default/oled-pages when it starts",
				name, value && *value ? "has a line end in it" : "is not set");
		else
			fputs(value, out);
		text = end - !braces;
	}
	return fclose(out) == 0 ? r : error_set(error, -ENOMEM, "ran out of memory");
}

static uint64_t period(const struct url *url)
{
	return url->text.source.config.every ? url->text.source.config.every : DEFAULT_EVERY;
}

/* A slow repeat is tried again early, since the network may just have been late at boot. */
static void fail(struct url *url, const char *cause, uint64_t least_wait)
{
	backoff_next(&url->backoff, USEC_PER_SEC, MAX(period(url), BACKOFF_MAX));
	timer_start(url->timer, MAX(url->backoff, least_wait));
	text_source_fail(&url->text, "the request", cause);
}

static void on_done(void *data, struct http_result *result)
{
	struct url *url = data;
	uint64_t taken = clock_now() - url->started_at;

	url->request = NULL;
	if (!result->failure && !result->size && url->text.source.config.format == FORMAT_JSON)
		result->failure = "was answered with nothing, which is not JSON";
	if (result->failure) {
		fail(url, result->failure, result->retry_after);
		return;
	}
	url->backoff = 0;
	timer_start(url->timer, taken < period(url) ? period(url) - taken : 0);
	text_source_receive_utf8(&url->text, result->bytes, result->size);
}

static int on_timer(sd_event_source *timer, uint64_t now, void *data)
{
	struct url *url = data;
	const struct source *source = &url->text.source;
	const struct url_config *config = source_config_own(&source->config, &url_source);
	struct url_config sent = {0};
	struct error error = {"ran out of memory"};
	char *headers = NULL;

	url->started_at = clock_now();
	if (expand(config->url, &sent.url, &error) == 0 &&
	    expand(config->body, &sent.body, &error) == 0 &&
	    expand(config->headers ? config->headers : "", &sent.headers, &error) == 0) {
		bool is_json = sent.body && strspn(sent.body, "{[") &&
		               !strcasestr(sent.headers, "\nContent-Type:");

		if (asprintf(&headers, "%s%s", sent.headers,
		             is_json ? "\nContent-Type: application/json" : "") < 0)
			headers = NULL;
		else if (!http_is_url(sent.url))
			error_format(&error,
			             "has a URL that starts with neither http:// nor https://");
		else
			url->request =
				http_start(source->context->event,
			                   &(struct http_options){
						   sent.url, headers, sent.body, ANSWER_MAX,
						   source->config.timeout ? source->config.timeout
									  : HTTP_TIMEOUT},
			                   on_done, url);
	}
	if (!url->request)
		fail(url, error.message, 0);
	free(headers);
	keys_finish(url_source.keys, &sent);
	return 0;
}

static int create(struct source *source)
{
	struct url *url = (struct url *)source;
	int r = timer_add(source->context->event, &url->timer, on_timer, url);

	if (r < 0)
		return r;
	timer_start(url->timer, 0);
	return text_source_init(&url->text);
}

static void destroy(struct source *source)
{
	struct url *url = (struct url *)source;

	http_cancel(url->request);
	sd_event_source_disable_unref(url->timer);
	text_source_finish(&url->text);
}

/* No message quotes a key's value. */
static int check(const struct source_config *config, struct error *error)
{
	const char *url = ((const struct url_config *)source_config_own(config, &url_source))->url;

	if (!url)
		return error_set(error, -EINVAL, "'header' and 'body' need a 'url'");
	if (!http_is_url(url) && strncmp(url, "${", 2) != 0)
		return error_set(error, -EINVAL, "a 'url' starts with http:// or https://");
	for (const char *at = url; (at = strpbrk(at, "{")); at++)
		if (at[-1] != '$')
			return error_set(
				error, -EINVAL,
				"a 'url' takes no values in braces, only ${VARIABLE}; write %%7B for a brace");
	return 0;
}

static int read_header(const struct key_input *input, void *field, struct error *error)
{
	size_t length = strspn(input->text, NAME_LETTERS "-.");
	char **headers = field, *all;

	if (!length || input->text[length] != ':')
		return error_set(error, -EINVAL,
		                 "write it as NAME: VALUE, such as Authorization: Bearer ${TOKEN}");
	if (asprintf(&all, "%s\n%s", *headers ? *headers : "", input->text) < 0)
		return error_set(error, -ENOMEM, "out of memory");
	free(*headers);
	*headers = all;
	return 0;
}

static int read_body(const struct key_input *input, void *field, struct error *error)
{
	return key_string.read(input, field, error);
}

static void finish_text(void *field)
{
	key_string.finish(field);
}

static const struct key_type key_header = {read_header, INI_TEXT, finish_text};
static const struct key_type key_body = {read_body, INI_TEXT, finish_text};

static const struct key keys[] = {
	{"url", &key_path, offsetof(struct url_config, url)},
	{"header", &key_header, offsetof(struct url_config, headers), .repeats = true},
	{"body", &key_body, offsetof(struct url_config, body)},
	{0},
};

const struct source_type url_source = {
	"url", sizeof(struct url),        create, destroy, text_source_get, keys,
	check, sizeof(struct url_config),
};
