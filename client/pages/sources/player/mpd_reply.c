#include "pages/sources/player/mpd_reply.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>

#include "common/clock.h"

#define LINE_SIZE 4096
/* In one list, so that both are about the same song. */
#define REQUEST "command_list_ok_begin\nstatus\ncurrentsong\ncommand_list_end\n"

struct input {
	int fd;
	uint64_t deadline;
	char bytes[LINE_SIZE];
	ssize_t used, size;
};

static int fill(struct input *input, struct error *error)
{
	uint64_t now = clock_now();

	if (now >= input->deadline || poll(&(struct pollfd){input->fd, POLLIN}, 1,
	                                   (int)((input->deadline - now) / USEC_PER_MSEC)) == 0)
		return error_set(error, -ETIMEDOUT, "Timeout");
	input->used = 0;
	input->size = recv(input->fd, input->bytes, sizeof(input->bytes), MSG_DONTWAIT);
	if (input->size <= 0)
		return error_set(error, -ECONNRESET, "Connection closed by the server");
	return 0;
}

static int read_line(struct input *input, char line[LINE_SIZE], struct error *error)
{
	for (size_t length = 0;;) {
		int r = input->used < input->size ? 0 : fill(input, error);

		if (r < 0)
			return r;
		line[length] = input->bytes[input->used++];
		if (line[length] == '\n') {
			line[length] = '\0';
			return 0;
		}
		length = MIN(length + 1, LINE_SIZE - 1);
	}
}

int mpd_reply_receive(struct mpd_connection *connection, struct mpd_reply *reply,
                      struct error *error)
{
	unsigned timeout_ms = mpd_settings_get_timeout_ms(mpd_connection_get_settings(connection));
	struct input input = {mpd_connection_get_fd(connection),
	                      clock_now() + timeout_ms * USEC_PER_MSEC};
	char line[LINE_SIZE];
	bool in_song = false;
	int r;

	*reply = (struct mpd_reply){mpd_status_begin()};
	if (!reply->status)
		return error_set(error, -ENOMEM, "Out of memory");
	if (send(input.fd, REQUEST, strlen(REQUEST), MSG_NOSIGNAL) != (ssize_t)strlen(REQUEST))
		return error_set(error, -ECONNRESET, "Connection closed by the server");
	while ((r = read_line(&input, line, error)) == 0 && strcmp(line, "OK") != 0) {
		char *colon = strstr(line, ": ");
		struct mpd_pair pair = {line, colon ? colon + 2 : ""};

		/* ACK [CODE@PLACE] {COMMAND} MESSAGE */
		if (strncmp(line, "ACK ", 4) == 0)
			return error_set(error, -EIO, "%s",
			                 strstr(line, "} ") ? strstr(line, "} ") + 2 : line);
		in_song |= strcmp(line, "list_OK") == 0;
		if (!colon)
			continue;
		*colon = '\0';
		if (!in_song)
			mpd_status_feed(reply->status, &pair);
		else if (reply->song)
			mpd_song_feed(reply->song, &pair);
		else
			reply->song = mpd_song_begin(&pair);
	}
	return r;
}

void mpd_reply_finish(struct mpd_reply *reply)
{
	if (reply->song)
		mpd_song_free(reply->song);
	if (reply->status)
		mpd_status_free(reply->status);
}
