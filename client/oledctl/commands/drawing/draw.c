#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "oledctl/input/files.h"
#include "oledctl/input/script.h"
#include "oledctl/output/canvas.h"
#include "oledctl/output/pace.h"

struct script_runner {
	struct canvas canvas;
	const char *path;
	struct options defaults;
	int line;
	bool pending; /* there is something to commit */
};

/* From X, Y to the layer's far corner, unless the step gives a size. */
static struct oled_rect step_box(const struct canvas *canvas, const struct script_step *step)
{
	const struct options *options = &step->options;
	int x = step->numbers[0], y = step->numbers[1];

	return (struct oled_rect){
		x, y,
		options->width ? options->width : CLAMP(canvas->width - x, 1, OLED_MAX_COORDINATE),
		options->height ? options->height
				: CLAMP(canvas->height - y, 1, OLED_MAX_COORDINATE)};
}

static int draw_text(struct script_runner *runner, const struct script_step *step)
{
	const struct options *options = &step->options;
	struct oled_rect box = step_box(&runner->canvas, step);
	uint32_t flags = (options->width ? OLED_TEXT_WRAP | OLED_TEXT_ELLIPSIS : 0) |
	                 (options->height ? OLED_TEXT_FIT : 0);
	struct plain_text text = {0};
	int r;

	plain_text_append(&text, step->text);
	r = canvas_text(&runner->canvas, &box, &text, options, flags);
	/* Only the daemon can check a font, and its answer belongs to this line. */
	return r < 0 ? r : oled_sync(runner->canvas.context->oled);
}

/* Beside the script if it is there, and otherwise from the working directory. */
static const char *find_image(const char *script, const char *name, char path[PATH_MAX])
{
	const char *slash = strrchr(script, '/');

	if (file_is_standard(name))
		return "./-";
	if (!slash || *name == '/')
		return name;
	snprintf(path, PATH_MAX, "%.*s/%s", (int)(slash - script), script, name);
	return access(path, F_OK) == 0 ? path : name;
}

static int draw_image(struct script_runner *runner, const struct script_step *step)
{
	struct canvas *canvas = &runner->canvas;
	struct error *error = &canvas->context->error;
	const struct options *options = &step->options;
	struct oled_rect box = step_box(canvas, step);
	struct image_request request = {
		.width = box.width,
		.height = box.height,
		.fit = options->fit,
		.dither = options->dither,
		.depth = canvas->depth,
		.background = OLED_TRANSPARENT,
		.still = true,
	};
	char path[PATH_MAX];
	struct image image;
	int r;

	if (box.width * box.height > OLED_MAX_LAYER_AREA)
		return error_set(error, -EINVAL, "an image's box has at most %d pixels, not %dx%d",
		                 OLED_MAX_LAYER_AREA, box.width, box.height);
	if (!(options->given & (OPT(WIDTH) | OPT(HEIGHT) | OPT(FIT))))
		request.fit = IMAGE_FIT_SHRINK;
	r = image_file_read(find_image(runner->path, step->text, path), &request, &image, error);
	if (r < 0)
		return r;
	image.rect.x = box.x + (options->width ? image.rect.x : 0);
	image.rect.y = box.y + (options->height ? image.rect.y : 0);
	r = oled_blit(canvas->layer, &image.rect, OLED_FORMAT_RGBA32, image.frames[0].rgba, 0);
	image_finish(&image);
	return r < 0 ? r : oled_sync(canvas->context->oled);
}

static int draw_points(struct oled_layer *layer, const struct script_step *step, int stroke)
{
	struct oled_point points[OLED_MAX_POINTS];

	for (int i = 0; i < step->count; i += 2)
		points[i / 2] = (struct oled_point){step->numbers[i], step->numbers[i + 1]};
	return (step->verb == SCRIPT_POLYGON ? oled_polygon : oled_polyline)(
		layer, points, step->count / 2, stroke, step->options.color);
}

static int run_step(struct script_runner *runner, const struct script_step *step)
{
	struct oled_layer *layer = runner->canvas.layer;
	const struct options *options = &step->options;
	int stroke = options->given & OPT(FILL) ? OLED_FILL : options->stroke;
	uint32_t color = options->color;
	const int *n = step->numbers;

	if (step->verb != SCRIPT_SLEEP)
		runner->pending = step->verb != SCRIPT_COMMIT;
	switch (step->verb) {
	case SCRIPT_PIXEL:
		return oled_pixel(layer, n[0], n[1], color);
	case SCRIPT_LINE:
		return oled_line(layer, n[0], n[1], n[2], n[3], stroke, color);
	case SCRIPT_RECT:
		return oled_rectangle(layer, n[0], n[1], n[2], n[3], options->radius, stroke,
		                      color);
	case SCRIPT_CIRCLE:
		return oled_circle(layer, n[0], n[1], n[2], stroke, color);
	case SCRIPT_ARC:
		return oled_arc(layer, n[0], n[1], n[2], n[3], n[4], stroke, color);
	case SCRIPT_POLYGON:
	case SCRIPT_POLYLINE:
		return draw_points(layer, step, stroke);
	case SCRIPT_TEXT:
		return draw_text(runner, step);
	case SCRIPT_IMAGE:
		return draw_image(runner, step);
	case SCRIPT_CLEAR:
		return oled_clear(layer,
		                  step->count ? &(struct oled_rect){n[0], n[1], n[2], n[3]} : NULL,
		                  options->given & OPT(COLOR) ? color : options->background);
	case SCRIPT_COMMIT:
		return canvas_show_frame(&runner->canvas);
	default:
		sleep_until(clock_now() + n[0] * USEC_PER_MSEC);
		return 0;
	}
}

static int read_script(struct script_runner *runner, int fd, bool run)
{
	struct context *context = runner->canvas.context;
	struct line_reader *reader = line_reader_create(fd, SCRIPT_MAX_LINE);
	struct script_step step;
	int r;

	if (!reader)
		return context_out_of_memory(context);
	do {
		r = script_next(reader, &runner->defaults, &step, &context->error);
		runner->line = line_reader_number(reader);
	} while (r > 0 && (!run || (r = run_step(runner, &step)) >= 0));
	line_reader_destroy(reader);
	if (r < 0)
		error_format(&context->error, "%.200s:%d: %s", file_input_name(runner->path),
		             runner->line, context_error(context));
	return r;
}

/* A file is read twice, so that a mistake near its end stops it before anything shows. */
static int run_script(struct script_runner *runner, int fd)
{
	off_t start = lseek(fd, 0, SEEK_CUR);
	struct stat status;
	int r = 0;

	if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode) && start >= 0) {
		r = read_script(runner, fd, false);
		lseek(fd, start, SEEK_SET);
	}
	if (r >= 0)
		r = read_script(runner, fd, true);
	if (r < 0)
		return r;
	return runner->pending ? canvas_show(&runner->canvas) : canvas_end(&runner->canvas);
}

static int run_draw(struct context *context)
{
	struct script_runner runner = {
		.path = context->operand_count ? context->operands[0] : "-",
		.defaults = context->options,
		.pending = true,
	};
	int fd, r = canvas_open(&runner.canvas, context);

	if (r < 0)
		return r;
	runner.defaults.align = OLED_ALIGN_START;
	runner.defaults.valign = OLED_VALIGN_TOP;
	fd = file_open_input(runner.path, &context->error);
	if (fd < 0)
		return fd;
	r = run_script(&runner, fd);
	close(fd);
	return r;
}

const struct command command_draw = {
	.name = "draw",
	.operands = "[FILE]",
	.options = LAYER_OPTIONS | FONT_OPTIONS,
	.summary = "Run a drawing script, from a file or standard input",
	.details =
		"One command a line; # starts a comment. The end of the script commits.\n"
		"\n"
		"  pixel X Y\n"
		"  line X0 Y0 X1 Y1           stroke=PX\n"
		"  rect X Y WIDTH HEIGHT      stroke=PX fill radius=PX\n"
		"  circle X Y RADIUS          stroke=PX fill\n"
		"  arc X Y RADIUS START END   stroke=PX fill\n"
		"  polygon X Y X Y X Y...     stroke=PX fill\n"
		"  polyline X Y X Y...        stroke=PX\n"
		"  text X Y \"TEXT\"            width=PX height=PX, and the options of 'text'\n"
		"  image X Y FILE             width=PX height=PX fit=HOW dither=HOW\n"
		"  clear [X Y WIDTH HEIGHT]\n"
		"  commit\n"
		"  sleep TIME\n"
		"\n"
		"All that draw, but image, take color=COLOR. The options below set the defaults.",
	.example = "printf '%s\\n' 'circle 31 31 30' 'text 70 20 \"21 C\" size=20' | oledctl draw",
	.run = run_draw,
};
