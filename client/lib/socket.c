#include "client/lib/socket.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "client/lib/trace.h"

#define READ_SIZE 4096

int socket_connect(const char *path)
{
	struct sockaddr_un address = {.sun_family = AF_UNIX};
	int fd, r;

	if (strlen(path) >= sizeof(address.sun_path))
		return -ENAMETOOLONG;
	memcpy(address.sun_path, path, strlen(path));
	fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (fd < 0)
		return -errno;
	if (connect(fd, (struct sockaddr *)&address, sizeof(address)) == 0)
		return fd;
	r = -errno;
	close(fd);
	return r;
}

static pid_t peer_of(int fd)
{
	struct ucred peer = {0};

	getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof(peer)});
	return peer.pid;
}

int socket_connect_again(const struct oled *oled)
{
	int fd = socket_connect(oled->path);

	if (fd < 0 || peer_of(fd) == peer_of(oled->fd))
		return fd;
	close(fd);
	return -ESTALE;
}

void socket_close(struct oled *oled)
{
	if (oled->fd >= 0)
		close(oled->fd);
	oled->fd = -1;
	oled->close_count++;
	buffer_finish(&oled->in);
	buffer_finish(&oled->out);
}

int socket_fail(struct oled *oled)
{
	socket_close(oled);
	return error_set(&oled->error, -ENOTCONN, "the connection to oledd is gone");
}

int socket_queue(struct oled *oled, struct request *request)
{
	struct header header = {0, request->opcode, MESSAGE_REQUEST, request->serial};
	size_t body_at = buffer_size(&oled->out) + PROTOCOL_HEADER_SIZE;

	if (message_write(&oled->out, header, request) < 0)
		return error_set(&oled->error, -ENOMEM, "out of memory");
	if (oled->trace)
		trace_message(header, codec_reader(buffer_head(&oled->out) + body_at,
		                                   buffer_size(&oled->out) - body_at));
	return 0;
}

int socket_send(struct oled *oled)
{
	struct buffer *out = &oled->out;
	ssize_t n = send(oled->fd, buffer_head(out), buffer_size(out), MSG_NOSIGNAL | MSG_DONTWAIT);

	if (n < 0)
		return errno == EAGAIN || errno == EINTR ? 0 : -ENOTCONN;
	buffer_consume(out, (size_t)n);
	return 1;
}

int socket_receive(struct oled *oled, size_t wanted)
{
	struct buffer *in = &oled->in;
	ssize_t n;

	if (!buffer_reserve(in, MAX(wanted, READ_SIZE)))
		return socket_fail(oled);
	n = TEMP_FAILURE_RETRY(
		recv(oled->fd, in->data + in->end, in->capacity - in->end, MSG_DONTWAIT));
	if (n < 0 && errno == EAGAIN)
		return 0;
	if (n <= 0)
		return socket_fail(oled);
	in->end += (size_t)n;
	oled->cancelled = false;
	return 1;
}
