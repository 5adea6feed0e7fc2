/* The built-in names that take a scan: runs those that are wanted, each when it is due. */

#include <string.h>

#include "common/clock.h"
#include "pages/expression/path.h"
#include "pages/sources/loop.h"
#include "pages/sources/source.h"
#include "pages/sources/system/scan.h"

#define SECOND_SCAN_USEC (300 * USEC_PER_MSEC) /* after the first, for a rate */
#define HUNG_USEC (30 * USEC_PER_SEC)

static const struct scanner {
	struct value sample;
	void (*read)(struct scan *scan);
	int period; /* seconds */
	bool has_rates;
} scanners[] = {
	{{VALUE_LIST, .key = "disks"}, scan_disks, 5},
	{{VALUE_LIST, .key = "interfaces"}, scan_interfaces, 1, true},
	{{VALUE_LIST, .key = "sensors"}, scan_sensors, 5},
	{{VALUE_LIST, .key = "units.failed"}, scan_units, 10},
	{{VALUE_NUMBER, UNIT_HERTZ, "cpu.frequency"}, scan_frequency, 2},
	{{VALUE_NUMBER, .key = "fan.rpm"}, scan_fan, 2},
	{{VALUE_TEXT, .key = "wifi.name"}, scan_wifi_name, 5},
	{{VALUE_NUMBER, UNIT_PERCENT, "battery.percent"}, scan_battery_percent, 10},
	{{VALUE_BOOLEAN, .key = "battery.charging"}, scan_battery_charging, 5},
	{{VALUE_LIST, .key = "processes"}, scan_processes, 2, true},
};

struct scan_task {
	struct scan scan;
	const struct scanner *scanner;
};

struct scanner_state {
	struct scanned *scanned;
	struct scan last;
	struct background_job *job;
	sd_event_source *second_scan;
	uint64_t started_at;
	time_t turn; /* the period of the wall clock in which it was last due */
	bool wanted, answered;
};

struct scanned {
	struct source source;
	struct scanner_state states[ARRAY_SIZE(scanners)];
};

static struct value name_at(size_t index)
{
	return index < ARRAY_SIZE(scanners) ? scanners[index].sample
	                                    : (struct value){VALUE_MISSING};
}

static void update_answered(struct scanned *scanned)
{
	scanned->source.answered = true;
	for (size_t i = 0; i < ARRAY_SIZE(scanners); i++)
		scanned->source.answered &=
			scanned->states[i].answered || !scanned->states[i].wanted;
}

/* Takes over `scan`. */
static void store(struct scanner_state *state, struct scan *scan)
{
	bool changed = !state->answered ||
	               value_hash(0, &scan->value) != value_hash(0, &state->last.value);

	scan_finish(&state->last);
	state->last = *scan;
	*scan = (struct scan){0};
	state->answered = true;
	update_answered(state->scanned);
	if (changed)
		source_changed(&state->scanned->source);
}

static void run_task(void *data)
{
	struct scan_task *task = data;

	scan_run(&task->scan, task->scanner->read, clock_now());
}

static void finish_task(void *data)
{
	scan_finish(&((struct scan_task *)data)->scan);
}

static void on_task_done(void *owner, void *data)
{
	struct scanner_state *state = owner;
	struct scan_task *task = data;

	state->job = NULL;
	if (!state->wanted)
		return;
	if (!task->scanner->has_rates || task->scan.before.taken_at) {
		store(state, &task->scan);
		return;
	}
	state->last.counters = task->scan.counters;
	task->scan.counters.items = NULL;
	timer_start(state->second_scan, SECOND_SCAN_USEC);
}

static void start_scan(struct scanner_state *state)
{
	static const struct job_type job_type = {sizeof(struct scan_task), run_task, on_task_done,
	                                         finish_task};
	const struct source_context *context = state->scanned->source.context;
	struct scan_task task = {{context->root, .before = state->last.counters},
	                         &scanners[state - state->scanned->states]};

	if (state->job)
		return;
	state->last.counters = (struct counters){0};
	state->started_at = clock_now();
	if (job_start(context->event, &job_type, state, &task, &state->job) < 0)
		store(state, &(struct scan){0});
}

static int on_second_scan(sd_event_source *timer, uint64_t now, void *data)
{
	start_scan(data);
	return 0;
}

static void want(struct source *source)
{
	struct scanned *scanned = (struct scanned *)source;

	source->wanted = false;
	for (size_t i = 0; i < ARRAY_SIZE(scanners); i++) {
		const struct wanted_name *name = source->context->wanted;
		struct scanner_state *state = &scanned->states[i];

		while (name && !path_after(name->name, scanners[i].sample.key))
			name = name->next;
		source->wanted |= name != NULL;
		if (state->wanted == (name != NULL))
			continue;
		state->wanted = name != NULL;
		state->answered = false;
		state->turn = source_now() / scanners[i].period;
		/* Its last value stays for a page that returns, but a rate starts anew. */
		if (scanners[i].has_rates)
			scan_finish(&state->last);
		state->second_scan = sd_event_source_disable_unref(state->second_scan);
		if (name && timer_add(source->context->event, &state->second_scan, on_second_scan,
		                      state) >= 0)
			start_scan(state);
	}
	update_answered(scanned);
}

static time_t tick(struct source *source, time_t now)
{
	time_t next = TICK_NEVER;

	for (size_t i = 0; i < ARRAY_SIZE(scanners); i++) {
		struct scanner_state *state = &((struct scanned *)source)->states[i];
		uint64_t waited = clock_now() - state->started_at;
		int period = scanners[i].period;

		if (!state->wanted)
			continue;
		next = tick_earlier(next, now - now % period + period);
		if (state->turn == now / period)
			continue;
		state->turn = now / period;
		if (state->job && waited > HUNG_USEC)
			store(state, &(struct scan){0});
		else if (state->answered && waited >= SECOND_SCAN_USEC)
			start_scan(state);
	}
	return next;
}

static struct value get(const struct source *source, const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(scanners); i++) {
		const char *path = path_after(name, scanners[i].sample.key);

		if (path)
			return value_at(((const struct scanned *)source)->states[i].last.value,
			                path);
	}
	return (struct value){VALUE_MISSING};
}

static int create(struct source *source)
{
	for (size_t i = 0; i < ARRAY_SIZE(scanners); i++)
		((struct scanned *)source)->states[i].scanned = (struct scanned *)source;
	return 0;
}

static void destroy(struct source *source)
{
	for (size_t i = 0; i < ARRAY_SIZE(scanners); i++) {
		struct scanner_state *state = &((struct scanned *)source)->states[i];

		job_abandon(state->job);
		sd_event_source_disable_unref(state->second_scan);
		scan_finish(&state->last);
	}
}

const struct source_type scanned_source = {
	"scanned", sizeof(struct scanned), create,       destroy,
	get,       .name_at = name_at,     .want = want, .tick = tick,
};
