// SPDX-License-Identifier: MIT OR GPL-2.0-only
/* For the test guest only: an SPI controller with two spidevs, an I2C adapter and a GPIO chip. They
 * share one log, oledrig/log in debugfs, in the format that wire-decode reads. Writing to
 * oledrig/edges drives the chip's inputs, whose interrupts are nested like an I2C expander's.
 * A PWM chip and a backlight put the light that they give in oledrig/pwm and oledrig/backlight. */

#include <linux/backlight.h>
#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/spi/spi.h>
#include <linux/version.h>
#include <linux/vmalloc.h>

#define LOG_SIZE (32 << 20)
#define EVENT_SIZE 256 /* its bytes aside */
#define CHIP_SELECTS 2
#define MAX_SPEED 125000000
#define LINES 32

static DEFINE_MUTEX(log_lock);
static struct debugfs_blob_wrapper wire_log;
static u32 fail_spi; /* an errno, or 0 */

static __printf(3, 4) void record(const u8 *bytes, size_t count, const char *format, ...)
{
	va_list arguments;
	char *end;

	mutex_lock(&log_lock);
	if (wire_log.size + EVENT_SIZE + 2 * count > LOG_SIZE)
		panic("oledrig: the log is full");
	end = wire_log.data + wire_log.size;
	end += sprintf(end, "%llu ", ktime_get_ns() / 1000);
	va_start(arguments, format);
	end += vsprintf(end, format, arguments);
	va_end(arguments);
	end = bin2hex(end, bytes, count);
	*end++ = '\n';
	wire_log.size = end - (char *)wire_log.data;
	mutex_unlock(&log_lock);
}

static int rig_spi_transfer(struct spi_controller *controller, struct spi_device *spi,
                            struct spi_transfer *transfer)
{
	/* The field for the chip select differs between kernels; the name "spi0.1" does not. */
	const char *chip_select = strchr(dev_name(&spi->dev), '.') + 1;

	if (fail_spi)
		return -(int)fail_spi;
	record(transfer->tx_buf, transfer->tx_buf ? transfer->len : 0, "spi %s %u %u ", chip_select,
	       transfer->bits_per_word, transfer->speed_hz);
	if (transfer->rx_buf)
		memset(transfer->rx_buf, 0, transfer->len);
	return 0;
}

static int rig_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct i2c_msg *message;

	for (message = messages; message < messages + count; message++) {
		if ((message->addr != 0x3c && message->addr != 0x3d) || message->flags & I2C_M_RD)
			return -ENXIO;
		record(message->buf, message->len, "i2c %u ", message->addr);
	}
	return count;
}

static u32 rig_i2c_functions(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm rig_i2c_algorithm = {
	.master_xfer = rig_i2c_transfer,
	.functionality = rig_i2c_functions,
};

static struct i2c_adapter rig_i2c = {
	.owner = THIS_MODULE,
	.algo = &rig_i2c_algorithm,
	.name = "oledrig",
	.nr = 1,
};

static int rig_gpio_output(struct gpio_chip *chip, unsigned int line, int level)
{
	record(NULL, 0, "request %u=%d", line, !!level);
	return 0;
}

static void rig_gpio_free(struct gpio_chip *chip, unsigned int line)
{
	record(NULL, 0, "release %u", line);
}

static void rig_gpio_set(struct gpio_chip *chip, unsigned int line, int level)
{
	record(NULL, 0, "gpio %u=%d", line, !!level);
}

static void rig_gpio_set_several(struct gpio_chip *chip, unsigned long *mask, unsigned long *levels)
{
	char text[LINES * sizeof(" 31=1")] = "", *end = text;
	unsigned int line;

	for (line = 0; line < LINES; line++)
		if (test_bit(line, mask))
			end += sprintf(end, " %u=%d", line, test_bit(line, levels));
	record(NULL, 0, "gpio%s", text);
}

static bool input_levels[LINES];
static int first_irq;

static int rig_gpio_input(struct gpio_chip *chip, unsigned int line)
{
	return 0;
}

static int rig_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	return input_levels[line];
}

/* An open contact reads low until the pull-up is on. */
static int rig_gpio_configure(struct gpio_chip *chip, unsigned int line, unsigned long config)
{
	enum pin_config_param parameter = pinconf_to_config_param(config);

	if (parameter != PIN_CONFIG_BIAS_PULL_UP && parameter != PIN_CONFIG_BIAS_PULL_DOWN)
		return -ENOTSUPP;
	input_levels[line] = parameter == PIN_CONFIG_BIAS_PULL_UP;
	return 0;
}

static int rig_gpio_irq(struct gpio_chip *chip, unsigned int line)
{
	return first_irq + (int)line;
}

struct rig_edge {
	u8 line, level;
	u16 microseconds; /* until the next */
};

static ssize_t write_edges(struct file *file, const char __user *bytes, size_t size, loff_t *offset)
{
	struct rig_edge edge;
	size_t done;

	for (done = 0; done < size; done += sizeof(edge)) {
		if (size - done < sizeof(edge) ||
		    copy_from_user(&edge, bytes + done, sizeof(edge)) || edge.line >= LINES)
			return -EINVAL;
		input_levels[edge.line] = edge.level;
		handle_nested_irq(first_irq + edge.line);
		if (edge.microseconds)
			usleep_range(edge.microseconds, edge.microseconds);
	}
	return (ssize_t)size;
}

static const struct file_operations edges_operations = {.owner = THIS_MODULE, .write = write_edges};

static int add_irqs(void)
{
	int irq;

	first_irq = irq_alloc_descs(-1, 1, LINES, NUMA_NO_NODE);
	if (first_irq < 0)
		return first_irq;
	for (irq = first_irq; irq < first_irq + LINES; irq++) {
		irq_set_chip_and_handler(irq, &dummy_irq_chip, handle_simple_irq);
		irq_set_nested_thread(irq, true);
		irq_clear_status_flags(irq, IRQ_NOREQUEST);
	}
	return 0;
}

static const char *line_names[LINES];

static struct gpio_chip rig_gpio = {
	.label = "oledrig",
	.owner = THIS_MODULE,
	.base = -1,
	.ngpio = LINES,
	.names = line_names,
	.can_sleep = true,
	.direction_output = rig_gpio_output,
	.direction_input = rig_gpio_input,
	.get = rig_gpio_get,
	.set_config = rig_gpio_configure,
	.to_irq = rig_gpio_irq,
	.free = rig_gpio_free,
	.set = rig_gpio_set,
	.set_multiple = rig_gpio_set_several,
};

/* Like a Raspberry Pi's before the 5, it has 8-bit words only. */
static int add_spi(struct device *parent)
{
	struct spi_controller *controller = __devm_spi_alloc_controller(parent, 0, false);
	/* spidev binds by a chip's name, and has none for "any". */
	struct spi_board_info info = {.modalias = "dh2228fv", .max_speed_hz = MAX_SPEED};
	int r;

	if (!controller)
		return -ENOMEM;
	controller->bus_num = 0;
	controller->num_chipselect = CHIP_SELECTS;
	controller->mode_bits = SPI_CPOL | SPI_CPHA;
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	controller->max_speed_hz = MAX_SPEED;
	controller->transfer_one = rig_spi_transfer;
	r = devm_spi_register_controller(parent, controller);
	for (; r == 0 && info.chip_select < CHIP_SELECTS; info.chip_select++)
		r = spi_new_device(controller, &info) ? 0 : -ENODEV;
	return r;
}

static u32 pwm_light, backlight_light; /* in thousandths */

static int rig_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
                         const struct pwm_state *state)
{
	pwm_light = state->enabled ? pwm_get_relative_duty_cycle(state, 1000) : 0;
	return 0;
}

static int rig_backlight_update(struct backlight_device *device)
{
	backlight_light = backlight_get_brightness(device);
	return 0;
}

static int add_lights(struct device *parent)
{
	static const struct pwm_ops pwm_operations = {.apply = rig_pwm_apply};
	static const struct backlight_ops operations = {.update_status = rig_backlight_update};
	struct backlight_properties properties = {.type = BACKLIGHT_RAW, .max_brightness = 1000};
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 9, 0)
	struct pwm_chip *chip = devm_pwmchip_alloc(parent, 2, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);
#else
	static struct pwm_chip fixed = {.npwm = 2};
	struct pwm_chip *chip = &fixed;

	chip->dev = parent;
#endif
	chip->ops = &pwm_operations;
	return pwmchip_add(chip)
	               ?: PTR_ERR_OR_ZERO(devm_backlight_device_register(
				  parent, "oledrig", parent, NULL, &operations, &properties));
}

static int rig_probe(struct platform_device *device)
{
	int line;

	for (line = 0; line < LINES; line++)
		line_names[line] = devm_kasprintf(&device->dev, GFP_KERNEL, "GPIO%d", line);
	rig_gpio.parent = &device->dev;
	rig_i2c.dev.parent = &device->dev;
	return add_irqs() ?: add_lights(&device->dev) ?: add_spi(&device->dev) ?: devm_gpiochip_add_data(&device->dev, &rig_gpio, NULL)
	                             ?: i2c_add_numbered_adapter(&rig_i2c);
}

static struct platform_driver rig_driver = {
	.probe = rig_probe,
	.driver = {.name = "oledrig", .suppress_bind_attrs = true},
};

/* There is no exit function, as the guest is thrown away. */
static int __init rig_init(void)
{
	struct dentry *folder = debugfs_create_dir("oledrig", NULL);

	wire_log.data = vmalloc(LOG_SIZE);
	if (!wire_log.data)
		return -ENOMEM;
	debugfs_create_blob("log", 0400, folder, &wire_log);
	debugfs_create_file("edges", 0200, folder, NULL, &edges_operations);
	debugfs_create_u32("fail_spi", 0600, folder, &fail_spi);
	debugfs_create_u32("pwm", 0400, folder, &pwm_light);
	debugfs_create_u32("backlight", 0400, folder, &backlight_light);
	return platform_driver_register(&rig_driver)
	               ?: PTR_ERR_OR_ZERO(platform_device_register_simple("oledrig", -1, NULL, 0));
}

module_init(rig_init);
MODULE_DESCRIPTION("SPI, I2C and GPIO devices that log what they are sent");
MODULE_LICENSE("Dual MIT/GPL");
