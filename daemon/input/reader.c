#include "input/reader.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/log.h"
#include "input/button.h"
#include "input/knob.h"
#include "input/line.h"
#include "panel/detached.h"
#include "panel/recovery.h"
#include "panel/udev.h"

#define HANDOVER_ATTEMPTS 5
#define BIAS_SETTLING_US 1000

struct input_reader {
	struct input_settings settings;
	char panel[OLED_MAX_NAME + 1];
	int socket;
	struct input_line lines[INPUT_LINES];
	struct button buttons[BUTTON_COUNT];
	struct knob knob;
	struct recovery recoveries[INPUT_CONTROLS];
};

/* If the socket is closed, the next poll shows it. */
static void report_key(struct input_reader *reader, int key, enum oled_action action)
{
	struct input_report report = {INPUT_REPORT_KEY, key, action};

	send(reader->socket, &report, offsetof(struct input_report, error), MSG_NOSIGNAL);
}

static void report_state(struct input_reader *reader, int control, enum oled_input_state state,
                         const struct error *error)
{
	struct input_report report = {INPUT_REPORT_STATE, control, .state = state, .error = *error};

	send(reader->socket, &report, sizeof(report), MSG_NOSIGNAL);
}

static void fail_control(struct input_reader *reader, int line, int code, struct error *error)
{
	int control = input_control(line);
	struct recovery *recovery = &reader->recoveries[control];
	bool temporary = code == -EAGAIN ? recovery->postponements < HANDOVER_ATTEMPTS
	                                 : udev_may_fix(code) && udev_is_busy();

	input_line_close(&reader->lines[control]);
	if (control == INPUT_KNOB)
		input_line_close(&reader->lines[control + 1]);
	if (temporary && recovery_postponed(recovery, clock_now()))
		return;
	error_format(error, "%s = %s: %s", input_control_name(control),
	             reader->settings.lines[line], error->message);
	if (recovery_failed(recovery, error, clock_now()))
		log_warning("%s: %s", reader->panel, error->message);
	report_state(reader, control, OLED_INPUT_FAULTY, error);
}

static void open_control(struct input_reader *reader, int control)
{
	const struct input_settings *settings = &reader->settings;
	int count = control == INPUT_KNOB ? 2 : 1, line = control, r = 0;
	struct error error = {""};
	bool closed[2] = {0};

	for (int i = 0; r >= 0 && i < count; i++) {
		line = control + i;
		r = input_line_open(&reader->lines[line], settings->lines[line],
		                    !settings->active_high, reader->panel, &error);
	}
	/* The knob's first state is taken for a detent, so the pull must have had its effect. */
	if (r >= 0 && control == INPUT_KNOB)
		usleep(BIAS_SETTLING_US);
	for (int i = 0; r >= 0 && i < count; i++) {
		line = control + i;
		r = input_line_level(&reader->lines[line], &error);
		closed[i] = r == settings->active_high;
	}
	if (r < 0) {
		fail_control(reader, line, r, &error);
		return;
	}
	if (control == INPUT_KNOB)
		knob_init(&reader->knob, closed[0], closed[1], settings->knob_steps);
	else
		button_init(&reader->buttons[control], closed[0], settings->debounce,
		            settings->hold);
	if (recovery_succeeded(&reader->recoveries[control]))
		log_info("%s: input \"%s\" works now", reader->panel, input_control_name(control));
	report_state(reader, control, OLED_INPUT_OK, &(struct error){""});
}

/* When to open the control, or to look at its button. */
static uint64_t control_due(const struct input_reader *reader, int control)
{
	if (!reader->settings.lines[control][0])
		return CLOCK_NEVER;
	if (!reader->lines[control].chip)
		return reader->recoveries[control].retry_at;
	return control == INPUT_KNOB ? CLOCK_NEVER : button_due(&reader->buttons[control]);
}

static void run_control(struct input_reader *reader, int control)
{
	enum oled_action action;

	if (!reader->lines[control].chip)
		open_control(reader, control);
	else if (button_step(&reader->buttons[control], &action))
		report_key(reader, control, action);
}

static void take_edge(struct input_reader *reader, int index)
{
	struct input_line *line = &reader->lines[index];
	struct gpio_edge edge = line->edges[line->next++];
	bool closed = edge.level == reader->settings.active_high;
	int turn = 0;

	if (index < INPUT_KNOB)
		button_edge(&reader->buttons[index], closed, edge.time);
	else
		turn = knob_edge(&reader->knob, index != INPUT_KNOB, closed);
	if (turn)
		report_key(reader, turn > 0 ? OLED_KEY_CW : OLED_KEY_CCW, OLED_ACTION_PRESS);
}

/* An edge or a timer. */
struct input_task {
	uint64_t time;
	void (*run)(struct input_reader *reader, int index);
	int index;
};

/* By the kernel's times, so a thread that runs late still tells a bounce from a press. */
static struct input_task earliest_task(const struct input_reader *reader)
{
	struct input_task task = {CLOCK_NEVER};

	for (int i = 0; i < INPUT_CONTROLS; i++)
		if (control_due(reader, i) < task.time)
			task = (struct input_task){control_due(reader, i), run_control, i};
	for (int i = 0; i < INPUT_LINES; i++) {
		const struct gpio_edge *edge = input_line_peek(&reader->lines[i]);

		if (edge && edge->time < task.time)
			task = (struct input_task){edge->time, take_edge, i};
	}
	return task;
}

/* Waits for up to `wait`, and reads each line whose edges have all been taken. Returns 0 if none
 * had any more, and -EPIPE once the socket is closed. */
static int read_lines(struct input_reader *reader, uint64_t wait)
{
	struct pollfd polled[INPUT_LINES + 1] = {[INPUT_LINES] = {reader->socket, POLLIN}};
	struct timespec timeout;
	int any_edges = 0;

	for (int i = 0; i < INPUT_LINES; i++) {
		const struct input_line *line = &reader->lines[i];
		bool drained = line->chip && !input_line_peek(line);

		polled[i] = (struct pollfd){drained ? line->fd : -1, POLLIN};
		if (drained && line->may_have_lost_edges)
			wait = 0;
	}
	timeout = clock_timespec(wait);
	if (ppoll(polled, ARRAY_SIZE(polled), wait == CLOCK_NEVER ? NULL : &timeout, NULL) < 0)
		return 1;
	if (polled[INPUT_LINES].revents)
		return -EPIPE;
	for (int i = 0; i < INPUT_LINES; i++) {
		struct input_line *line = &reader->lines[i];
		struct error error;
		int r;

		if (polled[i].fd < 0 || !line->chip)
			continue;
		r = polled[i].revents ? input_line_read(line, &error)
		                      : input_line_catch_up(line, &error);
		if (r < 0)
			fail_control(reader, i, r, &error);
		any_edges |= r != 0 || polled[i].revents;
	}
	return any_edges;
}

/* Each line has a queue of its own in the kernel. A task runs only once no line can still give an
 * earlier edge, which keeps the knob's two in order. */
static void *run(void *data)
{
	struct input_reader *reader = data;
	int r;

	do {
		struct input_task task = earliest_task(reader);
		uint64_t now = clock_now();

		r = read_lines(reader, task.run ? task.time - MIN(task.time, now) : CLOCK_NEVER);
		if (r == 0 && task.run && task.time <= now)
			task.run(reader, task.index);
	} while (r >= 0);
	for (int i = 0; i < INPUT_LINES; i++)
		input_line_close(&reader->lines[i]);
	close(reader->socket);
	free(reader);
	return NULL;
}

int input_reader_start(const struct input_settings *settings, const char *panel,
                       struct error *error)
{
	struct input_reader *reader = calloc(1, sizeof(*reader));
	int ends[2], r;

	if (!reader || socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) < 0) {
		r = -errno;
		free(reader);
		return error_set(error, r, "cannot read the buttons: %s", strerror(-r));
	}
	reader->settings = *settings;
	reader->socket = ends[1];
	snprintf(reader->panel, sizeof(reader->panel), "%s", panel);
	r = detached_thread_start(run, reader, error);
	if (r == 0)
		return ends[0];
	close(ends[0]);
	close(ends[1]);
	free(reader);
	return r;
}
