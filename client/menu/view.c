#include "menu/view.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "common/color.h"
#include "common/macros.h"
#include "common/utf8.h"
#include "common/zoom.h"

#define RULE_HEIGHT 2
#define SCROLL_BAR_WIDTH 2
#define SCROLL_BAR_GAP 2
#define MIN_THUMB 4
#define MAX_SHOWN_BYTES 300
#define ELLIPSIS "\u2026"
#define MAX_MEASURED 500 /* items, as each takes a round trip */
#define SMALL_LINE 10
#define SMOOTH_SIZE 13 /* before the zoom */
#define ACCENT 0x52baff
#define SLIDE_STEP (16 * USEC_PER_MSEC)
#define SLIDE_TIME (8 * SLIDE_STEP)

/* Two rows at least, and enough letters in each to tell the items apart. */
static int default_size(int width, int height, bool has_title)
{
	if (height < 24 || width < 72)
		return 8;
	if (width >= 192 && height >= 64)
		return has_title && height < 96 ? 12 : 14;
	return width >= 128 && height >= 96 ? 12 : 10;
}

/* Of the mark and the bars. White, which is the default, turns blue on a large colour panel. */
static uint32_t accent_of(const struct menu_view *view)
{
	return view->zoom > 0 && view->settings->color == OLED_WHITE ? ACCENT
	                                                             : view->settings->color;
}

static uint32_t track_of(const struct menu_view *view)
{
	return color_mix(OLED_BLACK, accent_of(view), 1, 4);
}

static void make_one_line(char line[MAX_SHOWN_BYTES + 1], const char *text)
{
	bool cut = strlen(text) > MAX_SHOWN_BYTES;
	size_t length = cut ? utf8_complete_length(text, MAX_SHOWN_BYTES - strlen(ELLIPSIS))
	                    : MAX_SHOWN_BYTES;

	snprintf(line, MAX_SHOWN_BYTES + 1, "%.*s%s", (int)length, text, cut ? ELLIPSIS : "");
	for (char *end = line; (end = strpbrk(end, "\r\n\t"));)
		*end = ' ';
}

static bool is_ascii(const char *text)
{
	while (*text && (unsigned char)*text < 0x80)
		text++;
	return !*text;
}

static int measure_height(const struct menu_view *view, const char *source)
{
	struct oled_text_metrics metrics;
	char text[MAX_SHOWN_BYTES + 1];
	int r;

	make_one_line(text, source);
	r = oled_measure_text(view->settings->oled, view->settings->panel, 0, 0, text, &view->style,
	                      &metrics);
	return r < 0 ? r : MAX(metrics.height, metrics.line_height);
}

/* A fallback font, as for Japanese, may be taller than the rest, and then every row is. */
static int tallest_line(const struct menu_view *view)
{
	int tallest = measure_height(view, view->settings->title ?: "Mg"),
	    left = view->settings->is_bar ? 0 : MAX_MEASURED;

	for (int i = 0; tallest >= 0 && left > 0 && i < view->settings->count; i++) {
		int height;

		if (is_ascii(view->settings->labels[i]))
			continue;
		height = measure_height(view, view->settings->labels[i]);
		tallest = height < 0 ? height : MAX(tallest, height);
		left--;
	}
	return tallest;
}

int menu_view_lay_out(struct menu_view *view)
{
	int first = view->row_height ? view->slide_to / view->row_height : 0, line, room;

	view->style = view->settings->style;
	view->style.flags |= OLED_TEXT_ELLIPSIS;
	view->style.align = OLED_ALIGN_START;
	view->style.valign = OLED_VALIGN_MIDDLE;
	if (!view->style.size)
		view->style.size =
			view->zoom > 0
				? zoomed(view->zoom,
		                         SMOOTH_SIZE - 3 * (MIN(view->width, view->height) < 96))
				: default_size(view->width, view->height,
		                               view->settings->title != NULL);
	line = tallest_line(view);
	if (line < 0)
		return line;
	line += view->zoom > 0 ? line / 4 : 0;
	line = MAX(MIN(line, view->height), 1);
	view->has_rule = view->settings->title && view->height >= 2 * line + RULE_HEIGHT;
	view->top = view->settings->title && view->height >= 2 * line
	                    ? line + view->has_rule * RULE_HEIGHT
	                    : 0;
	room = view->height - view->top;
	view->rows = MAX(room / line, 1);
	/* The small fonts have no space of their own to keep them off the edges of the mark. */
	if (line <= SMALL_LINE && room / (line + 2) >= 3)
		view->rows = MAX(room / (line + 2), 1);
	view->row_height = MIN(room / view->rows, line + MAX(line / 4, 2));
	view->scroll = view->slide_to = first * view->row_height;
	view->next_step = CLOCK_NEVER;
	return 0;
}

int menu_view_open(struct menu_view *view)
{
	const struct menu_settings *settings = view->settings;
	struct oled_panel_info panel;
	struct oled_rect rect;
	int r;

	oled_layer_destroy(view->layer);
	r = oled_layer_create(settings->oled, settings->panel, "menu", settings->rect,
	                      OLED_LAYER_KEYS, &view->layer);
	if (r >= 0)
		r = oled_get_panel(settings->oled, settings->panel, &panel);
	if (r < 0)
		return r;
	rect = oled_layer_rect(view->layer);
	view->width = rect.width;
	view->height = rect.height;
	view->zoom = panel_zoom(rect.width, rect.height, panel.depth);
	oled_layer_set_z(view->layer, settings->z);
	view->slide_to = 0;
	return menu_view_lay_out(view);
}

/* Takes its room from the end of `box`. */
static void draw_sign(struct menu_view *view, enum menu_sign sign, struct oled_rect *box,
                      uint32_t color)
{
	int side = MIN(view->style.size * 2 / 3, box->height - 2) | 1, half = side / 2,
	    inset = zoomed(view->zoom, 2);
	int x = box->x + box->width - side, y = box->y + (box->height - side) / 2;

	if (sign == MENU_SIGN_NONE || box->width < 4 * side || side < 5)
		return;
	box->width -= side + 2;
	if (sign == MENU_SIGN_MORE && view->zoom > 0) {
		struct oled_point arrow[] = {
			{x + half - 1, y}, {x + side - 2, y + half}, {x + half - 1, y + side - 1}};

		oled_polyline(view->layer, arrow, ARRAY_SIZE(arrow), zoomed(view->zoom, 1), color);
		return;
	}
	if (sign == MENU_SIGN_MORE) {
		for (int i = 0; i <= half; i++)
			oled_clear(view->layer,
			           &(struct oled_rect){x + half + i, y + i, 1, side - 2 * i},
			           color);
		return;
	}
	oled_rectangle(view->layer, x, y, side, side, (int)(2 * view->zoom), 1, color);
	if (sign == MENU_SIGN_CHECKED)
		oled_rectangle(view->layer, x + inset, y + inset, side - 2 * inset,
		               side - 2 * inset, (int)view->zoom, OLED_FILL, color);
}

/* The text of a marked row scrolls if it is too long, where the others end in an ellipsis. */
static void draw_row(struct menu_view *view, const char *source, enum menu_sign sign,
                     struct oled_rect row, uint32_t color, bool marked)
{
	int margin = MIN(view->zoom > 0     ? view->style.size * 3 / 5
	                 : view->width < 96 ? 2
	                                    : 3,
	                 (row.width - 1) / 2);
	struct oled_rect box = {row.x + margin, row.y, row.width - 2 * margin, row.height};
	struct oled_text_style style = view->style;
	char text[MAX_SHOWN_BYTES + 1];

	make_one_line(text, source);
	if (!marked) {
		draw_sign(view, sign, &box, color);
		oled_text(view->layer, &box, text, &style, color);
		return;
	}
	style.flags &= ~OLED_TEXT_ELLIPSIS;
	oled_rectangle(view->layer, row.x, row.y, row.width, row.height,
	               view->zoom > 0     ? row.height / 4
	               : row.height >= 12 ? 2
	                                  : 0,
	               OLED_FILL, accent_of(view));
	draw_sign(view, sign, &box, OLED_BLACK);
	/* A scrolling text would lie over the title while its row slides in. */
	if (view->scroll != view->slide_to)
		oled_text(view->layer, &box, text, &style, OLED_BLACK);
	else
		oled_scroll_text(view->layer, &box, text, &style, OLED_BLACK,
		                 &(struct oled_scroll){.pause_ms = 800});
}

static void draw_scroll_bar(struct menu_view *view, int selected)
{
	int track = view->rows * view->row_height, count = view->settings->count;
	int thumb = CLAMP(track * view->rows / count, MIN(MIN_THUMB, track), track);
	int width = zoomed(view->zoom, SCROLL_BAR_WIDTH);

	oled_rectangle(view->layer, view->width - width,
	               view->top + (track - thumb) * selected / (count - 1), width, thumb,
	               view->zoom > 0 ? width / 2 : 0, OLED_FILL, accent_of(view));
}

static void draw_title(struct menu_view *view)
{
	int height = view->top - (view->has_rule ? RULE_HEIGHT : 0);

	if (!view->top)
		return;
	oled_clear(view->layer, &(struct oled_rect){0, 0, view->width, view->top}, OLED_BLACK);
	draw_row(view, view->settings->title, MENU_SIGN_NONE,
	         (struct oled_rect){0, 0, view->width, height}, accent_of(view), false);
	if (view->has_rule)
		oled_line(view->layer, 0, height, view->width - 1, height, 1,
		          view->zoom > 0 ? track_of(view) : view->settings->color);
}

/* The figure stands above the bar, or beside it where the room is low. */
static void draw_bar(struct menu_view *view, int selected)
{
	const struct menu_settings *settings = view->settings;
	int room = view->height - view->top,
	    margin = view->zoom > 0     ? view->width / 12
	             : view->width < 96 ? 2
	                                : 4,
	    steps = settings->count - 1;
	int thickness = view->zoom > 0 ? zoomed(view->zoom, 9) : CLAMP(room / 4, 7, 16);
	struct oled_rect figure = {0, view->top, view->width, room};
	struct oled_rect bar = {margin, view->top + (room - thickness) / 2,
	                        view->width - 2 * margin, thickness};
	struct oled_text_style style = view->style;
	char text[16];

	if (room >= 2 * view->row_height) {
		style.size =
			CLAMP(room * 2 / 5, style.size, MIN(view->width / 4, OLED_MAX_FONT_SIZE));
		style.align = OLED_ALIGN_CENTER;
		figure.height = MIN(room - thickness - 2, style.size * 3 / 2);
		figure.y += (room - thickness - 2 - figure.height) / 2;
		bar.y = figure.y + figure.height;
	} else {
		style.align = OLED_ALIGN_RIGHT;
		figure.width -= margin;
		bar.width -= style.size * 7 / 2;
	}
	snprintf(text, sizeof(text), "%d%%", selected * 100 / steps);
	oled_clear(view->layer, NULL, OLED_BLACK);
	draw_title(view);
	oled_text(view->layer, &figure, text, &style, settings->color);
	if (bar.width <= 4)
		return;
	if (view->zoom > 0) {
		oled_rectangle(view->layer, bar.x, bar.y, bar.width, thickness, thickness / 2,
		               OLED_FILL, track_of(view));
		if (selected)
			oled_rectangle(view->layer, bar.x, bar.y,
			               thickness + (bar.width - thickness) * selected / steps,
			               thickness, thickness / 2, OLED_FILL, accent_of(view));
		return;
	}
	oled_rectangle(view->layer, bar.x, bar.y, bar.width, bar.height, 0, 1, settings->color);
	if (selected)
		oled_rectangle(view->layer, bar.x + 2, bar.y + 2,
		               howmany((bar.width - 4) * selected, steps), bar.height - 4, 0,
		               OLED_FILL, settings->color);
}

static void draw_list(struct menu_view *view, int selected)
{
	int count = view->settings->count, pitch = view->row_height;
	bool has_bar = count > view->rows && view->width > 4 * SCROLL_BAR_WIDTH;
	int width =
		view->width - (has_bar ? zoomed(view->zoom, SCROLL_BAR_WIDTH + SCROLL_BAR_GAP) : 0);

	oled_clear(view->layer, NULL, OLED_BLACK);
	for (int i = view->scroll / pitch;
	     i < count && i * pitch < view->scroll + view->rows * pitch; i++)
		draw_row(view, view->settings->labels[i],
		         view->settings->signs ? view->settings->signs[i] : MENU_SIGN_NONE,
		         (struct oled_rect){0, view->top + i * pitch - view->scroll, width, pitch},
		         view->settings->color, i == selected);
	oled_clear(
		view->layer,
		&(struct oled_rect){0, view->top + view->rows * pitch, view->width, view->height},
		OLED_BLACK);
	draw_title(view);
	if (has_bar)
		draw_scroll_bar(view, selected);
}

/* Asked each time, as the daemon measures the bus while it runs. */
static bool can_slide(const struct menu_settings *settings)
{
	struct oled_panel_info panel;

	if (oled_get_panel(settings->oled, settings->panel, &panel) < 0)
		return false;
	return (panel.frame_us > 0 && panel.frame_us <= SLIDE_STEP) ||
	       ((panel.flags & OLED_PANEL_SCROLLS_Y) && !settings->rect);
}

int menu_view_step(struct menu_view *view, int selected)
{
	uint64_t now = clock_now();
	int past = (int)MIN(now - view->slide_start + SLIDE_STEP, SLIDE_TIME), r;

	view->scroll =
		view->slide_from + (view->slide_to - view->slide_from) * past / (int)SLIDE_TIME;
	view->next_step = view->scroll == view->slide_to ? CLOCK_NEVER : now + SLIDE_STEP;
	(view->settings->is_bar ? draw_bar : draw_list)(view, selected);
	/* A slow bus gets fewer steps. A faulty panel keeps the drawing. */
	r = oled_commit(view->layer, view->scroll == view->slide_to ? 0 : OLED_COMMIT_SHOWN);
	return r == -EIO ? 0 : r;
}

int menu_view_show(struct menu_view *view, int selected)
{
	/* The item after the marked one stays in sight, where there is room. */
	int ahead = view->rows > 3, first = view->slide_to / view->row_height;
	bool was_still = view->scroll == view->slide_to;

	first = CLAMP(first, selected + ahead - view->rows + 1, selected - ahead);
	first = CLAMP(first, 0, MAX(view->settings->count - view->rows, 0));
	view->slide_from = view->slide_to = view->settings->is_bar ? 0 : first * view->row_height;
	if (was_still && abs(view->slide_to - view->scroll) == view->row_height &&
	    can_slide(view->settings))
		view->slide_from = view->scroll;
	view->slide_start = clock_now();
	return menu_view_step(view, selected);
}
