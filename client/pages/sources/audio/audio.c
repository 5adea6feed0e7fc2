/* The built-in names audio.*. While there is sound, it is read once a frame. A FIFO is emptied even
 * while no page shows it, or its writer would have to wait; a command runs only while one does. */

#include "pages/sources/audio/audio.h"

#include <math.h>
#include <string.h>

#include "common/clock.h"
#include "pages/expression/path.h"
#include "pages/sources/audio/analysis.h"
#include "pages/sources/audio/input.h"
#include "pages/sources/loop.h"

/* For over 30 pictures a second. A needle that turns stands still in some frames. */
#define SPECTRUM_FRAME_TIME (33 * USEC_PER_MSEC)
#define LEVELS_FRAME_TIME (31 * USEC_PER_MSEC)
#define DRAIN_TIME (200 * USEC_PER_MSEC)
#define IDLE_TIME (500 * USEC_PER_MSEC)
#define GAP_TIME (150 * USEC_PER_MSEC)    /* with no samples, after which there is silence */
#define SETTLE_TIME (450 * USEC_PER_MSEC) /* of a needle */
#define CATCH_UP_FRAMES 32

enum {
	LEFT,
	RIGHT,
	SPECTRUM
};

static const struct value names[] = {
	[LEFT] = {VALUE_NUMBER, .key = "audio.left"},
	[RIGHT] = {VALUE_NUMBER, .key = "audio.right"},
	[SPECTRUM] = {VALUE_LIST, .key = "audio.spectrum"},
	{0},
};

static const struct readings silence = {{SILENCE_DB, SILENCE_DB}};

struct audio {
	struct source source;
	struct audio_config config;
	struct sound_input input;
	struct analysis *analysis; /* only while wanted */
	bool wants_spectrum, drains, has_input;
	struct readings readings;
	struct value bars[AUDIO_BANDS_MAX];
	sd_event_source *timer;
	uint64_t due, stepped_at, heard_at, wanted_at;
};

static struct value rounded(float reading)
{
	return value_from_number(round(10 * (double)reading) / 10, UNIT_NONE);
}

static void set_readings(struct audio *audio, const struct readings *readings)
{
	audio->readings = *readings;
	for (int i = 0; i < audio->config.bands; i++)
		audio->bars[i] = rounded(readings->bars[i]);
	source_changed(&audio->source);
}

static bool readings_equal(const struct readings *a, const struct readings *b)
{
	/* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): at worst, one more update */
	return memcmp(a, b, sizeof(*a)) == 0;
}

/* Sound that comes in bursts is used at its own pace, and a little faster while some is left. */
static void analyse(struct audio *audio, uint64_t elapsed, bool quiet)
{
	size_t ready = sound_input_frames(&audio->input);
	size_t frames = MAX(elapsed, USEC_PER_MSEC) * audio->config.format.rate / USEC_PER_SEC;
	struct readings readings = audio->readings;

	if (!ready && !quiet)
		return;
	if (ready)
		frames = MIN(ready, frames + ready / CATCH_UP_FRAMES);
	analysis_step(audio->analysis, ready ? audio->input.bytes : NULL, frames,
	              audio->wants_spectrum, &readings);
	sound_input_drop(&audio->input, ready ? frames : 0);
	if (!readings_equal(&readings, &audio->readings))
		set_readings(audio, &readings);
}

static void step(void *data)
{
	struct audio *audio = data;
	uint64_t now = clock_now(), period;
	uint64_t frame_time = audio->wants_spectrum ? SPECTRUM_FRAME_TIME : LEVELS_FRAME_TIME;
	bool quiet, idle;

	if (sound_input_read(&audio->input))
		audio->heard_at = now;
	quiet = now - audio->heard_at > GAP_TIME;
	if (audio->analysis)
		analyse(audio, MIN(now - audio->stepped_at, 2 * frame_time), quiet);
	else
		sound_input_drop(&audio->input, sound_input_frames(&audio->input));
	audio->stepped_at = now;
	if (!audio->source.answered && now - audio->wanted_at >= SETTLE_TIME) {
		audio->source.answered = true;
		source_changed(&audio->source);
	}
	idle = quiet && readings_equal(&audio->readings, &silence);
	if (quiet)
		sound_input_renew(&audio->input);
	if (audio->has_input != (audio->input.pipe != NULL)) {
		audio->has_input = !audio->has_input;
		source_changed(&audio->source);
	}
	sound_input_await(&audio->input, idle);
	period = idle ? IDLE_TIME : audio->analysis ? frame_time : DRAIN_TIME;
	/* An even pace, unless this step came early or very late. */
	audio->due = (now - audio->due < period ? audio->due : now) + period;
	timer_start(audio->timer, audio->due - now);
}

static int on_timer(sd_event_source *timer, uint64_t now, void *data)
{
	struct source_context *context = ((struct source *)data)->context;

	step(data);
	context->tell_now(context->data);
	return 0;
}

/* After a change of the section, or of what is wanted. */
static void restart(struct audio *audio)
{
	bool listens = audio->source.wanted && audio->config.bands;

	analysis_destroy(audio->analysis);
	audio->analysis =
		listens ? analysis_create(&audio->config.format, audio->config.bands) : NULL;
	audio->source.answered = !listens;
	audio->wanted_at = clock_now();
	set_readings(audio, &silence);
	if (listens || (audio->drains && audio->config.input)) {
		sound_input_read(&audio->input);
		sound_input_drop(&audio->input, sound_input_frames(&audio->input));
		timer_start(audio->timer, 0);
	} else {
		sound_input_close(&audio->input);
		timer_stop(audio->timer);
	}
}

static void want(struct source *source)
{
	struct audio *audio = (struct audio *)source;
	bool was_wanted = source->wanted;

	source->wanted = audio->wants_spectrum = false;
	for (const struct wanted_name *at = source->context->wanted; at; at = at->next) {
		source->wanted |= path_after(at->name, "audio") != NULL;
		audio->wants_spectrum |= path_after(at->name, names[SPECTRUM].key) != NULL;
	}
	if (source->wanted != was_wanted) {
		restart(audio);
	} else if (!audio->wants_spectrum) {
		memset(audio->readings.bars, 0, sizeof(audio->readings.bars));
		for (int i = 0; i < audio->config.bands; i++)
			audio->bars[i] = rounded(0);
	}
}

static struct value get(const struct source *source, const char *name)
{
	const struct audio *audio = (const struct audio *)source;
	const char *path;

	if (!audio->analysis || !audio->has_input)
		return (struct value){VALUE_MISSING};
	for (int i = LEFT; i <= RIGHT; i++)
		if (strcmp(name, names[i].key) == 0)
			return rounded(audio->readings.levels[i]);
	path = path_after(name, names[SPECTRUM].key);
	return path ? value_at((struct value){VALUE_LIST, .items = audio->bars,
	                                      .size = audio->config.bands},
	                       path)
	            : (struct value){VALUE_MISSING};
}

static struct value name_at(size_t index)
{
	return names[index];
}

static int create(struct source *source)
{
	struct audio *audio = (struct audio *)source;

	audio->input = (struct sound_input){source->context->event, &audio->config, step, audio};
	return timer_add(source->context->event, &audio->timer, on_timer, audio);
}

static void destroy(struct source *source)
{
	struct audio *audio = (struct audio *)source;

	sound_input_close(&audio->input);
	analysis_destroy(audio->analysis);
	sd_event_source_disable_unref(audio->timer);
	audio_config_finish(&audio->config);
}

int audio_configure(struct source *source, const struct audio_config *config, bool drains)
{
	struct audio *audio = (struct audio *)source;
	int r;

	audio->drains = drains;
	if (audio_config_equal(&audio->config, config))
		return 0;
	sound_input_close(&audio->input);
	audio->input.retry_at = audio->input.retry_delay = 0;
	audio_config_finish(&audio->config);
	r = audio_config_copy(&audio->config, config);
	if (r < 0)
		audio_config_finish(&audio->config);
	restart(audio);
	return r;
}

const struct source_type audio_source = {
	"audio", sizeof(struct audio), create, destroy, get, .name_at = name_at, .want = want,
};
