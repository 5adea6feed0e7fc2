/* The drawing calls, each of which queues a request, and measuring text. */

#include <endian.h>
#include <errno.h>
#include <string.h>

#include "client/lib/connection.h"
#include "client/lib/layer.h"

static struct oled_rect rect_or_layer(const struct oled_layer *layer, const struct oled_rect *rect)
{
	struct oled_rect whole = {0, 0, layer->pending.rect.width, layer->pending.rect.height};

	return rect ? *rect : whole;
}

int oled_clear(struct oled_layer *layer, const struct oled_rect *rect, uint32_t color)
{
	struct request request = {OP_CLEAR, .rect = rect_or_layer(layer, rect), .color = color};

	return layer_queue(layer, &request);
}

int oled_pixel(struct oled_layer *layer, int x, int y, uint32_t color)
{
	return layer_queue(layer, &(struct request){OP_PIXEL, .rect = {x, y}, .color = color});
}

int oled_line(struct oled_layer *layer, int x0, int y0, int x1, int y1, int stroke, uint32_t color)
{
	struct request request = {OP_LINE, .rect = {x0, y0}, .to = {x1, y1}, .stroke = stroke,
	                          .color = color};

	return layer_queue(layer, &request);
}

int oled_rectangle(struct oled_layer *layer, int x, int y, int width, int height, int radius,
                   int stroke, uint32_t color)
{
	struct request request = {OP_RECTANGLE, .rect = {x, y, width, height}, .radius = radius,
	                          .stroke = stroke, .color = color};

	return layer_queue(layer, &request);
}

int oled_circle(struct oled_layer *layer, int x, int y, int radius, int stroke, uint32_t color)
{
	struct request request = {OP_CIRCLE, .rect = {x, y}, .radius = radius, .stroke = stroke,
	                          .color = color};

	return layer_queue(layer, &request);
}

int oled_arc(struct oled_layer *layer, int x, int y, int radius, int start, int end, int stroke,
             uint32_t color)
{
	struct request request = {OP_ARC,     .rect = {x, y},   .radius = radius, .start = start,
	                          .end = end, .stroke = stroke, .color = color};

	return layer_queue(layer, &request);
}

static int queue_points(struct oled_layer *layer, enum opcode opcode,
                        const struct oled_point *points, size_t count, int stroke, uint32_t color)
{
	/* One more than the limit, so that the request's own check words the refusal. */
	uint32_t wire[OLED_MAX_POINTS + 1][2];
	struct request request = {opcode, .stroke = stroke, .color = color};

	count = points ? MIN(count, ARRAY_SIZE(wire)) : 0;
	for (size_t i = 0; i < count; i++) {
		wire[i][0] = htole32((uint32_t)points[i].x);
		wire[i][1] = htole32((uint32_t)points[i].y);
	}
	request.data = (struct bytes){(const uint8_t *)wire, (uint32_t)(count * sizeof(wire[0]))};
	return layer_queue(layer, &request);
}

int oled_polygon(struct oled_layer *layer, const struct oled_point *points, size_t count,
                 int stroke, uint32_t color)
{
	return queue_points(layer, OP_POLYGON, points, count, stroke, color);
}

int oled_polyline(struct oled_layer *layer, const struct oled_point *points, size_t count,
                  int stroke, uint32_t color)
{
	return queue_points(layer, OP_POLYLINE, points, count, stroke, color);
}

/* As many rows to a message as fit. */
int oled_blit(struct oled_layer *layer, const struct oled_rect *rect, enum oled_format format,
              const void *pixels, size_t stride)
{
	struct oled_rect whole = rect_or_layer(layer, rect);
	struct request request = {OP_BLIT, .rect = whole, .format = format};
	struct buffer *out = &layer->oled->out;
	size_t row =
		(size_t)CLAMP(whole.width, 0, OLED_MAX_COORDINATE) * request_pixel_size(format);
	const uint8_t *from = pixels;

	/* With nothing to send, or past a limit, the request's own check decides. */
	if (row == 0 || whole.height <= 0 || whole.height > OLED_MAX_COORDINATE)
		return layer_queue(layer, &request);
	if (!pixels || (stride > 0 && stride < row))
		return layer_fail(layer,
		                  error_set(&layer->oled->error, -EINVAL,
		                            "blit: no pixels, or a stride shorter than a row"));

	for (int left = whole.height; left > 0; left -= request.rect.height) {
		uint8_t *to;
		int r;

		request.rect.height = MIN(left, (int)(PROTOCOL_MAX_PIXEL_BYTES / row));
		request.data.size = (uint32_t)(row * request.rect.height);
		r = layer_queue(layer, &request);
		if (r < 0)
			return r;
		to = out->data + out->end - request.data.size;
		for (int y = 0; y < request.rect.height; y++)
			memcpy(to + y * row,
			       from + (size_t)(whole.height - left + y) * (stride ? stride : row),
			       row);
		request.rect.y += request.rect.height;
	}
	return 0;
}

static struct oled_text_style text_style_or_default(const struct oled_text_style *style)
{
	static const struct oled_text_style fitted = {
		.align = OLED_ALIGN_CENTER,
		.valign = OLED_VALIGN_MIDDLE,
		.flags = OLED_TEXT_WRAP | OLED_TEXT_FIT | OLED_TEXT_ELLIPSIS,
	};

	return style ? *style : fitted;
}

int oled_text(struct oled_layer *layer, const struct oled_rect *box, const char *text,
              const struct oled_text_style *style, uint32_t color)
{
	struct request request = {OP_TEXT, .rect = rect_or_layer(layer, box), .text = text,
	                          .style = text_style_or_default(style), .color = color};

	return layer_queue(layer, &request);
}

int oled_scroll_text(struct oled_layer *layer, const struct oled_rect *box, const char *text,
                     const struct oled_text_style *style, uint32_t color,
                     const struct oled_scroll *scroll)
{
	struct request request = {OP_SCROLL_TEXT, .rect = rect_or_layer(layer, box), .text = text,
	                          .style = text_style_or_default(style), .color = color};

	if (scroll)
		request.scroll = *scroll;
	return layer_queue(layer, &request);
}

int oled_measure_text(struct oled *oled, const char *panel, int width, int height, const char *text,
                      const struct oled_text_style *style, struct oled_text_metrics *metrics)
{
	struct request request = {OP_MEASURE_TEXT, .panel = panel, .rect = {0, 0, width, height},
	                          .text = text, .style = text_style_or_default(style)};

	memset(metrics, 0, sizeof(*metrics));
	return connection_call(oled, &request, &(struct answer){metrics});
}
