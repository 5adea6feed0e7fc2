#include "pages/sources/player/mpd_query.h"

#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "common/macros.h"
#include "common/utf8.h"
#include "pages/expression/text.h"

#define CD_RATE 44100
#define ART_CHUNK 262144

/* Radio stations still send Latin-1. */
static void copy_text(char out[PLAYER_TAG_SIZE], const char *text)
{
	char converted[PLAYER_TAG_SIZE];

	utf8_copy_legacy(converted, sizeof(converted), text);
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
	copy_text(out, joined);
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
	copy_text(title, part);
}

static void read_song(struct player_status *status, const struct mpd_song *song)
{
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

static void write_format(char *text, size_t size, const struct mpd_audio_format *format)
{
	if (!format || !format->sample_rate)
		return;
	/* For DSD, the rate counts bytes. */
	if (format->bits == MPD_SAMPLE_FORMAT_DSD)
		snprintf(text, size, "DSD%u", format->sample_rate * 8 / CD_RATE);
	else if (format->bits == MPD_SAMPLE_FORMAT_FLOAT || !format->bits)
		snprintf(text, size, "%g kHz", format->sample_rate / 1000.0);
	else
		snprintf(text, size, "%g kHz %u bit", format->sample_rate / 1000.0, format->bits);
}

bool player_query_status(struct mpd_connection *connection, struct player_status *status)
{
	struct mpd_status *answer = NULL;
	struct mpd_song *song = NULL;
	enum mpd_state state;

	*status = PLAYER_NO_STATUS;
	/* In one list, so that both are about the same song. */
	if (mpd_command_list_begin(connection, true) && mpd_send_status(connection) &&
	    mpd_send_current_song(connection) && mpd_command_list_end(connection))
		answer = mpd_recv_status(connection);
	if (!answer)
		return false;
	status->taken_at = clock_now();
	if (mpd_response_next(connection))
		song = mpd_recv_song(connection);

	state = mpd_status_get_state(answer);
	snprintf(status->state, sizeof(status->state), "%s",
	         state == MPD_STATE_PLAY    ? "play"
	         : state == MPD_STATE_PAUSE ? "pause"
	                                    : "stop");
	if (mpd_status_get_volume(answer) >= 0)
		status->volume = mpd_status_get_volume(answer);
	if (song && (state == MPD_STATE_PLAY || state == MPD_STATE_PAUSE)) {
		status->elapsed = mpd_status_get_elapsed_ms(answer) / 1000.0;
		if (mpd_status_get_total_time(answer) > 0)
			status->duration = mpd_status_get_total_time(answer);
		write_format(status->format, sizeof(status->format),
		             mpd_status_get_audio_format(answer));
		read_song(status, song);
		if (strncmp(mpd_song_get_uri(song), "http", 4) != 0 ||
		    !strstr(mpd_song_get_uri(song), "://"))
			snprintf(status->uri, PLAYER_URI_SIZE, "%s", mpd_song_get_uri(song));
	}
	if (song)
		mpd_song_free(song);
	mpd_status_free(answer);
	return mpd_response_finish(connection);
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
		free(art.data);
	}
	mpd_connection_clear_error(connection);
	return (struct player_art){0};
}
