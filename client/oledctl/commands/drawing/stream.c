#include <errno.h>
#include <poll.h>
#include <unistd.h>

#include "oledctl/output/canvas.h"
#include "oledctl/output/pace.h"

static const struct choice formats[] = {
	{"gray8", OLED_FORMAT_GRAY8},       {"gray", OLED_FORMAT_GRAY8, true}, /* ffmpeg's name */
	{"grey8", OLED_FORMAT_GRAY8, true}, {"rgb24", OLED_FORMAT_RGB24},      {0},
};

enum {
	OWN_FORMAT,
	OWN_FPS
};

static const struct key own_options[] = {
	[OWN_FORMAT] =
		OPTION("format", "FORMAT", "The pixel format", &key_choice, .choices = formats),
	[OWN_FPS] = OPTION("fps", "RATE", "Show this many frames a second, not as many as arrive",
                           &key_rate),
	{0},
};

static enum oled_format pixel_format(const struct context *context)
{
	return context->own[OWN_FORMAT].given ? context->own[OWN_FORMAT].number : OLED_FORMAT_GRAY8;
}

/* Returns fewer bytes than asked only at the end of the input. */
static ssize_t read_frame(uint8_t *frame, size_t size)
{
	size_t filled = 0;

	while (filled < size) {
		ssize_t count = read(STDIN_FILENO, frame + filled, size - filled);

		if (count == 0)
			break;
		if (count < 0 && errno == EAGAIN)
			poll(&(struct pollfd){STDIN_FILENO, POLLIN}, 1, -1);
		else if (count < 0 && errno != EINTR)
			return -1;
		filled += MAX(count, 0);
	}
	return (ssize_t)filled;
}

static int send_frame(struct canvas *canvas, const uint8_t *frame)
{
	struct context *context = canvas->context;
	int r = oled_blit(canvas->layer, NULL, pixel_format(context), frame, 0);

	if (r >= 0)
		r = oled_commit(canvas->layer, OLED_COMMIT_QUEUE | OLED_COMMIT_ASYNC);
	return r < 0 ? r : oled_dispatch(context->oled, NULL);
}

static int play(struct canvas *canvas, uint8_t *frame, size_t size)
{
	struct context *context = canvas->context;
	const struct options *options = &context->options;
	double fps = context->own[OWN_FPS].rate;
	uint64_t period = fps > 0 ? (uint64_t)(USEC_PER_SEC / fps + 0.5) : 0;
	uint64_t frames = 0, due = 0;
	ssize_t count;
	int r;

	for (; (count = read_frame(frame, size)) == (ssize_t)size; frames++) {
		if (period) {
			due = next_frame_time(due, period);
			sleep_until(due);
		}
		r = send_frame(canvas, frame);
		if (r < 0)
			return r;
	}
	if (count < 0)
		return error_set(&context->error, -EIO, "cannot read standard input: %m");
	r = oled_wait_shown(context->oled, options->panel);
	if (r < 0 || count == 0)
		return r;
	return error_set(&context->error, -EINVAL,
	                 "frame %llu is short, with %zd of %zu bytes: frames must be %dx%d %s",
	                 (unsigned long long)frames + 1, count, size, canvas->width, canvas->height,
	                 choice_name(formats, pixel_format(context)));
}

static int run_stream(struct context *context)
{
	struct canvas canvas;
	uint8_t *frame;
	size_t size;
	int r = canvas_open(&canvas, context);

	if (r < 0)
		return r;
	size = (size_t)canvas.width * canvas.height *
	       (pixel_format(context) == OLED_FORMAT_RGB24 ? 3 : 1);
	frame = malloc(size);
	if (!frame)
		return context_out_of_memory(context);
	r = play(&canvas, frame, size);
	free(frame);
	return r;
}

static int check_stream(struct context *context)
{
	if (isatty(STDIN_FILENO))
		return error_set(&context->error, -EINVAL,
		                 "standard input is a terminal: pipe raw frames into 'stream'");
	return 0;
}

const struct command command_stream = {
	.name = "stream",
	.options = LAYER_OPTIONS,
	.own_options = own_options,
	.summary = "Show raw frames from standard input",
	.details = "Frames have the layer's size and no padding, and are gray8 by default.\n"
		   "None is dropped, and the last one stays.",
	.example = "ffmpeg -i video.mp4 -s 256x64 -pix_fmt gray -f rawvideo - |\n"
		   "    oledctl stream --format gray8 --fps 25",
	.check = check_stream,
	.run = run_stream,
};
