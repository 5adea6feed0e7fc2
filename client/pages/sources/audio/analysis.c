/* Telling bass notes apart takes a long stretch of sound, and following a drum a short one. So
 * there are two transforms: one of 23 ms, and one of 186 ms at a sixteenth of the rate. */

#include "pages/sources/audio/analysis.h"

#include <kiss_fftr.h>
#include <math.h>

#define TREBLE_SIZE 1024
#define BASS_SIZE 512
#define BASS_STEP 16
#define BASS_TAPS 64    /* of the filter that keeps the treble out of the bass */
#define CROSSOVER_BIN 8 /* of the treble: 345 Hz */
#define BASE_RATE 44100 /* higher rates are averaged down to about this */

#define LOWEST_HZ 40
#define HIGHEST_HZ 16000
#define TILT_DB 1.5f /* an octave, from 1 kHz: about what music loses towards the treble */
#define RANGE_DB 40  /* from an empty bar to a full one */
/* A full bar is the loudest band of late, but never so low that noise would show. */
#define CEILING_MIN_DB (-45)
#define CEILING_FALL_DB 4 /* a second */
#define BAR_FALL 220      /* a second */

/* IEC 60268-17: 99% of a step after 300 ms, and an overshoot of 1.3%. */
#define NEEDLE_FREQUENCY 13.5f
#define NEEDLE_DAMPING 0.81f
#define NEEDLE_STEP 0.002f

struct transform {
	kiss_fftr_cfg plan;
	unsigned size, count; /* of `samples`, which is a ring; how many it has been given */
	float samples[TREBLE_SIZE], window[TREBLE_SIZE];
	kiss_fft_cpx bins[TREBLE_SIZE / 2 + 1];
};

struct band {
	const struct transform *transform;
	float from, to; /* in bins, of which bin N covers N up to N + 1 */
	float gain_db;
};

struct needle {
	float place, speed;
};

struct analysis {
	struct sound_format format;
	struct needle needles[2];
	struct transform treble, bass;
	float taps[BASS_TAPS];
	int averaged, summed; /* samples for one of the treble, and how many are in `sum` */
	float sum;
	float ceiling_db;
	int band_count;
	struct band bands[AUDIO_BANDS_MAX];
};

/* Its weights add up to 1. */
static void make_hann_window(float *window, unsigned size)
{
	for (unsigned i = 0; i < size; i++)
		window[i] = (float)(1 - cos(2 * M_PI * (i + 0.5) / size)) / (float)size;
}

static bool transform_init(struct transform *transform, unsigned size)
{
	transform->size = size;
	make_hann_window(transform->window, size);
	return (transform->plan = kiss_fftr_alloc((int)size, 0, NULL, NULL));
}

static void transform_run(struct transform *transform)
{
	float input[TREBLE_SIZE];
	size_t oldest = transform->count % transform->size, rest = transform->size - oldest;

	for (size_t i = 0; i < rest; i++)
		input[i] = transform->samples[oldest + i] * transform->window[i];
	for (size_t i = 0; i < oldest; i++)
		input[rest + i] = transform->samples[i] * transform->window[rest + i];
	kiss_fftr(transform->plan, input, transform->bins);
}

static void plan_band(struct analysis *analysis, int index)
{
	float ratio = powf((float)HIGHEST_HZ / LOWEST_HZ, 1 / (float)analysis->band_count);
	float low = LOWEST_HZ * powf(ratio, (float)index), high = low * ratio;
	float bin_hz = (float)analysis->format.rate / (float)(analysis->averaged * TREBLE_SIZE);
	const struct transform *transform = &analysis->treble;

	if (high <= CROSSOVER_BIN * bin_hz) {
		transform = &analysis->bass;
		bin_hz *= (float)TREBLE_SIZE / (BASS_SIZE * BASS_STEP);
	}
	analysis->bands[index] =
		(struct band){transform, low / bin_hz + 0.5f,
	                      fminf(high / bin_hz + 0.5f, (float)transform->size / 2),
	                      TILT_DB * log2f(sqrtf(low * high) / 1000)};
}

struct analysis *analysis_create(const struct sound_format *format, int bands)
{
	struct analysis *analysis = calloc(1, sizeof(*analysis));

	if (!analysis || !transform_init(&analysis->treble, TREBLE_SIZE) ||
	    !transform_init(&analysis->bass, BASS_SIZE)) {
		analysis_destroy(analysis);
		return NULL;
	}
	analysis->format = *format;
	analysis->averaged = MAX(format->rate / BASE_RATE, 1);
	analysis->ceiling_db = CEILING_MIN_DB;
	analysis->band_count = bands;
	make_hann_window(analysis->taps, BASS_TAPS);
	for (int i = 0; i < bands; i++)
		plan_band(analysis, i);
	return analysis;
}

void analysis_destroy(struct analysis *analysis)
{
	if (!analysis)
		return;
	kiss_fftr_free(analysis->treble.plan);
	kiss_fftr_free(analysis->bass.plan);
	free(analysis);
}

/* From -1 to 1. */
static inline float decode(const uint8_t *at, int bits)
{
	uint32_t word = at[0] | at[1] << 8;

	if (bits > 16)
		word |= at[2] << 16 | (bits > 24 ? (uint32_t)at[3] << 24 : 0);
	return (float)(int32_t)(word << (32 - bits)) * 0x1p-31f;
}

/* In runs that the ring's end cannot split, so that the compiler can use vectors. */
static void add_to_bass(struct analysis *analysis)
{
	const struct transform *treble = &analysis->treble;
	float sums[BASS_STEP] = {0}, sum = 0;

	for (size_t tap = 0; tap < BASS_TAPS; tap += BASS_STEP) {
		const float *run =
			&treble->samples[(treble->count - BASS_TAPS + tap) % TREBLE_SIZE];

		for (size_t i = 0; i < BASS_STEP; i++)
			sums[i] += analysis->taps[tap + i] * run[i];
	}
	for (size_t i = 0; i < BASS_STEP; i++)
		sum += sums[i];
	analysis->bass.samples[analysis->bass.count++ % BASS_SIZE] = sum;
}

/* Adds up each channel's squares, and gives each sample of the treble as the sum of both channels
 * over `averaged` frames. Compiled once more for the format of a CD, which most sound has. */
static inline __attribute__((always_inline)) void take_samples(struct analysis *analysis,
                                                               const uint8_t *bytes, size_t frames,
                                                               bool is_cd, bool with_spectrum,
                                                               float squares[2])
{
	static const uint8_t silent[4];
	size_t size = is_cd ? 4 : sound_frame_size(&analysis->format);
	size_t to_right = is_cd ? 2 : size - analysis->format.bytes;
	int bits = is_cd ? 16 : analysis->format.bits, averaged = is_cd ? 1 : analysis->averaged;
	int summed = is_cd ? 0 : analysis->summed;
	float sum = is_cd ? 0 : analysis->sum, lefts = 0, rights = 0;
	struct transform *treble = &analysis->treble;

	if (!is_cd && !bytes) {
		bytes = silent;
		size = to_right = 0;
	}
	for (; frames--; bytes += size) {
		float left = decode(bytes, bits), right = decode(bytes + to_right, bits);

		lefts += left * left;
		rights += right * right;
		if (!with_spectrum)
			continue;
		sum += left + right;
		if (++summed < averaged)
			continue;
		treble->samples[treble->count++ % TREBLE_SIZE] = sum;
		sum = 0;
		summed = 0;
		if (treble->count % BASS_STEP == 0)
			add_to_bass(analysis);
	}
	analysis->sum = sum;
	analysis->summed = summed;
	squares[0] = lefts;
	squares[1] = rights;
}

/* `force` is where the needle would come to rest. Returns the reading. */
static float move_needle(struct needle *needle, float force, float seconds)
{
	int steps = (int)ceilf(seconds / NEEDLE_STEP);
	float step = seconds / (float)steps;

	while (steps--) {
		needle->speed += step * NEEDLE_FREQUENCY *
		                 (NEEDLE_FREQUENCY * (force - needle->place) -
		                  2 * NEEDLE_DAMPING * needle->speed);
		needle->place += step * needle->speed;
	}
	if (needle->place > 0)
		return fmaxf(20 * log10f(needle->place), SILENCE_DB);
	*needle = (struct needle){0};
	return SILENCE_DB;
}

static float band_power(const struct band *band)
{
	float power = 0;

	for (int i = (int)band->from; (float)i < band->to; i++) {
		kiss_fft_cpx bin = band->transform->bins[i];
		float share = MIN(band->to, (float)i + 1) - MAX(band->from, (float)i);

		power += MAX(share, 0) * (bin.r * bin.r + bin.i * bin.i);
	}
	return power;
}

static void move_bars(struct analysis *analysis, float seconds, float *bars)
{
	/* A full-scale sine leaves 3/8 in its bins, and the samples are sums of both channels. */
	float scale = 8 / (3 * powf(2 * (float)analysis->averaged, 2)), db[AUDIO_BANDS_MAX];
	float ceiling = fmaxf(analysis->ceiling_db - CEILING_FALL_DB * seconds, CEILING_MIN_DB);

	transform_run(&analysis->treble);
	transform_run(&analysis->bass);
	for (int i = 0; i < analysis->band_count; i++) {
		const struct band *band = &analysis->bands[i];

		db[i] = 10 * log10f(scale * band_power(band) + 1e-20f) + band->gain_db;
		ceiling = fmaxf(ceiling, db[i]);
	}
	for (int i = 0; i < analysis->band_count; i++)
		bars[i] = fmaxf(100 + 100 * (db[i] - ceiling) / RANGE_DB,
		                fmaxf(bars[i] - BAR_FALL * seconds, 0));
	analysis->ceiling_db = ceiling;
}

void analysis_step(struct analysis *analysis, const uint8_t *bytes, size_t frames,
                   bool with_spectrum, struct readings *readings)
{
	const struct sound_format *format = &analysis->format;
	float seconds = (float)frames / (float)format->rate, squares[2];
	bool at_rest = true;

	if (bytes && format->bits == 16 && format->channels == 2 && analysis->averaged == 1)
		take_samples(analysis, bytes, frames, true, with_spectrum, squares);
	else
		take_samples(analysis, bytes, frames, false, with_spectrum, squares);
	for (int i = 0; i < 2; i++)
		readings->levels[i] = move_needle(&analysis->needles[i],
		                                  sqrtf(2 * squares[i] / (float)frames), seconds);
	for (int i = 0; i < analysis->band_count; i++)
		at_rest = at_rest && readings->bars[i] == 0;
	if (at_rest && squares[0] + squares[1] == 0)
		analysis->ceiling_db = CEILING_MIN_DB;
	else if (with_spectrum)
		move_bars(analysis, seconds, readings->bars);
}
