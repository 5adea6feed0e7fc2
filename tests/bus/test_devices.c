/* The real spidev, i2c-dev and libgpiod code, given paths that are no such devices. */

#include <errno.h>

#include "bus/device.h"
#include "bus/gpio/gpio.h"
#include "bus/transports/i2cdev.h"
#include "bus/transports/spidev.h"
#include "tests/unit.h"

static struct error error;

static void an_absent_device_says_how_to_enable_its_bus(void **state)
{
	struct spidev *spidev;
	struct i2cdev *i2cdev;

	assert_int_equal(spidev_open("/nonexistent/spi", 1000000, 0, &spidev, &error), -ENOENT);
	assert_contains(error.message, "/nonexistent/spi");
	assert_contains(error.message, "dtparam=spi=on");
	assert_int_equal(i2cdev_open("/nonexistent/i2c", 0x3c, false, &i2cdev, &error), -ENOENT);
	assert_contains(error.message, "dtparam=i2c_arm=on");
}

static void another_kind_of_device_is_refused(void **state)
{
	struct spidev *spidev;
	struct i2cdev *i2cdev;
	struct gpio *gpio;

	assert_true(spidev_open("/dev/null", 1000000, 0, &spidev, &error) < 0);
	assert_contains(error.message, "/dev/null");
	assert_true(i2cdev_open("/dev/null", 0x3c, false, &i2cdev, &error) < 0);
	assert_contains(error.message, "/dev/null");
	assert_true(gpio_open(&(struct gpio_line){"dc", "/dev/null:3"}, 1, 0, "test", &gpio,
	                      &error) < 0);
	assert_contains(error.message, "dc = /dev/null:3: ");
}

static void a_refusal_names_the_group(void **state)
{
	device_explain("/dev/spidev0.0", &(struct device_kind){"spi", ""}, -EACCES, &error);
	assert_contains(error.message, "Permission denied");
	assert_contains(error.message, "group (usually spi");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_absent_device_says_how_to_enable_its_bus),
		cmocka_unit_test(another_kind_of_device_is_refused),
		cmocka_unit_test(a_refusal_names_the_group),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
