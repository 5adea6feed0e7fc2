#include "pages/sources/network/http.h"

#define CURL_DISABLE_TYPECHECK /* its macros would rename the members of `api` */
#include <curl/curl.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "image/library.h"
#include "pages/sources/loop.h"

#undef curl_easy_getinfo
#undef curl_easy_setopt
#undef curl_multi_setopt

#define REDIRECTS_MAX 10
#define RETRY_AFTER_MAX 3600

#define FOR_EACH_FUNCTION(X)                                                                       \
	X(curl_easy_cleanup)                                                                       \
	X(curl_easy_getinfo)                                                                       \
	X(curl_easy_init)                                                                          \
	X(curl_easy_setopt)                                                                        \
	X(curl_easy_strerror)                                                                      \
	X(curl_multi_add_handle)                                                                   \
	X(curl_multi_assign)                                                                       \
	X(curl_multi_cleanup)                                                                      \
	X(curl_multi_info_read)                                                                    \
	X(curl_multi_init)                                                                         \
	X(curl_multi_remove_handle)                                                                \
	X(curl_multi_setopt) X(curl_multi_socket_action) X(curl_slist_append) X(curl_slist_free_all)

static struct {
	FOR_EACH_FUNCTION(LIBRARY_MEMBER)
} api;

static const struct library libcurl = {
	"libcurl.so.4", "libcurl4", "a URL",
	(const struct library_function[]){FOR_EACH_FUNCTION(LIBRARY_FUNCTION){0}}};

#define SET(option, value) api.curl_easy_setopt(request->easy, CURLOPT_##option, value)
#define GET(info, pointer) api.curl_easy_getinfo(request->easy, CURLINFO_##info, pointer)

struct http_request {
	void (*done)(void *data, struct http_result *result);
	void *data;
	CURLM *multi;
	CURL *easy;
	struct curl_slist *headers;
	sd_event_source *timer, *deadline;
	size_t size_max;
	uint64_t timeout;
	int redirects;
	bool posts, too_large;
	struct http_result result;
	struct error error;
};

bool http_is_url(const char *text)
{
	return strncasecmp(text, "http://", strlen("http://")) == 0 ||
	       strncasecmp(text, "https://", strlen("https://")) == 0;
}

void http_cancel(struct http_request *request)
{
	if (!request)
		return;
	if (request->multi) {
		api.curl_multi_remove_handle(request->multi, request->easy);
		api.curl_easy_cleanup(request->easy);
		api.curl_multi_cleanup(request->multi);
		api.curl_slist_free_all(request->headers);
	}
	sd_event_source_disable_unref(request->timer);
	sd_event_source_disable_unref(request->deadline);
	free(request->result.bytes);
	free(request);
}

static void finish(struct http_request *request)
{
	request->result.failure = *request->error.message ? request->error.message : NULL;
	request->done(request->data, &request->result);
	http_cancel(request);
}

/* Whether `to` is on the server of `from`, and no less private. */
static bool is_same_server(const char *from, const char *to)
{
	const char *a = strstr(from, "://") + 3, *b = strstr(to, "://") + 3;
	size_t length = strcspn(a, "/?#");

	return b - to >= a - from && strcspn(b, "/?#") == length && strncasecmp(a, b, length) == 0;
}

/* libcurl would send a token in a header to whatever server is named, so redirects are followed
 * here. Returns false if this one may not be. */
static bool redirect(struct http_request *request, const char *to, long status)
{
	const char *from = NULL;

	GET(EFFECTIVE_URL, &from);
	request->posts = request->posts && (status == 307 || status == 308);
	if (++request->redirects > REDIRECTS_MAX)
		return error_set(&request->error, false, "was redirected more than %d times",
		                 REDIRECTS_MAX);
	if (!http_is_url(to))
		return error_set(&request->error, false,
		                 "was redirected to what is neither http nor https");
	if (request->posts && !is_same_server(from, to))
		return error_set(&request->error, false,
		                 "was redirected to another server, which is not given its body");
	if (!is_same_server(from, to))
		SET(HTTPHEADER, NULL);
	if (!request->posts)
		SET(HTTPGET, 1L);
	SET(URL, to);
	request->result.size = 0;
	api.curl_multi_remove_handle(request->multi, request->easy);
	return api.curl_multi_add_handle(request->multi, request->easy) == CURLM_OK ||
	       error_set(&request->error, false, "ran out of memory");
}

static void take_answer(struct http_request *request, CURLcode code)
{
	long status = 0, os_error = 0;
	curl_off_t wait = 0;
	const char *to = NULL;

	GET(RESPONSE_CODE, &status);
	GET(OS_ERRNO, &os_error);
	GET(RETRY_AFTER, &wait);
	GET(REDIRECT_URL, &to);
	/* libcurl's own messages are not used, since they quote addresses and times. */
	if (code == CURLE_OK && to) {
		if (redirect(request, to, status))
			return;
	} else if (status >= 300) {
		error_format(&request->error, "was answered with status %ld", status);
		request->result.retry_after = CLAMP(wait, 0, RETRY_AFTER_MAX) * USEC_PER_SEC;
	} else if (request->too_large) {
		error_format(&request->error, "was answered with more than %zu MB",
		             request->size_max >> 20);
	} else if (code == CURLE_PEER_FAILED_VERIFICATION) {
		error_format(
			&request->error,
			"met a certificate that is not trusted, has expired or is for another name; check the clock, or add its authority with update-ca-certificates");
	} else if (code != CURLE_OK) {
		error_format(&request->error, "failed: %s",
		             code == CURLE_COULDNT_CONNECT && os_error
		                     ? strerror((int)os_error)
		                     : api.curl_easy_strerror(code));
	}
	finish(request);
}

static int advance(struct http_request *request, curl_socket_t fd, int events)
{
	const CURLMsg *message;
	int count;

	api.curl_multi_socket_action(request->multi, fd, events, &count);
	message = api.curl_multi_info_read(request->multi, &count);
	if (message)
		take_answer(request, message->data.result);
	return 0;
}

static int on_ready(sd_event_source *io, int fd, uint32_t events, void *data)
{
	return advance(data, fd,
	               (events & ~EPOLLOUT ? CURL_CSELECT_IN : 0) |
	                       (events & EPOLLOUT ? CURL_CSELECT_OUT : 0));
}

static int on_timer(sd_event_source *timer, uint64_t now, void *data)
{
	return advance(data, CURL_SOCKET_TIMEOUT, 0);
}

static int on_deadline(sd_event_source *timer, uint64_t now, void *data)
{
	struct http_request *request = data;

	if (!*request->error.message)
		error_format(&request->error, "was not answered in %g s",
		             (double)request->timeout / USEC_PER_SEC);
	finish(request);
	return 0;
}

static int watch_socket(CURL *easy, curl_socket_t fd, int what, void *data, void *watched)
{
	uint32_t events =
		(what & CURL_POLL_IN ? EPOLLIN : 0) | (what & CURL_POLL_OUT ? EPOLLOUT : 0);
	struct http_request *request = data;
	sd_event_source *io = NULL;

	sd_event_source_disable_unref(watched);
	if (what != CURL_POLL_REMOVE)
		sd_event_add_io(sd_event_source_get_event(request->timer), &io, fd, events,
		                on_ready, request);
	api.curl_multi_assign(request->multi, fd, io);
	return 0;
}

static int set_timer(CURLM *multi, long milliseconds, void *timer)
{
	if (milliseconds < 0)
		timer_stop(timer);
	else
		timer_start(timer, milliseconds * USEC_PER_MSEC);
	return 0;
}

static size_t take_bytes(char *bytes, size_t one, size_t size, void *data)
{
	struct http_request *request = data;
	struct http_result *result = &request->result;
	char *grown;

	request->too_large = result->size + size > request->size_max;
	grown = request->too_large ? NULL : realloc(result->bytes, result->size + size + 1);
	if (!grown)
		return 0;
	memcpy(grown + result->size, bytes, size);
	result->bytes = grown;
	result->size += size;
	return size;
}

/* libcurl refuses a space, and sends other letters as they are, which strict servers refuse. */
static void set_url(struct http_request *request, const char *url)
{
	const char *host = strstr(url, "://") + 3, *path = host + strcspn(host, "/?#");
	char *escaped = malloc(3 * strlen(url) + 1), *out = escaped;

	for (const char *at = url; escaped && *at; at++)
		out += sprintf(out, at >= path && (*at == ' ' || *at & 0x80) ? "%%%02X" : "%c",
		               (unsigned char)*at);
	SET(URL, escaped);
	free(escaped);
}

static int prepare(struct http_request *request, const struct http_options *options)
{
	char *lines = strdup(options->headers ? options->headers : ""), *rest = lines;
	const char *folder = NULL;

	for (const char *line; (line = strsep(&rest, "\n"));)
		if (*line)
			request->headers = api.curl_slist_append(request->headers, line);
	free(lines);
	request->easy = api.curl_easy_init();
	request->multi = api.curl_multi_init();
	if (!lines || !request->easy || !request->multi)
		return error_set(&request->error, -ENOMEM, "ran out of memory");
	api.curl_multi_setopt(request->multi, CURLMOPT_SOCKETFUNCTION, watch_socket);
	api.curl_multi_setopt(request->multi, CURLMOPT_SOCKETDATA, request);
	api.curl_multi_setopt(request->multi, CURLMOPT_TIMERFUNCTION, set_timer);
	api.curl_multi_setopt(request->multi, CURLMOPT_TIMERDATA, request->timer);
	set_url(request, options->url);
	SET(PROTOCOLS_STR, "http,https");
	SET(HTTPHEADER, request->headers);
	SET(USERAGENT, "oled-pages/" OLEDD_VERSION);
	SET(ACCEPT_ENCODING, "");
	SET(WRITEFUNCTION, take_bytes);
	SET(WRITEDATA, request);
	SET(QUICK_EXIT, 1L); /* or ending a request would wait for its name lookup */
	if (options->body)
		SET(COPYPOSTFIELDS, options->body);
	/* A folder of certificates is read as needed. A bundle is parsed whole, on the loop. */
	GET(CAPATH, &folder);
	if (folder || getenv("SSL_CERT_FILE"))
		SET(CAINFO, getenv("SSL_CERT_FILE"));
	return api.curl_multi_add_handle(request->multi, request->easy) == CURLM_OK
	               ? 0
	               : error_set(&request->error, -ENOMEM, "ran out of memory");
}

struct http_request *http_start(sd_event *event, const struct http_options *options,
                                void (*done)(void *data, struct http_result *result), void *data)
{
	struct http_request *request = malloc(sizeof(*request));
	int r;

	if (!request)
		return NULL;
	*request = (struct http_request){done, data, .size_max = options->size_max,
	                                 .timeout = options->timeout, .posts = options->body};
	if (timer_add(event, &request->timer, on_timer, request) < 0 ||
	    timer_add(event, &request->deadline, on_deadline, request) < 0) {
		http_cancel(request);
		return NULL;
	}
	r = library_load(&libcurl, &request->error);
	if (r < 0)
		error_format(&request->error, "cannot be made: %s", request->error.message);
	else
		r = prepare(request, options);
	timer_start(request->deadline, r < 0 ? 0 : options->timeout);
	return request;
}
