#include "pages/sources/player/mpd_query.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "common/clock.h"
#include "common/macros.h"
#include "common/utf8.h"
#include "pages/expression/text.h"
#include "pages/sources/player/mpd_reply.h"
#include "pages/sources/player/radio_text.h"

#define TIMEOUT_MS 5000
#define MAX_LOSSY_KBPS 448
#define ART_CHUNK 262144

static bool is_stream(const char *uri)
{
	return strncmp(uri, "http", 4) == 0 && strstr(uri, "://");
}

/* Radio stations still send Latin-1. */
static void copy_text(char out[PLAYER_TAG_SIZE], const char *text, bool from_stream)
{
	char converted[PLAYER_TAG_SIZE];

	utf8_copy_legacy(converted, sizeof(converted), text);
	if (from_stream) {
		radio_unpack_title(converted);
		radio_decode_entities(converted);
	}
	text_clean(out, PLAYER_TAG_SIZE, converted);
}

/* Fills `out` unless it is filled already. A tag may be given several times. */
static void copy_tag(char out[PLAYER_TAG_SIZE], const struct mpd_song *song, enum mpd_tag_type tag)
{
	char joined[PLAYER_TAG_SIZE] = "";
	const char *part;
	size_t length = 0;

	if (out[0])
		return;
	for (unsigned i = 0; length < sizeof(joined) && (part = mpd_song_get_tag(song, tag, i));
	     i++)
		length += snprintf(joined + length, sizeof(joined) - length, "%s%s", i ? ", " : "",
		                   part);
	joined[utf8_complete_length(joined, strlen(joined))] = '\0';
	copy_text(out, joined, is_stream(mpd_song_get_uri(song)));
}

/* A file's name without its ending, or a stream's host, since the rest may hold a password. */
static void title_from_uri(char title[PLAYER_TAG_SIZE], const char *uri)
{
	const char *scheme = strstr(uri, "://"), *start, *end;
	char part[PLAYER_TAG_SIZE];

	if (scheme) {
		const char *at;

		start = scheme + strlen("://");
		end = start + strcspn(start, "/?");
		at = memrchr(start, '@', end - start);
		start = at ? at + 1 : start;
	} else {
		start = basename(uri);
		end = strrchr(start, '.');
		end = end && end > start ? end : start + strlen(start);
	}
	snprintf(part, sizeof(part), "%.*s", (int)(end - start), start);
	copy_text(title, part, false);
}

static void read_song(struct player_status *status, const struct mpd_song *song)
{
	const char *track = mpd_song_get_tag(song, MPD_TAG_TRACK, 0);

	if (track && strtol(track, NULL, 10) > 0)
		status->track = (double)strtol(track, NULL, 10);
	copy_tag(status->composer, song, MPD_TAG_COMPOSER);
	copy_tag(status->station, song, MPD_TAG_NAME);
	copy_tag(status->album, song, MPD_TAG_ALBUM);
	copy_tag(status->artist, song, MPD_TAG_ARTIST);
	copy_tag(status->artist, song, MPD_TAG_ALBUM_ARTIST);
	copy_tag(status->title, song, MPD_TAG_TITLE);
	copy_tag(status->title[0] ? status->artist : status->title, song, MPD_TAG_NAME);
	if (!status->title[0])
		title_from_uri(status->title, mpd_song_get_uri(song));
	if (mpd_song_get_duration_ms(song) > 0)
		status->duration = mpd_song_get_duration_ms(song) / 1000.0;
}

/* MPD gives the width of its decoder's samples: 24 bits for an MP3, which has none, and 32 for all
 * that is wider than 16 in some lossless formats. It does not name the codec. */
static bool has_own_depth(const char *uri, unsigned bits, unsigned kbps)
{
	static const char *const exact[] = {".flac", ".wav", ".aif", ".aiff", ".wv"};
	size_t length = is_stream(uri) ? strcspn(uri, "?") : strlen(uri);

	if (bits == 0 || bits > 24)
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(exact); i++)
		if (length > strlen(exact[i]) &&
		    strncasecmp(uri + length - strlen(exact[i]), exact[i], strlen(exact[i])) == 0)
			return true;
	return kbps > MAX_LOSSY_KBPS;
}

static void write_format(char *text, size_t size, const struct mpd_reply *reply)
{
	const struct mpd_audio_format *format = mpd_status_get_audio_format(reply->status);
	unsigned rate = format ? format->sample_rate : 0;

	if (!rate)
		return;
	/* DSD is named for its multiple of 44.1 or 48 kHz, and its rate counts bytes. */
	if (format->bits == MPD_SAMPLE_FORMAT_DSD)
		snprintf(text, size, "DSD%u", rate * 8 / (rate * 8 % 48000 ? 44100 : 48000));
	else if (has_own_depth(mpd_song_get_uri(reply->song), format->bits,
	                       mpd_status_get_kbit_rate(reply->status)))
		snprintf(text, size, "%g kHz %u bit", rate / 1000.0, format->bits);
	else
		snprintf(text, size, "%g kHz", rate / 1000.0);
}

static void read_status(struct player_status *status, char uri[PLAYER_URI_SIZE],
                        const struct mpd_reply *reply)
{
	enum mpd_state state = mpd_status_get_state(reply->status);

	status->taken_at = clock_now();
	status->state = state == MPD_STATE_PLAY    ? PLAYER_PLAYING
	                : state == MPD_STATE_PAUSE ? PLAYER_PAUSED
	                                           : PLAYER_STOPPED;
	status->random = mpd_status_get_random(reply->status);
	status->repeat = mpd_status_get_repeat(reply->status);
	if (mpd_status_get_volume(reply->status) >= 0)
		status->volume = mpd_status_get_volume(reply->status);
	if (!reply->song || (state != MPD_STATE_PLAY && state != MPD_STATE_PAUSE))
		return;
	status->elapsed = mpd_status_get_elapsed_ms(reply->status) / 1000.0;
	if (mpd_status_get_total_time(reply->status) > 0)
		status->duration = mpd_status_get_total_time(reply->status);
	if (mpd_status_get_kbit_rate(reply->status) > 0)
		status->bitrate = mpd_status_get_kbit_rate(reply->status);
	write_format(status->format, sizeof(status->format), reply);
	read_song(status, reply->song);
	if (!is_stream(mpd_song_get_uri(reply->song)))
		snprintf(uri, PLAYER_URI_SIZE, "%s", mpd_song_get_uri(reply->song));
}

struct mpd_connection *player_connect(void)
{
	static const enum mpd_tag_type tags[] = {
		MPD_TAG_TITLE, MPD_TAG_ARTIST,   MPD_TAG_ALBUM_ARTIST, MPD_TAG_ALBUM,
		MPD_TAG_NAME,  MPD_TAG_COMPOSER, MPD_TAG_TRACK};
	struct mpd_connection *connection =
		mpd_connection_new(NULL, 0, getenv("MPD_TIMEOUT") ? 0 : TIMEOUT_MS);

	if (!connection || mpd_connection_get_error(connection))
		return connection;
	/* Others, such as lyrics, can be long. A server that is too old for this sends them all. */
	if (mpd_run_clear_tag_types(connection))
		mpd_run_enable_tag_types(connection, tags, ARRAY_SIZE(tags));
	mpd_connection_clear_error(connection);
	return connection;
}

static bool toggle(struct mpd_connection *connection)
{
	struct mpd_status *status = mpd_run_status(connection);
	bool playing = status && mpd_status_get_state(status) == MPD_STATE_PLAY;

	if (!status)
		return false;
	mpd_status_free(status);
	return playing ? mpd_run_pause(connection, true) : mpd_run_play(connection);
}

bool player_send_command(struct mpd_connection *connection, enum player_verb verb, int percent,
                         struct error *error)
{
	static bool (*const run[])(struct mpd_connection *) = {[PLAYER_TOGGLE] = toggle,
	                                                       [PLAYER_NEXT] = mpd_run_next,
	                                                       [PLAYER_PREVIOUS] = mpd_run_previous,
	                                                       [PLAYER_STOP] = mpd_run_stop};

	if (verb == PLAYER_SET_VOLUME ? mpd_run_set_volume(connection, percent)
	                              : run[verb](connection))
		return true;
	error_format(error, "%s", mpd_connection_get_error_message(connection));
	mpd_connection_clear_error(connection);
	return false;
}

bool player_query_status(struct mpd_connection *connection, struct player_status *status,
                         char uri[PLAYER_URI_SIZE], struct error *error)
{
	struct mpd_reply reply;
	int r = mpd_reply_receive(connection, &reply, error);

	*status = PLAYER_NO_STATUS;
	*uri = '\0';
	if (r == 0)
		read_status(status, uri, &reply);
	mpd_reply_finish(&reply);
	return r == 0;
}

static size_t receive_size(struct mpd_connection *connection, const char *name)
{
	struct mpd_pair *pair = mpd_recv_pair_named(connection, name);
	size_t size = pair ? strtoul(pair->value, NULL, 10) : 0;

	if (pair)
		mpd_return_pair(connection, pair);
	return size;
}

/* Adds a chunk, and returns the size of the whole picture, or 0 if there is none to be had. */
static size_t receive_chunk(struct mpd_connection *connection, struct player_art *art)
{
	size_t total = receive_size(connection, "size");
	size_t size = total ? receive_size(connection, "binary") : 0;
	char *grown = size && size <= PLAYER_ART_MAX ? realloc(art->data, art->size + size) : NULL;

	if (total > PLAYER_ART_MAX)
		art->refused_size = total;
	if (grown)
		art->data = grown;
	if (grown && mpd_recv_binary(connection, grown + art->size, size))
		art->size += size;
	else
		total = 0;
	return mpd_response_finish(connection) && total <= PLAYER_ART_MAX ? total : 0;
}

struct player_art player_query_art(struct mpd_connection *connection, const char *uri)
{
	bool (*const requests[])(struct mpd_connection *, const char *,
	                         unsigned) = {mpd_send_readpicture, mpd_send_albumart};
	size_t refused_size = 0;

	/* MPD opens the file again for each chunk, and they are 8 KB unless it is told. */
	mpd_run_binarylimit(connection, ART_CHUNK);
	for (size_t i = 0; i < ARRAY_SIZE(requests) && mpd_connection_clear_error(connection);
	     i++) {
		struct player_art art = {0};
		size_t total;

		do
			total = requests[i](connection, uri, art.size)
			                ? receive_chunk(connection, &art)
			                : 0;
		while (art.size < total);
		if (total > 0)
			return art;
		refused_size = MAX(refused_size, art.refused_size);
		free(art.data);
	}
	mpd_connection_clear_error(connection);
	return (struct player_art){.refused_size = refused_size};
}
