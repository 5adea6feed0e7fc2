#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <termios.h>
#include <unistd.h>

#include "common/parse.h"
#include "oledctl/cli/command.h"
#include "oledctl/commands/watch/keyboard.h"
#include "oledctl/commands/watch/text_picture.h"
#include "oledctl/output/pace.h"

#define FRAME_TIME (USEC_PER_SEC / 30)
#define KEYS_HINT "Arrows, Enter and Backspace are the buttons. "
#define KEYS_HINT_COLUMNS 56

enum {
	OWN_ONCE
};

static const struct key own_options[] = {
	[OWN_ONCE] = FLAG("once", "Print one picture and exit"),
	{0},
};

/* The alternate screen, with no cursor and no wrapping. */
#define ENTER_SCREEN "\033[?1049h\033[?25l\033[?7l\033[2J"
#define LEAVE_SCREEN "\033[m\033[?7h\033[?25h\033[?1049l"
#define CLEAR_SCREEN "\033[2J"
#define CURSOR_HOME "\033[H"
#define CLEAR_BELOW "\033[J"

struct viewer {
	struct context *context;
	bool full_screen;
	bool has_keyboard;
	struct termios saved_mode;
	struct keyboard keyboard;
	int signals;
};

static bool variable_is(const char *name, const char *value)
{
	const char *set = getenv(name);

	return set && strcmp(set, value) == 0;
}

static enum terminal_colors output_colors(void)
{
	if (!isatty(STDOUT_FILENO) || variable_is("TERM", "dumb") ||
	    (getenv("NO_COLOR") && !variable_is("NO_COLOR", "")))
		return COLORS_NONE;
	return variable_is("COLORTERM", "truecolor") || variable_is("COLORTERM", "24bit")
	               ? COLORS_TRUE
	               : COLORS_256;
}

/* With `across` by `down` pixels to a character. 0 columns or rows is no limit. */
static bool fits(int width, int height, int columns, int rows, int across, int down)
{
	return (!columns || howmany(width, across) <= columns) &&
	       (!rows || howmany(height, down) <= rows);
}

static int print_picture(const struct viewer *viewer)
{
	struct context *context = viewer->context;
	uint32_t flags = given(context, OPT(GLASS)) ? OLED_SCREENSHOT_GLASS : 0;
	const char *variable = getenv("COLUMNS");
	struct winsize window = {0};
	int width, height, columns, rows, r;
	uint8_t *rgb;

	r = oled_screenshot(context->oled, context->options.panel, flags, &rgb, &width, &height);
	if (r < 0)
		return r;
	ioctl(STDOUT_FILENO, TIOCGWINSZ, &window);
	columns = window.ws_col;
	if (!columns && (!variable || parse_int(variable, 1, INT_MAX, &columns) < 0))
		columns = 0;
	rows = window.ws_row ? MAX(window.ws_row - 1, 1) : 0;

	if (viewer->full_screen)
		fputs(CURSOR_HOME, stdout);
	if (fits(width, height, columns, rows, 1, 2))
		half_blocks_print(stdout, rgb, width, height, output_colors());
	else
		braille_print(stdout, rgb, width, height, columns, rows, output_colors());
	oled_free(rgb);

	if (viewer->full_screen &&
	    !fits(width, height, columns, rows, BRAILLE_WIDTH, BRAILLE_HEIGHT))
		printf("q quits. Shrunk: every pixel needs a terminal of %dx%d." CLEAR_BELOW,
		       howmany(width, BRAILLE_WIDTH), howmany(height, BRAILLE_HEIGHT) + 1);
	else if (viewer->full_screen)
		printf("%sq quits." CLEAR_BELOW, columns >= KEYS_HINT_COLUMNS ? KEYS_HINT : "");
	else if (!context->own[OWN_ONCE].given)
		putchar('\n');
	return context_flush_output(context);
}

static void enter_screen(struct viewer *viewer)
{
	struct termios raw;

	if (!viewer->full_screen)
		return;
	viewer->has_keyboard = tcgetpgrp(STDIN_FILENO) == getpgrp() &&
	                       tcgetattr(STDIN_FILENO, &viewer->saved_mode) == 0;
	if (viewer->has_keyboard) {
		raw = viewer->saved_mode;
		raw.c_lflag &= ~(ECHO | ICANON);
		raw.c_cc[VMIN] = 1;
		tcsetattr(STDIN_FILENO, TCSANOW, &raw);
	}
	fputs(ENTER_SCREEN, stdout);
}

static void leave_screen(const struct viewer *viewer)
{
	if (viewer->full_screen)
		fputs(LEAVE_SCREEN, stdout);
	fflush(stdout);
	if (viewer->has_keyboard)
		tcsetattr(STDIN_FILENO, TCSAFLUSH, &viewer->saved_mode);
}

/* Returns whether to go on. */
static bool take_signal(struct viewer *viewer)
{
	struct signalfd_siginfo info;

	if (read(viewer->signals, &info, sizeof(info)) != sizeof(info))
		return false;
	if (info.ssi_signo == SIGTSTP) {
		leave_screen(viewer);
		raise(SIGSTOP);
		enter_screen(viewer);
	} else if (info.ssi_signo == SIGWINCH && viewer->full_screen) {
		fputs(CLEAR_SCREEN, stdout);
	}
	return info.ssi_signo == SIGTSTP || info.ssi_signo == SIGWINCH;
}

/* Returns whether to go on. A daemon that is too old for keys can still be watched. */
static bool take_typing(struct viewer *viewer)
{
	struct context *context = viewer->context;
	char bytes[64];
	ssize_t count = read(STDIN_FILENO, bytes, sizeof(bytes));

	for (ssize_t i = 0; i < count; i++) {
		int key = keyboard_take(&viewer->keyboard, bytes[i]);

		if (key == KEYBOARD_QUIT)
			return false;
		if (key >= 0 && oled_press(context->oled, context->options.panel, key, 0) < 0) {
			printf("\r%s" CLEAR_BELOW, oled_error(context->oled));
			fflush(stdout);
		}
	}
	return count > 0;
}

/* Returns 1 when there is something new to draw, and 0 when the user quits. */
static int wait_for_change(struct viewer *viewer)
{
	struct oled *oled = viewer->context->oled;
	struct pollfd sources[] = {
		{viewer->signals, POLLIN},
		{viewer->has_keyboard ? STDIN_FILENO : -1, POLLIN},
		{oled_get_fd(oled), POLLIN},
	};
	int r = oled_watch(oled, viewer->context->options.panel);

	/* Polls even when a change is waiting, or a busy panel would keep keys from being seen. */
	while (r == 0) {
		r = oled_dispatch(oled, NULL);
		if (poll(sources, ARRAY_SIZE(sources), r ? 0 : -1) < 0)
			continue;
		if (sources[0].revents)
			return take_signal(viewer);
		if (sources[1].revents && !take_typing(viewer))
			return 0;
	}
	return r;
}

static int run_watch(struct context *context)
{
	static const int caught[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, SIGWINCH};
	struct viewer viewer = {.context = context};
	sigset_t set;
	int r;

	if (context->own[OWN_ONCE].given)
		return print_picture(&viewer);
	viewer.full_screen = isatty(STDOUT_FILENO) && !variable_is("TERM", "dumb");
	sigemptyset(&set);
	for (size_t i = 0; viewer.full_screen && i < ARRAY_SIZE(caught); i++)
		sigaddset(&set, caught[i]);
	viewer.signals = signalfd(-1, &set, SFD_CLOEXEC);
	if (viewer.signals < 0)
		return error_set(&context->error, -EIO, "cannot catch signals: %m");
	sigprocmask(SIG_BLOCK, &set, NULL);

	enter_screen(&viewer);
	do {
		uint64_t started = clock_now();

		r = print_picture(&viewer);
		if (r < 0)
			break;
		sleep_until(started + FRAME_TIME);
		r = wait_for_change(&viewer);
	} while (r > 0);
	leave_screen(&viewer);
	close(viewer.signals);
	return r;
}

const struct command command_watch = {
	.name = "watch",
	.options = OPT(GLASS),
	.own_options = own_options,
	.summary = "Show a live view in the terminal",
	.details =
		"q or Ctrl-C ends it. In a small terminal the picture is braille dots. In a pipe\n"
		"or a file it is plain characters, with no escapes.\n"
		"The arrow keys, Enter (select), Backspace (back), a, b and c press the panel's\n"
		"buttons, and the comma and the full stop turn its knob.",
	.run = run_watch,
};
