#include "oledctl/commands/keys/key_reader.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

#include "common/clock.h"

#define RETRY_TIME (250 * USEC_PER_MSEC)

/* It watches the output too, or a command whose reader has ended would swallow the next key. */
static int wait_for_input(struct context *context, int fd, uint64_t time)
{
	struct pollfd polled[] = {{STDOUT_FILENO}, {fd, POLLIN}};
	struct timespec left = clock_timespec(time);

	if (ppoll(polled, ARRAY_SIZE(polled), &left, NULL) <= 0 || !polled[0].revents)
		return 0;
	raise(SIGPIPE);
	return error_set(&context->error, -EPIPE, "nothing reads standard output");
}

int key_reader_next(struct context *context, uint64_t deadline, struct oled_event *event)
{
	int r;

	while ((r = oled_dispatch(context->oled, event)) == 0) {
		uint64_t now = clock_now();

		if (now >= deadline)
			return 0;
		r = wait_for_input(context, oled_get_fd(context->oled), deadline - now);
		if (r < 0)
			return r;
	}
	if (r > 0 && event->type == OLED_EVENT_PANEL_REMOVED)
		return error_set(&context->error, -ENODEV, "the panel has been removed");
	return r;
}

bool key_reader_lost_daemon(int code)
{
	return code == -ENOTCONN || code == -ETIMEDOUT;
}

int key_reader_reconnect(struct context *context, uint64_t deadline)
{
	print_diagnostic("%s; waiting for it to come back", oled_error(context->oled));
	for (uint64_t now; (now = clock_now()) < deadline;) {
		int r = wait_for_input(context, -1, MIN(deadline - now, RETRY_TIME));

		if (r == 0)
			r = oled_connect(context->oled, oled_socket_path(context->oled));
		if (r != -ENOENT && r != -ECONNREFUSED && !key_reader_lost_daemon(r))
			return r < 0 ? r : 1;
	}
	return 0;
}
