/* Requests that draw, and those about text and fonts. */

#include <errno.h>

#include "scene/pixels.h"
#include "scene/shape.h"
#include "server/clients/handlers.h"

static struct layer_picture *picture_of(struct call *call)
{
	return &call->handle->draft.picture;
}

static struct oled_point point_of(const struct call *call)
{
	return (struct oled_point){call->request->rect.x, call->request->rect.y};
}

static uint32_t pixel_of(const struct call *call)
{
	return pixel_from_color(call->request->color, call->panel->scene.depth);
}

static struct pen pen_of(const struct call *call)
{
	return (struct pen){pixel_of(call), call->request->stroke, call->handle->antialias};
}

static int shape_result(struct call *call, int r)
{
	if (r == -ERANGE)
		return error_set(call->error, r,
		                 "%s: its edges are over the limit of %d rows in all",
		                 request_name(call->request->opcode), SHAPE_MAX_ROWS);
	return r < 0 ? error_set(call->error, r, "%s: out of memory",
	                         request_name(call->request->opcode))
	             : 0;
}

int on_clear(struct call *call)
{
	picture_clear(picture_of(call), call->request->rect, pixel_of(call));
	return 0;
}

int on_pixel(struct call *call)
{
	struct oled_point at = point_of(call);

	picture_paint(picture_of(call), (struct oled_rect){at.x, at.y, 1, 1}, &(uint8_t){0xff}, 1,
	              pixel_of(call));
	return 0;
}

int on_line(struct call *call)
{
	struct oled_point ends[] = {point_of(call), call->request->to};

	return shape_result(call, shape_polyline(picture_of(call), pen_of(call), ends, 2));
}

int on_rectangle(struct call *call)
{
	return shape_result(call, shape_rectangle(picture_of(call), pen_of(call),
	                                          call->request->rect, call->request->radius));
}

int on_arc(struct call *call)
{
	const struct request *request = call->request;
	int end = request->opcode == OP_CIRCLE ? 360 : request->end;

	return shape_result(call, shape_arc(picture_of(call), pen_of(call), point_of(call),
	                                    request->radius, request->start, end));
}

int on_points(struct call *call)
{
	struct codec reader = codec_reader(call->request->data.data, call->request->data.size);
	struct oled_point points[OLED_MAX_POINTS];
	bool closed = call->request->opcode == OP_POLYGON;
	size_t count = 0;

	for (; reader.left > 0; count++) {
		codec_i32(&reader, &points[count].x);
		codec_i32(&reader, &points[count].y);
	}
	return shape_result(call, (closed ? shape_polygon : shape_polyline)(
					  picture_of(call), pen_of(call), points, count));
}

int on_blit(struct call *call)
{
	picture_blit(picture_of(call), call->request->rect, call->request->format,
	             call->request->data.data);
	return 0;
}

static struct text_request text_of(const struct call *call, struct oled_rect box)
{
	const struct scene *scene = &call->panel->scene;

	return (struct text_request){
		.text = call->request->text,
		.style = call->request->style,
		.width = box.width,
		.height = box.height,
		.scrolling = call->request->opcode == OP_SCROLL_TEXT,
		.panel_width = scene->width,
		.panel_height = scene->height,
		.one_bit = scene->depth == 1,
		.rom = call->panel->rom.rom,
	};
}

static int render(struct call *call, struct oled_rect box, struct text_mask *mask,
                  struct oled_text_metrics *metrics)
{
	struct text_request text = text_of(call, box);
	struct oled_rect clip = rect_moved(picture_bounds(picture_of(call)), -box.x, -box.y);

	return text_render(call->client->set->text, &text, clip, mask, metrics, call->error);
}

int on_text(struct call *call)
{
	struct oled_rect box = call->request->rect;
	struct oled_text_metrics metrics;
	struct text_mask mask;
	int r = render(call, box, &mask, &metrics);

	if (r < 0)
		return r;
	if (mask.alpha)
		picture_paint(picture_of(call), rect_moved(mask.rect, box.x, box.y), mask.alpha,
		              mask.rect.width, pixel_of(call));
	free(mask.alpha);
	return 0;
}

int on_scroll_text(struct call *call)
{
	struct scroller_spec spec = {.box = call->request->rect, .pixel = pixel_of(call)};
	struct oled_text_metrics metrics;
	struct scroller *scroller;
	struct text_mask mask;
	int r;

	if (rect_empty(spec.box))
		return error_set(call->error, -EINVAL,
		                 "scrolling text needs a box with a width and a height");
	r = render(call, spec.box, &mask, &metrics);
	if (r < 0)
		return r;
	spec.ink = mask.alpha ? mask.rect : (struct oled_rect){0};
	spec.text_width = mask.alpha ? metrics.width : 0;
	spec.right_to_left = metrics.right_to_left;
	scroller_spec_set_motion(&spec, &call->request->scroll);
	r = scroller_create(&spec, mask.alpha, call->client->quota, &scroller, call->error);
	free(mask.alpha);
	return r < 0 ? r : picture_add_scroller(picture_of(call), scroller, call->error);
}

int on_measure_text(struct call *call)
{
	struct text_request text = text_of(call, call->request->rect);
	struct oled_text_metrics metrics = {0};
	int r = text_measure(call->client->set->text, &text, &metrics, call->error);

	return r < 0 ? r : call_answer(call, &metrics);
}

static void send_font(const struct oled_font_info *font, void *data)
{
	struct oled_font_info item = *font;
	struct call *call = data;

	client_send(call->client, call->header, MESSAGE_ITEM, &item);
}

int on_list_fonts(struct call *call)
{
	int r = text_list_fonts(call->client->set->text, call->panel->rom.rom, send_font, call,
	                        call->error);

	return MIN(r, 0);
}
