/* A display that the kernel drives. */

#include <endian.h>
#include <errno.h>
#include <string.h>

#include "common/log.h"
#include "output/console.h"
#include "output/framebuffer.h"

struct display {
	struct output output;
	const struct panel_settings *settings;
	struct framebuffer framebuffer;
	bool painted; /* since it was opened; and then it is as these two say */
	bool lit, inverted;
	/* For each colour of a frame, from its value to its bits in the device's pixel. */
	uint32_t colors[3][UINT8_MAX + 1];
};

static struct display *display_of(struct output *output)
{
	return CONTAINER_OF(output, struct display, output);
}

static int create(const struct panel_settings *settings, sem_t *wakeup, struct output **output,
                  struct error *error)
{
	struct display *made = calloc(1, sizeof(*made));

	if (!made)
		return error_set(error, -ENOMEM, "out of memory");
	made->output.kind = &framebuffer_output;
	made->output.info = (struct output_info){
		.layout = frame_layout_of(settings),
		.depth = model_depth(settings->model),
		.default_contrast = settings->model->contrast,
		.model = settings->model->name,
		.controller = model_controller_name(settings->model),
		.bus = bus_type_name(settings->bus.type),
		.device = settings->bus.device,
	};
	made->output.info.layout.bgr = false; /* `colors` swaps them */
	made->settings = settings;
	made->framebuffer.fd = -1;
	*output = &made->output;
	return 0;
}

static void destroy(struct output *output)
{
	framebuffer_close(&display_of(output)->framebuffer);
	free(display_of(output));
}

static void make_colors(struct display *display)
{
	const struct fb_var_screeninfo *mode = &display->framebuffer.mode;
	bool bgr = display->settings->bgr, mono = mode->bits_per_pixel == 1;
	bool one_is_black = display->framebuffer.fixed.visual == FB_VISUAL_MONO01;
	struct fb_bitfield fields[] = {bgr ? mode->blue : mode->red, mode->green,
	                               bgr ? mode->red : mode->blue};
	uint32_t opaque =
		mono ? 0 : ((UINT64_C(1) << mode->transp.length) - 1) << mode->transp.offset;

	for (int color = 0; color < 3; color++) {
		bool narrow = display->output.info.layout.format == PIXEL_RGB565;
		uint32_t most = !narrow ? UINT8_MAX : color == 1 ? 0x3f : 0x1f;
		struct fb_bitfield field = mono ? (struct fb_bitfield){.length = 1} : fields[color];

		for (uint32_t value = 0; value <= most; value++) {
			uint32_t shown = !display->lit       ? 0
			                 : display->inverted ? most - value
			                                     : value;
			uint32_t bits = (shown * ((1u << field.length) - 1) + most / 2) / most;

			display->colors[color][value] =
				(bits ^ one_is_black) << field.offset | opaque;
		}
	}
}

static void convert_row(const struct display *display, const uint8_t *restrict from,
                        uint8_t *restrict to)
{
	const struct frame_layout *layout = &display->output.info.layout;
	const uint32_t(*colors)[UINT8_MAX + 1] = display->colors;
	size_t bits = display->framebuffer.mode.bits_per_pixel;
	size_t at = display->framebuffer.mode.xoffset * bits;

	for (int x = 0; x < layout->columns; x++, from += layout->cell_bytes, at += bits) {
		uint32_t pixel;

		if (layout->format == PIXEL_RGB565)
			pixel = colors[0][from[0] >> 3] |
			        colors[1][(from[0] & 7) << 3 | from[1] >> 5] |
			        colors[2][from[1] & 0x1f];
		else if (layout->format == PIXEL_RGB888)
			pixel = colors[0][from[0]] | colors[1][from[1]] | colors[2][from[2]];
		else
			pixel = colors[0][*from] | colors[1][*from] | colors[2][*from];
		if (bits == 1)
			to[at / 8] |= pixel << at % 8;
		else
			memcpy(&to[at / 8], &(uint32_t){htole32(pixel)}, sizeof(pixel));
	}
}

/* Sends the rows from the first that differs to the last, or with `all` every one. */
static int paint(struct display *display, const uint8_t *frame, struct oled_rect damage, bool all,
                 struct error *error)
{
	static const uint8_t black[3 * OLED_MAX_SCREEN_SIDE];
	const struct frame_layout *layout = &display->output.info.layout;
	struct framebuffer *framebuffer = &display->framebuffer;
	size_t stride = framebuffer->fixed.line_length;
	uint8_t *spare = framebuffer->rows + layout->rows * stride;
	int first = layout->rows, last = -1;
	ssize_t sent;

	for (int y = damage.y; y < damage.y + damage.height; y++) {
		memset(spare, 0, stride);
		convert_row(display, frame ? frame + y * layout->stride : black, spare);
		if (!all && memcmp(framebuffer->rows + y * stride, spare, stride) == 0)
			continue;
		memcpy(framebuffer->rows + y * stride, spare, stride);
		first = MIN(first, y);
		last = y;
	}
	if (last < 0)
		return 0;
	sent = framebuffer_flush(framebuffer, first, last, error);
	if (sent < 0)
		return (int)sent;
	log_debug("%s: sends %zd bytes: rows %d to %d", display->settings->name, sent, first, last);
	display->output.statistics.bytes += sent;
	display->output.statistics.frames++;
	return 0;
}

/* A dark screen is painted black too, since not every driver can blank. */
static int show(struct display *display, const struct output_goal *goal, struct error *error)
{
	bool lit = goal->controls.power != OLED_POWER_OFF;
	bool all = goal->refresh || !display->painted, switched = all || lit != display->lit;
	struct oled_rect damage = goal->damage;
	int r;

	if (switched || goal->controls.invert != display->inverted) {
		display->lit = lit;
		display->inverted = goal->controls.invert;
		make_colors(display);
		damage = frame_layout_all_cells(&display->output.info.layout);
	}
	r = paint(display, goal->frame, damage, all, error);
	display->painted = r >= 0;
	if (r >= 0 && switched)
		framebuffer_blank(&display->framebuffer, !lit);
	return r;
}

static int reopen(struct display *display, struct error *error)
{
	const struct panel_settings *settings = display->settings;
	const struct screen *screen = &display->framebuffer.screen;
	int r;

	display->painted = false;
	framebuffer_close(&display->framebuffer);
	r = framebuffer_open(&display->framebuffer, settings->bus.device, error);
	if (r < 0 || (screen->model == settings->model && screen->width == settings->width &&
	              screen->height == settings->height))
		return r;
	display->output.other_screen = *screen;
	return error_set(error, -ESTALE, "the screen has another size or depth");
}

static int update(struct output *output, const struct output_goal *goal, struct error *error)
{
	struct display *display = display_of(output);
	int r = framebuffer_is_current(&display->framebuffer) ? 0 : reopen(display, error);

	/* The console may come back, as when another framebuffer appears. */
	if (r >= 0 && (goal->refresh || !display->painted))
		r = console_take(display->framebuffer.fd, display->settings->name, error);
	if (r >= 0 && (goal->frame || goal->controls.power == OLED_POWER_OFF))
		r = show(display, goal, error);
	if (r < 0)
		framebuffer_close(&display->framebuffer);
	if (r < 0 && !output->other_screen.model)
		console_give_back(display->settings->name);
	return r;
}

static void stop(struct output *output, bool exiting)
{
	struct display *display = display_of(output);
	bool current = framebuffer_is_current(&display->framebuffer);

	if (exiting && display->settings->keep_on_stop && current)
		return;
	if (current)
		show(display, &(struct output_goal){.controls.power = OLED_POWER_OFF}, NULL);
	/* After a change of size, the next output goes on with the console. */
	if ((exiting || !output->other_screen.model) &&
	    console_give_back(display->settings->name) && current)
		framebuffer_blank(&display->framebuffer, false);
}

const struct output_kind framebuffer_output = {
	.create = create,
	.destroy = destroy,
	.update = update,
	.stop = stop,
};
