/* liboled against the real server, which runs on a thread of its own. */

#include "tests/unit.h"

#include <errno.h>
#include <oled.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "server/clients/listener.h"
#include "server/server.h"

#define WIDTH 256
#define HEIGHT 64

static char path[64];
static int stop_fd;
static pthread_t thread;
static pthread_barrier_t ready;
static struct oled *oled;
static struct oled_layer *layer;

static void *serve(void *unused)
{
	struct config config = {0};
	struct listener listener;
	struct server server;
	sd_event *event;

	if (sd_event_new(&event) < 0 || server_init(&server, event, -1, NULL) < 0 ||
	    config_add_virtual(&config, "nhd-25664", NULL) < 0 ||
	    server_configure(&server, &config) < 0 || listener_init(&listener, path, NULL) < 0 ||
	    listener_start(&listener, &server.clients) < 0 ||
	    sd_event_add_io(event, NULL, stop_fd, EPOLLIN, NULL, NULL) < 0)
		abort();
	pthread_barrier_wait(&ready);
	sd_event_loop(event);
	server_finish(&server);
	listener_finish(&listener);
	config_finish(&config);
	sd_event_unref(event);
	return NULL;
}

static void start_server(void)
{
	stop_fd = eventfd(0, EFD_CLOEXEC);
	pthread_barrier_init(&ready, NULL, 2);
	assert_int_equal(pthread_create(&thread, NULL, serve, NULL), 0);
	pthread_barrier_wait(&ready);
}

static void stop_server(void)
{
	eventfd_write(stop_fd, 1);
	pthread_join(thread, NULL);
	pthread_barrier_destroy(&ready);
	close(stop_fd);
}

static int set_up(void **state)
{
	snprintf(path, sizeof(path), "/tmp/oledd-test-%d.sock", (int)getpid());
	start_server();
	oled = oled_create();
	return oled_connect(oled, path) || oled_layer_create(oled, NULL, NULL, NULL, 0, &layer);
}

static int tear_down(void **state)
{
	oled_destroy(oled);
	stop_server();
	return 0;
}

static int gray_at(int x, int y)
{
	int width, height, gray;
	uint8_t *rgb;

	assert_int_equal(oled_wait_shown(oled, NULL), 0);
	assert_int_equal(oled_screenshot(oled, NULL, 0, &rgb, &width, &height), 0);
	gray = rgb[3 * (y * width + x)];
	oled_free(rgb);
	return gray;
}

static void a_blit_larger_than_a_message_arrives_whole(void **state)
{
	enum {
		SIDE = 500,
		STRIDE = 512
	};
	static uint8_t pixels[SIDE * STRIDE];

	for (int i = 0; i < SIDE * STRIDE; i++)
		pixels[i] = (uint8_t)((i / STRIDE + i % STRIDE * 3) % 16 * 17);
	/* The cut between the two messages falls on the panel. */
	assert_int_equal(oled_blit(layer, &(struct oled_rect){-7, -230, SIDE, SIDE},
	                           OLED_FORMAT_GRAY8, pixels, STRIDE),
	                 0);
	assert_int_equal(oled_commit(layer, 0), 0);
	for (int y = 0; y < HEIGHT; y++)
		assert_int_equal(gray_at(y * 4, y), pixels[(y + 230) * STRIDE + y * 4 + 7]);
}

static void a_call_refused_on_the_spot_cancels_its_frame(void **state)
{
	oled_clear(layer, NULL, OLED_WHITE);
	oled_layer_move(layer, 5, 0);
	assert_int_equal(oled_pixel(layer, OLED_MAX_COORDINATE + 1, 0, OLED_WHITE), -ERANGE);
	assert_int_equal(oled_commit(layer, OLED_COMMIT_SHOWN), -ERANGE);
	assert_non_null(strstr(oled_error(oled), "pixel: x is 8193"));
	assert_int_equal(oled_layer_rect(layer).x, 0);

	oled_pixel(layer, 0, 0, OLED_WHITE);
	assert_int_equal(oled_commit(layer, 0), 0);
	assert_int_equal(gray_at(0, 0), 255);
	assert_int_equal(gray_at(9, 9), 0);
}

static void a_refused_layer_leaves_no_error_behind(void **state)
{
	struct oled_layer *other;

	assert_int_equal(oled_layer_create(oled, "nowhere", NULL, NULL, 0, &other), -ENODEV);
	assert_null(other);
	assert_non_null(strstr(oled_error(oled), "nowhere"));
	assert_int_equal(oled_layer_open(oled, NULL, "nothing", &other), -ENOENT);
	assert_int_equal(oled_sync(oled), 0);
}

static struct oled_event next_event(void)
{
	struct oled_event event;
	int r;

	while ((r = oled_dispatch(oled, &event)) == 0)
		poll(&(struct pollfd){oled_get_fd(oled), POLLIN}, 1, -1);
	assert_int_equal(r, 1);
	return event;
}

static void every_asynchronous_commit_gets_its_event(void **state)
{
	/* More answers than the socket holds, with nobody reading them meanwhile. */
	enum {
		COMMITS = 20000
	};

	assert_int_equal(oled_wait_shown(oled, NULL), 0);
	for (int i = 0; i < COMMITS; i++)
		assert_int_equal(oled_commit(layer, OLED_COMMIT_ASYNC | OLED_COMMIT_SHOWN), 0);
	for (int i = 0; i < COMMITS; i++)
		assert_ptr_equal(next_event().layer, layer);
	assert_int_equal(oled_dispatch(oled, NULL), 0);
}

static void after_a_restart_a_handle_keeps_its_settings(void **state)
{
	oled_layer_move(layer, 10, 0);
	oled_layer_set_opacity(layer, 0x88);
	assert_int_equal(oled_commit(layer, 0), 0);
	stop_server();
	assert_int_equal(oled_commit(layer, 0), -ENOTCONN);
	assert_int_equal(oled_connect(oled, path), -ENOENT);
	assert_non_null(strstr(oled_error(oled), "oledd --socket /tmp/"));
	assert_int_equal(oled_clear(layer, NULL, OLED_WHITE), -ENOTCONN);

	start_server();
	assert_int_equal(oled_connect(oled, oled_socket_path(oled)), 0);
	oled_clear(layer, NULL, OLED_WHITE);
	assert_int_equal(oled_commit(layer, 0), 0);
	assert_int_equal(gray_at(9, 0), 0);
	assert_int_equal(gray_at(WIDTH - 1, 0), 0x88);
}

#define SERVED(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		SERVED(a_blit_larger_than_a_message_arrives_whole),
		SERVED(a_call_refused_on_the_spot_cancels_its_frame),
		SERVED(a_refused_layer_leaves_no_error_behind),
		SERVED(every_asynchronous_commit_gets_its_event),
		SERVED(after_a_restart_a_handle_keeps_its_settings),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
