#include "input/input.h"

#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "input/reader.h"

#define REPORTS_IN_A_TURN 16

/* Its release would otherwise never come. */
static void release_button(struct input *input, int control)
{
	if (input->controls[control].down)
		input->on_key(input, control, OLED_ACTION_RELEASE);
	input->controls[control].down = false;
}

static int on_reports(sd_event_source *source, int fd, uint32_t events, void *data)
{
	struct input *input = data;
	struct input_report report;

	for (int i = 0;
	     i < REPORTS_IN_A_TURN && recv(fd, &report, sizeof(report), MSG_DONTWAIT) > 0; i++) {
		int control = input_control(report.key);

		if (report.type == INPUT_REPORT_KEY) {
			input->controls[control].down =
				key_is_button(report.key) && report.action != OLED_ACTION_RELEASE;
			input->on_key(input, report.key, report.action);
		} else {
			input->controls[control].state = report.state;
			input->controls[control].error = report.error;
			release_button(input, control);
		}
	}
	return 0;
}

static bool same_wiring(const struct input_settings *a, const struct input_settings *b)
{
	for (int i = 0; i < INPUT_LINES; i++)
		if (strcmp(a->lines[i], b->lines[i]) != 0)
			return false;
	return a->active_high == b->active_high && a->knob_steps == b->knob_steps &&
	       a->debounce == b->debounce && a->hold == b->hold;
}

int input_configure(struct input *input, sd_event *event, const struct input_settings *settings,
                    const char *panel, struct error *error)
{
	bool unchanged = input->source && same_wiring(&input->settings, settings), wired = false;
	int fd, r;

	input->settings = *settings;
	if (unchanged)
		return 0;
	for (int i = 0; i < INPUT_CONTROLS; i++) {
		release_button(input, i);
		wired |= settings->lines[i][0] != '\0';
	}
	input_finish(input);
	if (!wired)
		return 0;
	fd = input_reader_start(settings, panel, error);
	if (fd < 0)
		return fd;
	r = sd_event_add_io(event, &input->source, fd, EPOLLIN, on_reports, input);
	if (r < 0) {
		close(fd);
		return error_set(error, r, "cannot read the buttons: %s", strerror(-r));
	}
	sd_event_source_set_io_fd_own(input->source, true);
	return 0;
}

void input_finish(struct input *input)
{
	input->source = sd_event_source_disable_unref(input->source);
	memset(input->controls, 0, sizeof(input->controls));
}

bool input_describe(const struct input *input, enum oled_key key, struct oled_key_info *info)
{
	int control = input_control(key);
	const char *line_b = control == INPUT_KNOB ? input->settings.lines[control + 1] : "";

	*info = (struct oled_key_info){key, input->controls[control].state};
	snprintf(info->line, sizeof(info->line), "%s%s%s", input->settings.lines[control],
	         *line_b ? ", " : "", line_b);
	snprintf(info->error, sizeof(info->error), "%s", input->controls[control].error.message);
	return info->line[0];
}
