/* SPDX-License-Identifier: MIT */
/*
 * system-monitor [PANEL [MILLISECONDS]]: a graph of CPU use, drawn whole for every frame.
 * For a status screen with no programming, see oled-pages(1).
 */
#include <stdbool.h>
#include <string.h>
#include <time.h>

#include "view.h"

#define HISTORY 256
#define IDLE_FIELD 3
#define IOWAIT_FIELD 4

/* The share of the time since the last call that the processors were busy. */
static double read_cpu(void)
{
	static double last_total, last_busy;
	double total = 0, busy = 0, share;
	char line[256] = "", *cursor = line + strlen("cpu");
	FILE *file = fopen("/proc/stat", "re");
	bool read = file && fgets(line, sizeof(line), file);

	if (file)
		fclose(file);
	for (int field = 0; read && field < 8; field++) {
		double ticks = strtod(cursor, &cursor);

		total += ticks;
		busy += field == IDLE_FIELD || field == IOWAIT_FIELD ? 0 : ticks;
	}
	share = total > last_total ? (busy - last_busy) / (total - last_total) : 0;
	last_total = total;
	last_busy = busy;
	return share;
}

static void draw(const struct view *view, const double *history)
{
	struct oled_rect caption = {0, 0, view->width, view->height / 3};
	int room = view->height - caption.height - 1;
	char text[16];

	oled_clear(view->layer, NULL, OLED_BLACK);
	snprintf(text, sizeof(text), "%.0f%%", history[0] * 100);
	view_label(view, caption, "CPU", NULL, 16, OLED_ALIGN_LEFT, view->muted);
	view_label(view, caption, text, NULL, 16, OLED_ALIGN_RIGHT, OLED_WHITE);
	for (int age = 0; age < HISTORY && age < view->width; age++) {
		int x = view->width - 1 - age, bottom = view->height - 1;

		oled_line(view->layer, x, bottom, x, bottom - (int)(history[age] * room), 1,
		          view->accent);
	}
	view_commit(view);
}

int main(int argc, char **argv)
{
	char *end = "";
	long interval = argc > 2 ? strtol(argv[2], &end, 10) : 1000;
	double history[HISTORY] = {0};

	if (*end || interval < 10) {
		fprintf(stderr, "usage: system-monitor [PANEL [MILLISECONDS, 10 or more]]\n");
		return 2;
	}

	struct view view = view_open(argc > 1 ? argv[1] : NULL, "system-monitor",
	                             OLED_LAYER_NO_WAKE, 0x40e080);

	for (;;) {
		memmove(history + 1, history, sizeof(history) - sizeof(*history));
		history[0] = read_cpu();
		draw(&view, history);
		nanosleep(&(struct timespec){interval / 1000, interval % 1000 * 1000000}, NULL);
	}
}
