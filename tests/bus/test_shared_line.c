/* How long a panel waits for a line that another holds, on a fake clock. */

#include <errno.h>
#include <pthread.h>

#include "bus/gpio/shared_line.h"
#include "common/clock.h"
#include "panel/status.h"
#include "tests/bus/fake_board.h"
#include "tests/unit.h"

static struct line_user owner = {.panel = "a"}, waiter = {.panel = "b"};
static uint64_t waited, last_call_at;

/* Every wait runs to its end. The owner makes calls until `last_call_at`, and then hangs. */
int pthread_cond_clockwait(pthread_cond_t *cond, pthread_mutex_t *mutex, clockid_t clock_id,
                           const struct timespec *abstime)
{
	struct timespec now;
	struct error error;

	clock_gettime(clock_id, &now);
	if (waited < last_call_at)
		assert_int_equal(shared_line_set(&owner, true, &error), 0);
	/* Whole seconds, rounded up: a little real time has passed since the deadline was set. */
	waited += USEC_PER_SEC * (abstime->tv_sec - now.tv_sec + (abstime->tv_nsec > now.tv_nsec));
	return ETIMEDOUT;
}

/* The time from the owner's last call until the other has tried to send and to switch off. */
static uint64_t wait_for_a_hang_at(uint64_t time)
{
	struct bus_settings settings = {0};
	struct gpio_line dc = {"dc", settings.lines[BUS_LINE_DC]};
	struct error error;

	fake_board_start("nhd-25664", BUS_SPI, &settings);
	assert_int_equal(shared_line_open(&owner, &dc, false, &error), 0);
	assert_int_equal(shared_line_open(&waiter, &dc, false, &error), 0);
	assert_int_equal(shared_line_take(&owner, &error), 0);
	waited = 0;
	last_call_at = time;
	assert_int_equal(shared_line_take(&waiter, &error), -ETIMEDOUT);
	assert_int_equal(shared_line_take(&waiter, &error), -ETIMEDOUT);
	assert_string_equal(error.message, "the dc line is shared with panel a, which is stuck in "
	                                   "a call to its device");
	shared_line_give(&owner);
	assert_int_equal(shared_line_take(&waiter, &error), 0);
	shared_line_give(&waiter);
	shared_line_close(&waiter);
	shared_line_close(&owner);
	fake_board_stop();
	return waited - time;
}

static void a_wait_ends_before_the_waiting_panel_counts_as_hung(void **state)
{
	for (uint64_t time = 0; time < 6 * USEC_PER_SEC; time += 100 * USEC_PER_MSEC)
		assert_in_range(wait_for_a_hang_at(time), 2 * USEC_PER_SEC,
		                PANEL_HANG_USEC - USEC_PER_SEC);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_wait_ends_before_the_waiting_panel_counts_as_hung),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
