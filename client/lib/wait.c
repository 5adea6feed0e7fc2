/* Waiting for the daemon: the time limit, and the program's cancel check.
 *
 * Silence alone does not show that the daemon has stopped, since a request may wait for a slow bus,
 * and the daemon reads nothing that follows a queued frame. So it is asked on a second connection.
 */

#include "client/lib/wait.h"

#include <errno.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include "client/lib/advice.h"
#include "client/lib/socket.h"
#include "common/clock.h"

#define CHECK_INTERVAL (100 * USEC_PER_MSEC)

void oled_set_time_limit(struct oled *oled, uint32_t milliseconds)
{
	oled->time_limit_ms = milliseconds;
}

void oled_set_cancel_check(struct oled *oled, oled_cancel_check check, void *data)
{
	oled->cancel_check = check;
	oled->cancel_data = data;
}

void daemon_wait_finish(struct daemon_wait *wait)
{
	if (wait->probe >= 0)
		close(wait->probe);
	wait->probe = -1;
}

static void start_probe(struct oled *oled, struct daemon_wait *wait)
{
	struct request hello = {.magic = PROTOCOL_MAGIC, .version = PROTOCOL_VERSION};
	struct buffer out = {0};

	wait->probe = socket_connect_again(oled);
	if (wait->probe < 0) {
		/* The socket's file is out of reach, so this connection has to do. */
		if (socket_queue(oled,
		                 &(struct request){OP_SYNC, next_number(&oled->last_serial)}) == 0)
			socket_send(oled);
		return;
	}
	if (message_write(&out, (struct header){0, OP_HELLO, MESSAGE_REQUEST, 1}, &hello) == 0)
		send(wait->probe, buffer_head(&out), buffer_size(&out), MSG_NOSIGNAL);
	buffer_finish(&out);
}

/* A call that the check itself makes is bounded by the time limit alone. */
static int check_for_cancel(struct oled *oled)
{
	unsigned close_count = oled->close_count;
	bool cancel;

	oled->checking = true;
	cancel = oled->cancel_check(oled->cancel_data) != 0;
	oled->checking = false;
	if (cancel) {
		oled->cancelled = true;
		return error_set(&oled->error, -EINTR, "the wait for oledd was interrupted");
	}
	if (oled->close_count != close_count)
		return error_set(&oled->error, -ENOTCONN, "the connection to oledd is gone");
	return 0;
}

static int time_out(struct oled *oled)
{
	socket_close(oled);
	return advice_explain(oled->path, -ETIMEDOUT, oled->time_limit_ms, &oled->error);
}

int daemon_wait_step(struct oled *oled, struct daemon_wait *wait, short events)
{
	struct pollfd fds[] = {{oled->fd, events}, {wait->probe, POLLIN}};
	uint64_t limit = oled->time_limit_ms * USEC_PER_MSEC, now = clock_now(), until;
	bool checks = oled->cancel_check && !oled->checking;

	if (!wait->next_check)
		wait->next_check = now + CHECK_INTERVAL;
	if (!wait->next_probe)
		wait->next_probe = now + limit / 4;
	until = !limit ? CLOCK_NEVER : wait->deadline ? wait->deadline : wait->next_probe;
	if (checks || oled->fd < 0)
		until = MIN(until, wait->next_check);

	if (poll(fds, 2, (int)MIN((MAX(until, now) - now) / USEC_PER_MSEC + 1, INT_MAX)) > 0) {
		daemon_wait_finish(wait);
		wait->next_probe = wait->deadline = 0;
	}
	now = clock_now();
	if (limit && wait->deadline && now >= wait->deadline)
		return time_out(oled);
	/* The rest of the limit counts from here, in case it was this program that stood still. */
	if (limit && wait->next_probe && !wait->deadline && now >= wait->next_probe) {
		wait->deadline = now + limit - limit / 4;
		if (oled->fd >= 0)
			start_probe(oled, wait);
	}
	if (fds[0].revents || now < wait->next_check)
		return 0;
	wait->next_check = now + CHECK_INTERVAL;
	return checks ? check_for_cancel(oled) : 0;
}
