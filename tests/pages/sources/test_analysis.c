#include <math.h>

#include "common/macros.h"
#include "pages/sources/audio/analysis.h"
#include "tests/unit.h"

#define RATE 44100
#define STEP 441 /* frames in 10 ms, and ten periods of the tone */
#define BANDS 32
#define TONE_BAND 17

static struct analysis *analysis;
static struct readings readings;

static int start(void **state)
{
	analysis = analysis_create(&(struct sound_format){RATE, 2, 16, 2}, BANDS);
	readings = (struct readings){0};
	return !analysis;
}

static int stop(void **state)
{
	analysis_destroy(analysis);
	return 0;
}

/* 1 kHz, with `peak` as a share of full scale. */
static void play(double peak, int milliseconds)
{
	int16_t frames[STEP][2];

	for (int i = 0; i < STEP; i++)
		frames[i][0] = frames[i][1] = (int16_t)(peak * 32767 * sin(2 * M_PI * i / 44.1));
	for (int i = 0; i < milliseconds / 10; i++)
		analysis_step(analysis, (const uint8_t *)frames, STEP, true, &readings);
}

/* In thousandths of the reading of a tone at half of full scale. */
static int needle(void)
{
	return (int)lround(2000 * pow(10, readings.levels[0] / 20.0));
}

static void the_needle_moves_as_a_vu_meters_does(void **state)
{
	int highest = 0;

	play(0.5, 250);
	assert_in_range(needle(), 900, 980);
	play(0.5, 50);
	assert_in_range(needle(), 985, 995);
	for (int i = 0; i < 50; i++) {
		play(0.5, 10);
		highest = MAX(highest, needle());
	}
	assert_in_range(highest, 1010, 1015);
	play(0, 300);
	assert_in_range(needle(), 0, 15);
}

static void a_bar_rises_at_once_and_falls_smoothly(void **state)
{
	int steps = 0;

	play(0.5, 30);
	assert_in_range(lroundf(readings.bars[TONE_BAND]), 99, 100);
	for (; readings.bars[TONE_BAND] > 0 && steps < 100; steps++) {
		float before = readings.bars[TONE_BAND];

		play(0, 10);
		assert_true(before - readings.bars[TONE_BAND] < 2.5f);
	}
	assert_in_range(steps, 40, 50);
}

static void quiet_music_fills_the_screen_soon_after_loud(void **state)
{
	play(1, 100);
	play(0.05, 1000);
	assert_in_range(lroundf(readings.bars[TONE_BAND]), 35, 55);
	play(0.05, 6000);
	assert_in_range(lroundf(readings.bars[TONE_BAND]), 99, 100);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup_teardown(the_needle_moves_as_a_vu_meters_does, start, stop),
		cmocka_unit_test_setup_teardown(a_bar_rises_at_once_and_falls_smoothly, start,
	                                        stop),
		cmocka_unit_test_setup_teardown(quiet_music_fills_the_screen_soon_after_loud, start,
	                                        stop),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
