/* The order of service, on a clock that only the tasks move. */

#include "tests/unit.h"

#include <string.h>

#include "server/loop/scheduler.h"

#define ALICE 1000
#define BOB 1001
#define MILLISECOND UINT64_C(1000)
#define ENDLESS (-1)

struct job {
	struct task task;
	char letter;
	uint64_t cost; /* of one request */
	int requests;
};

static sd_event *event;
static struct scheduler scheduler;
static struct job jobs[128];
static size_t job_count;
static uint64_t now;
static char order[256];

static uint64_t read_clock(void)
{
	return now;
}

static bool run(struct task *task, uint64_t deadline)
{
	struct job *job = CONTAINER_OF(task, struct job, task);

	order[strlen(order)] = job->letter;
	do {
		now += job->cost;
		job->requests -= job->requests > 0;
	} while (job->requests != 0 && now < deadline);
	return true;
}

static void after(struct task *task, bool alive)
{
	if (CONTAINER_OF(task, struct job, task)->requests != 0)
		scheduler_enqueue(&scheduler, task);
}

static struct job *arrive(uid_t uid, char letter, uint64_t cost, int requests)
{
	struct job *job = &jobs[job_count++];

	*job = (struct job){{.run = run, .after = after}, letter, cost, requests};
	list_init(&job->task.link);
	assert_int_equal(scheduler_join(&scheduler, &job->task, uid), 0);
	scheduler_enqueue(&scheduler, &job->task);
	return job;
}

/* The letters of those that get the next turns. */
static const char *take_turns(int count)
{
	memset(order, 0, sizeof(order));
	for (int i = 0; i < count; i++)
		assert_int_equal(sd_event_run(event, 0), 1);
	return order;
}

static int set_up(void **state)
{
	job_count = 0;
	if (sd_event_new(&event) < 0 || scheduler_init(&scheduler, event) < 0)
		return -1;
	scheduler.now = read_clock;
	return 0;
}

static int tear_down(void **state)
{
	for (size_t i = 0; i < job_count; i++)
		scheduler_leave(&jobs[i].task);
	scheduler_finish(&scheduler);
	sd_event_unref(event);
	return 0;
}

static void busy_tasks_take_turns_of_a_millisecond(void **state)
{
	uint64_t begin = now;

	for (int i = 0; i < 3; i++)
		arrive(ALICE, "abc"[i], 10, ENDLESS);
	assert_string_equal(take_turns(6), "abcabc");
	assert_int_equal(now - begin, 6 * MILLISECOND);
}

static void a_light_task_goes_before_all_the_busy_ones(void **state)
{
	for (int i = 0; i < 5; i++)
		arrive(ALICE, 'a', 10, ENDLESS);
	take_turns(20);
	arrive(ALICE, 'L', 10, 1);
	assert_string_equal(take_turns(3), "Laa");
}

static void a_costly_request_is_paid_for_in_turns(void **state)
{
	arrive(ALICE, 'C', 5 * MILLISECOND, ENDLESS);
	arrive(ALICE, 'a', 10, ENDLESS);
	assert_string_equal(take_turns(12), "CaaaaaCaaaaa");
}

static void fresh_connections_do_not_hold_up_another_user(void **state)
{
	for (int i = 0; i < 100; i++)
		arrive(ALICE, 'a', 10 * MILLISECOND, 1);
	arrive(BOB, 'B', 10, 1);
	assert_string_equal(take_turns(3), "aBa");
}

static void users_get_equal_time_however_many_connections_they_have(void **state)
{
	for (int i = 0; i < 3; i++)
		arrive(ALICE, "abc"[i], 10, ENDLESS);
	arrive(BOB, 'B', 10, ENDLESS);
	assert_string_equal(take_turns(8), "aBbBcBaB");
}

static void connecting_again_does_not_clear_a_users_account(void **state)
{
	struct job *first = arrive(ALICE, 'a', 4 * MILLISECOND, 1);

	assert_string_equal(take_turns(1), "a");
	scheduler_leave(&first->task);
	arrive(BOB, 'B', 10, ENDLESS);
	arrive(ALICE, 'a', 10, 1);
	assert_string_equal(take_turns(5), "BBBBa");
}

static void an_idle_user_saves_up_no_time(void **state)
{
	arrive(ALICE, 'a', 10, ENDLESS);
	take_turns(100);
	arrive(BOB, 'B', 10, ENDLESS);
	assert_string_equal(take_turns(6), "BBaBaB");
}

static void a_task_runs_at_once_only_if_nobody_waits(void **state)
{
	struct job *light = arrive(ALICE, 'L', 10, 1);

	take_turns(1);
	assert_int_equal(sd_event_run(event, 0), 0);
	light->requests = 1;
	assert_true(scheduler_try_run(&scheduler, &light->task));
	arrive(BOB, 'B', 10, 1);
	assert_false(scheduler_try_run(&scheduler, &light->task));
}

#define SCHEDULED(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCHEDULED(busy_tasks_take_turns_of_a_millisecond),
		SCHEDULED(a_light_task_goes_before_all_the_busy_ones),
		SCHEDULED(a_costly_request_is_paid_for_in_turns),
		SCHEDULED(fresh_connections_do_not_hold_up_another_user),
		SCHEDULED(users_get_equal_time_however_many_connections_they_have),
		SCHEDULED(connecting_again_does_not_clear_a_users_account),
		SCHEDULED(an_idle_user_saves_up_no_time),
		SCHEDULED(a_task_runs_at_once_only_if_nobody_waits),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
