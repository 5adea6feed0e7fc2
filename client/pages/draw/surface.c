#include "pages/draw/surface.h"

#include <string.h>

#include "common/hash.h"

#define WAYS 4 /* places in which one measurement may be kept */

struct measurement surface_measure(struct surface *surface, const struct oled_text_style *style,
                                   const char *text, int height)
{
	int numbers[] = {style->size, (int)style->flags, (int)style->align, height};
	uint64_t key = hash_text(hash_text(hash_bytes(0, numbers, sizeof(numbers)), style->font),
	                         style->lang);
	struct oled_text_metrics metrics = {0};
	struct measurement *ways, made;

	for (const char *c = text; *c; c++)
		key = hash_bytes(key, *c >= '0' && *c <= '9' ? "0" : c, 1);
	ways = &surface->measured[(size_t)(key >> 32) % (MEASUREMENTS / WAYS) * WAYS];
	for (int i = 0; i < WAYS; i++)
		if (ways[i].key == key)
			return ways[i];

	if (oled_measure_text(surface->oled, surface->panel, 0, height, text, style, &metrics) < 0)
		made = (struct measurement){key, 0, style->size, style->size, .refused = true};
	else
		made = (struct measurement){key, metrics.width, metrics.height, metrics.size};
	memmove(ways + 1, ways, (WAYS - 1) * sizeof(*ways));
	ways[0] = made;
	made.fresh = true;
	return made;
}
