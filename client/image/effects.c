#include "image/effects.h"

#include <errno.h>
#include <math.h>

#define BLUR_PASSES 3 /* of a plain mean, which together are nearly a Gaussian */
#define BLUR_LIGHT 0.3f
#define FADE_START 0.42f /* parts of the height */
#define FADE_END 0.64f
#define FADE_LIGHT 0.2f

/* Each of `count` values, `step` apart, becomes the mean of those within `reach`. */
static void blur_line(float *values, int count, size_t step, int reach, float *sums)
{
	sums[0] = 0;
	for (int i = 0; i < count; i++)
		sums[i + 1] = sums[i] + values[i * step];
	for (int i = 0; i < count; i++) {
		int from = MAX(i - reach, 0), to = MIN(i + reach + 1, count);

		values[i * step] = (sums[to] - sums[from]) / (float)(to - from);
	}
}

/* How far a row has turned from the picture into its dark, blurred copy. */
static float faded_part(int y, int height)
{
	float part = CLAMP(((float)y / (float)height - FADE_START) / (FADE_END - FADE_START), 0, 1);

	return part * part * (3 - 2 * part);
}

static int darken(uint8_t *rgba, int width, int height, bool fade)
{
	size_t count = (size_t)width * height;
	float *soft = calloc(count + MAX(width, height) + 1, sizeof(*soft));
	int reach = MAX(width, height) / 12;

	if (!soft)
		return -ENOMEM;
	for (uint8_t *channel = rgba; channel < rgba + 3; channel++) {
		for (size_t i = 0; i < count; i++)
			soft[i] = channel[4 * i];
		for (int pass = 0; pass < BLUR_PASSES; pass++) {
			for (int y = 0; y < height; y++)
				blur_line(soft + (size_t)y * width, width, 1, reach, soft + count);
			for (int x = 0; x < width; x++)
				blur_line(soft + x, height, width, reach, soft + count);
		}
		for (int y = 0; y < height; y++) {
			float part = fade ? faded_part(y, height) : 1;
			float light = part * (fade ? FADE_LIGHT : BLUR_LIGHT);

			for (size_t i = (size_t)y * width; i < (size_t)(y + 1) * width; i++)
				channel[4 * i] = (uint8_t)((float)channel[4 * i] * (1 - part) +
				                           soft[i] * light + 0.5f);
		}
	}
	free(soft);
	return 0;
}

static void round_corners(uint8_t *rgba, int width, int height)
{
	int radius = MIN(width, height) / 14;

	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++) {
			int across = radius - MIN(x, width - 1 - x);
			int down = radius - MIN(y, height - 1 - y);
			uint8_t *alpha = rgba + ((size_t)y * width + x) * 4 + 3;

			if (across > 0 && down > 0)
				*alpha = (uint8_t)(*alpha *
				                   CLAMP(radius + 1 - hypot(across, down), 0, 1));
		}
	}
}

int effect_apply(enum image_effect effect, uint8_t *rgba, int width, int height)
{
	if (effect == IMAGE_EFFECT_ROUND)
		round_corners(rgba, width, height);
	else if (effect != IMAGE_EFFECT_NONE)
		return darken(rgba, width, height, effect == IMAGE_EFFECT_FADE);
	return 0;
}
