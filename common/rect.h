#pragma once

#include <stdbool.h>

#include "common/macros.h"

struct rect {
	int x, y, w, h;
};

static inline bool rect_empty(struct rect r)
{
	return r.w <= 0 || r.h <= 0;
}

static inline bool rect_equal(struct rect a, struct rect b)
{
	return a.x == b.x && a.y == b.y && a.w == b.w && a.h == b.h;
}

static inline struct rect rect_moved(struct rect r, int dx, int dy)
{
	return (struct rect){r.x + dx, r.y + dy, r.w, r.h};
}

static inline struct rect rect_intersect(struct rect a, struct rect b)
{
	int x = MAX(a.x, b.x), y = MAX(a.y, b.y);
	struct rect r = {x, y, MIN(a.x + a.w, b.x + b.w) - x, MIN(a.y + a.h, b.y + b.h) - y};

	return rect_empty(r) ? (struct rect){0} : r;
}

static inline struct rect rect_union(struct rect a, struct rect b)
{
	int x = MIN(a.x, b.x), y = MIN(a.y, b.y);

	if (rect_empty(a))
		return b;
	if (rect_empty(b))
		return a;
	return (struct rect){x, y, MAX(a.x + a.w, b.x + b.w) - x, MAX(a.y + a.h, b.y + b.h) - y};
}

static inline bool rect_contains(struct rect outer, struct rect inner)
{
	return rect_equal(rect_intersect(outer, inner), inner);
}
