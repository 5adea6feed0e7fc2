/* The machine's built-in names: runs the readers that are wanted, each when it is due. */

#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/socket.h>

#include "common/clock.h"
#include "common/log.h"
#include "pages/sources/loop.h"
#include "pages/sources/source.h"
#include "pages/sources/system/readers.h"
#include "pages/sources/system/route.h"

struct reader_task {
	const struct reader *reader;
	struct reading reading;
};

struct reader_state {
	struct system *system;
	const struct reader *reader;
	struct reading reading;
	struct background_job *job;
	uint64_t asked_at; /* when the job started */
	time_t turn;       /* the period of the wall clock in which it was last due */
	bool wanted, answered, read_again;
};

struct system {
	struct source source;
	struct reader_state *states, *end, *route;
	sd_event_source *second_reading, *route_changes;
};

static void start_reading(struct reader_state *state);

static struct value name_at(size_t index)
{
	for (const struct reader *reader = readers; reader->read; reader++)
		for (int i = 0; reader->values[i].name; i++)
			if (index-- == 0)
				return (struct value){VALUE_NUMBER, reader->values[i].unit,
				                      reader->values[i].name};
	return (struct value){VALUE_MISSING};
}

static void update_answered(struct system *system)
{
	system->source.answered = true;
	for (const struct reader_state *state = system->states; state < system->end; state++)
		system->source.answered &= state->answered || !state->wanted;
}

static void store(struct reader_state *state, const struct reading *reading)
{
	bool changed = !state->answered || strcmp(reading->text, state->reading.text) != 0;

	for (int i = 0; i < READER_VALUES_MAX; i++) {
		double old = state->reading.numbers[i], new = reading->numbers[i];

		changed |= old != new && !(isnan(old) && isnan(new));
	}
	state->reading = *reading;
	if (reading->needs_second_reading)
		timer_start(state->system->second_reading, READER_RATE_USEC);
	else
		state->answered = true;
	update_answered(state->system);
	if (changed)
		source_changed(&state->system->source);
}

static void store_missing(struct reader_state *state)
{
	struct reading reading = state->reading;

	reading_clear(&reading);
	store(state, &reading);
}

/* Starts the readers that waited for the default route, and starts them again when it moves to
 * another interface. */
static void follow_route(struct system *system)
{
	const char *interface = system->route->reading.interface;

	for (struct reader_state *state = system->states; state < system->end; state++) {
		if (!state->reader->needs_route)
			continue;
		if (strcmp(interface, state->reading.interface) != 0) {
			memcpy(state->reading.interface, interface, IF_NAMESIZE);
			state->reading.counted_at = 0;
			state->answered = false;
		}
		if (state->wanted && !state->answered)
			start_reading(state);
	}
	update_answered(system);
}

static void run_task(void *data)
{
	struct reader_task *task = data;

	task->reader->read(&task->reading);
}

static void on_task_done(void *owner, void *data)
{
	const struct reading *reading = &((struct reader_task *)data)->reading;
	struct reader_state *state = owner;

	state->job = NULL;
	if (!state->reader->needs_route ||
	    strcmp(reading->interface, state->reading.interface) == 0)
		store(state, reading);
	if (state == state->system->route)
		follow_route(state->system);
	if (state->read_again && state->wanted)
		start_reading(state);
}

static void start_reading(struct reader_state *state)
{
	static const struct job_type job_type = {sizeof(struct reader_task), run_task,
	                                         on_task_done};
	struct reader_task task = {state->reader, state->reading};

	if (state->reader->needs_route && !state->system->route->answered)
		return;
	task.reading.now = clock_now();
	if (!state->reader->may_wait) {
		run_task(&task);
		store(state, &task.reading);
		return;
	}
	state->read_again = state->job != NULL;
	if (state->job)
		return;
	state->asked_at = task.reading.now;
	if (job_start(state->system->source.context->event, &job_type, state, &task, &state->job) <
	    0)
		store_missing(state);
}

static int on_second_reading(sd_event_source *timer, uint64_t now, void *data)
{
	struct system *system = data;

	for (struct reader_state *state = system->states; state < system->end; state++)
		if (state->wanted && state->reading.needs_second_reading)
			start_reading(state);
	return 0;
}

static int on_route_change(sd_event_source *input, int fd, uint32_t events, void *data)
{
	char byte;

	for (int i = 0; i < 1000 && recv(fd, &byte, 1, 0) >= 0; i++)
		continue;
	start_reading(((struct system *)data)->route);
	return 0;
}

static void watch_route(struct system *system, bool wanted)
{
	int r = wanted ? route_watch() : 0;

	system->route_changes = sd_event_source_disable_unref(system->route_changes);
	if (wanted && r >= 0)
		r = input_add(system->source.context->event, &system->route_changes, r,
		              on_route_change, system);
	if (r < 0)
		log_warning("host.ip: cannot follow changes of address: %s", strerror(-r));
}

static bool is_wanted(const struct source *source, const struct reader *reader)
{
	for (int i = 0; reader->values[i].name; i++)
		if (source_is_wanted(source, reader->values[i].name))
			return true;
	for (const struct reader *user = readers; !reader->period && user->read; user++)
		if (user->needs_route && is_wanted(source, user))
			return true;
	return false;
}

static void want(struct source *source)
{
	struct system *system = (struct system *)source;

	source->wanted = false;
	for (struct reader_state *state = system->states; state < system->end; state++) {
		bool wanted = is_wanted(source, state->reader);

		source->wanted |= wanted;
		if (wanted == state->wanted)
			continue;
		state->wanted = wanted;
		state->answered = false;
		if (state == system->route)
			watch_route(system, wanted);
		else
			state->turn = source_now() / state->reader->period;
		if (wanted)
			start_reading(state);
	}
	update_answered(system);
}

static time_t tick(struct source *source, time_t now)
{
	struct system *system = (struct system *)source;
	time_t next = TICK_NEVER;

	for (struct reader_state *state = system->states; state < system->end; state++) {
		int period = state->reader->period;

		if (!state->wanted || !period)
			continue;
		next = tick_earlier(next, now - now % period + period);
		if (state->turn == now / period)
			continue;
		state->turn = now / period;
		/* A reading that is not back after half its period has hung. */
		if (!state->job)
			start_reading(state);
		else if (clock_now() - state->asked_at > period * USEC_PER_SEC / 2)
			store_missing(state);
	}
	return next;
}

static struct value get(const struct source *source, const char *name)
{
	const struct system *system = (const struct system *)source;

	for (const struct reader_state *state = system->states; state < system->end; state++)
		for (int i = 0; state->reader->values[i].name; i++)
			if (strcmp(name, state->reader->values[i].name) == 0)
				return state->reading.text[0]
				               ? value_from_clean_text(state->reading.text)
				               : value_from_number(state->reading.numbers[i],
				                                   state->reader->values[i].unit);
	return (struct value){VALUE_MISSING};
}

static int create(struct source *source)
{
	struct system *system = (struct system *)source;

	system->states = system->end = calloc(reader_count, sizeof(*system->states));
	if (!system->states)
		return -ENOMEM;
	for (const struct reader *reader = readers; reader->read; reader++, system->end++) {
		*system->end = (struct reader_state){system, reader};
		reading_init(&system->end->reading, source->context->root);
		if (!reader->period)
			system->route = system->end;
	}
	return timer_add(source->context->event, &system->second_reading, on_second_reading,
	                 system);
}

static void destroy(struct source *source)
{
	struct system *system = (struct system *)source;

	for (struct reader_state *state = system->states; state != system->end; state++) {
		job_abandon(state->job);
		reading_finish(&state->reading);
	}
	free(system->states);
	sd_event_source_disable_unref(system->second_reading);
	sd_event_source_disable_unref(system->route_changes);
}

const struct source_type system_source = {
	"system", sizeof(struct system), create,       destroy,
	get,      .name_at = name_at,    .want = want, .tick = tick,
};
