#include <string.h>

#include "common/hash.h"
#include "image/drawing_keys.h"
#include "pages/draw/icon.h"
#include "pages/draw/image_decoder.h"
#include "pages/widgets/widget.h"
#include "protocol/rect.h"

#define LEAST_PLACEHOLDER_SIDE 16

struct image_config {
	struct widget_config base;
	enum image_fit fit;
	enum image_dither dither;
	bool fades; /* of a wallpaper */
};

struct image_state {
	struct widget base;
	struct image_decoder decoder;
	struct value data; /* if the value is a file's contents; it lasts for one update */
	bool missing;
};

static const struct key keys[] = {
	{"fit", &key_choice, offsetof(struct image_config, fit), .choices = fit_names},
	{"dither", &key_choice, offsetof(struct image_config, dither), .choices = dither_names},
	{0},
};

static const struct choice wallpaper_styles[] = {{"blur", false}, {"fade", true}, {0}};

static const struct key wallpaper_keys[] = {
	{"when", &key_condition, offsetof(struct widget_config, when)},
	{"style", &key_either, offsetof(struct image_config, fades), .choices = wallpaper_styles},
	{0},
};

static bool is_album_art(const struct widget *widget)
{
	return widget->config->value.text && strstr(widget->config->value.text, ".art");
}

static bool is_cover(const struct widget *widget)
{
	return pen_is_smooth(&widget->pen) && is_album_art(widget);
}

static void create(struct widget *widget)
{
	const struct widget_context *context = widget->context;

	((struct image_state *)widget)->decoder = (struct image_decoder){
		context->event, context->changed, context->data, is_album_art(widget)};
}

static void destroy(struct widget *widget)
{
	image_decoder_finish(&((struct image_state *)widget)->decoder);
}

static bool update(struct widget *widget, const struct lookup *lookup)
{
	struct image_state *image = (struct image_state *)widget;
	char text[TEMPLATE_TEXT_SIZE];
	struct value value = template_value(&widget->config->value, lookup, text);

	if (!widget_update_text(widget, lookup))
		return false;
	image->data = value.type == VALUE_DATA ? value : (struct value){0};
	image->missing =
		value.type == VALUE_MISSING || (value.type != VALUE_DATA && !*widget->text);
	return true;
}

static void arrange(struct widget *widget)
{
	const struct image_config *config = (const struct image_config *)widget->config;
	struct image_state *image = (struct image_state *)widget;
	struct image_request request = {
		.width = widget->node.box.width,
		.height = widget->node.box.height,
		.fit = config->fit,
		.dither = config->dither,
		.depth = widget->pen.surface->depth,
		.background = widget->pen.behind,
		.still = true,
	};

	if (config->base.type->is_wallpaper) {
		request.fit = IMAGE_FIT_COVER;
		request.dither = IMAGE_DITHER_FLOYD_STEINBERG;
		request.effect = config->fades ? IMAGE_EFFECT_FADE : IMAGE_EFFECT_BLUR;
	} else if (is_cover(widget)) {
		request.effect = IMAGE_EFFECT_ROUND;
	}
	widget->busy = false;
	if (image->missing || rect_empty(widget->node.box) || !widget->context->event)
		return;
	image_decoder_request(&image->decoder, widget->context->folder, widget->text, &image->data,
	                      &request);
	widget->busy = image_decoder_is_busy(&image->decoder);
}

static uint64_t hash(struct widget *widget, uint64_t hash)
{
	const struct image_state *image = (struct image_state *)widget;
	uint64_t state[] = {image->missing, image->decoder.serial};

	return hash_text(hash_bytes(hash, state, sizeof(state)),
	                 image_decoder_failure(&image->decoder));
}

/* Where a picture would be: a frame with an icon in it. */
static void draw_placeholder(struct widget *widget, struct oled_rect box)
{
	int side = MIN(box.width, box.height);
	struct pen *pen = &widget->pen, dim = *pen;
	bool shades = pen->surface->depth > 1;

	box = pen_align(pen, box, side, side);
	oled_rectangle(pen->surface->layer, box.x, box.y, side, side, side / 8,
	               shades ? OLED_FILL : 1, shades ? pen_faded(pen, TRACK_ALPHA / 2) : pen->ink);
	dim.ink = pen_dimmed(pen);
	icon_draw(&dim, NULL, is_album_art(widget) ? "music" : "picture-o", box, side / 2);
	pen->fault = dim.fault;
}

static void draw(struct widget *widget, struct oled_rect box)
{
	const struct image_state *image = (struct image_state *)widget;
	const struct decoded_image *result = image->decoder.result;
	const char *failure = image_decoder_failure(&image->decoder);

	if (failure && !image->missing)
		pen_report(&widget->pen, failure);
	if ((image->missing || (failure && is_cover(widget))) &&
	    MIN(box.width, box.height) >= LEAST_PLACEHOLDER_SIDE)
		draw_placeholder(widget, box);
	else if (image->missing || failure)
		pen_dash(&widget->pen, box);
	else if (result)
		pen_blit(&widget->pen, box, result->width, result->height, result->rgba);
}

static void draw_wallpaper(struct widget *widget, struct oled_rect part)
{
	const struct image_state *image = (struct image_state *)widget;
	const struct decoded_image *result = image->decoder.result;
	const char *failure = image_decoder_failure(&image->decoder);

	if (failure && !image->missing)
		pen_report(&widget->pen, failure);
	if (image->missing || failure || !result)
		return;
	part = rect_intersect(part, (struct oled_rect){0, 0, result->width, result->height});
	if (!rect_empty(part))
		oled_blit(widget->pen.surface->layer, &part, OLED_FORMAT_RGBA32,
		          result->rgba + ((size_t)part.y * result->width + part.x) * 4,
		          (size_t)result->width * 4);
}

const struct widget_type image_widget = {
	.name = "image",
	.keys = {value_keys, WIDGET_KEYS, keys},
	.config_size = sizeof(struct image_config),
	.size = sizeof(struct image_state),
	.kind = LAYOUT_SQUARE,
	.own_colors = true,
	.always_updates = true,
	.create = create,
	.destroy = destroy,
	.update = update,
	.arrange = arrange,
	.hash = hash,
	.draw = draw,
};

const struct widget_type wallpaper_widget = {
	.name = "wallpaper",
	.keys = {value_keys, wallpaper_keys},
	.config_size = sizeof(struct image_config),
	.size = sizeof(struct image_state),
	.is_wallpaper = true,
	.own_colors = true,
	.always_updates = true,
	.create = create,
	.destroy = destroy,
	.update = update,
	.arrange = arrange,
	.hash = hash,
	.draw = draw_wallpaper,
};
