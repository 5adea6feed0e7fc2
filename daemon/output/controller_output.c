/* A controller on a bus. A panel that shares the reset line may pulse it at any time. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "bus/transports/virtual.h"
#include "common/clock.h"
#include "common/log.h"
#include "controller/driver.h"
#include "model/geometry.h"
#include "output/output.h"
#include "planner/painter.h"

#define DIM_DIVISOR 4
#define ROW_ADDRESS_BYTES 3
#define SUPPLY_WAIT_USEC 10000 /* for a converter to start, if the controller asks for no more */

enum stage {
	STAGE_CLOSED,
	STAGE_UNSUPPLIED, /* open and reset, with the power line low */
	STAGE_SUPPLIED,
	STAGE_CONFIGURED,
};

/* The registers behind the controls. */
struct control_registers {
	int contrast;
	bool inverse, lit;
};

struct controller_device {
	struct output output;
	const struct panel_settings *settings;
	const struct controller *controller;
	struct bus *bus;
	struct batch batch;
	struct driver driver;
	struct painter painter;
	enum stage stage;
	struct control_registers registers;
	bool raw_command_sent; /* a raw command may have changed these */
	bool interrupted;      /* a failure may have cut a command short */
	bool failed;           /* the last call did */
	bool reset_put_off;    /* so that a panel which may still be faulty disturbs no other */
	bool left_on;          /* perhaps, by an earlier daemon */
	uint8_t gray_table[DRIVER_MAX_GRAY_ENTRIES];
	uint8_t extra_init[PANEL_MAX_INIT_COMMANDS * (1 + PANEL_MAX_INIT_BYTES) + 1];
};

static struct controller_device *device_of(struct output *output)
{
	return CONTAINER_OF(output, struct controller_device, output);
}

/* The clock that the bus runs at, or is planned for, in Hz; 0 for a parallel bus. */
static uint32_t bus_speed(const struct panel_settings *settings)
{
	enum bus_type type = settings->bus.type == BUS_VIRTUAL ? BUS_SPI : settings->bus.type;
	uint32_t usual = model_default_speed(settings->model, type);

	return usual && settings->bus.speed ? settings->bus.speed : usual;
}

static struct output_info describe(const struct panel_settings *settings)
{
	enum bus_type bus = settings->bus.type;
	bool across = panel_settings_module(settings)->controller->scans_columns;
	struct output_info info = {
		.layout = frame_layout_of(settings),
		.depth = model_depth(settings->model),
		.default_contrast = settings->model->contrast,
		.speed = bus == BUS_SPI || bus == BUS_SPI_3WIRE ? bus_speed(settings) : 0,
		.flags = bus == BUS_VIRTUAL ? OLED_PANEL_VIRTUAL : 0,
		.model = settings->model->name,
		.controller = model_controller_name(settings->model),
		.bus = bus_type_name(bus),
		.device = bus == BUS_VIRTUAL ? "" : settings->bus.device,
	};

	if (panel_settings_scrolls(settings))
		info.flags |= across == info.layout.transposed ? OLED_PANEL_SCROLLS_Y
		                                               : OLED_PANEL_SCROLLS_X;
	return info;
}

static struct driver_tuning make_tuning(struct controller_device *device,
                                        const struct panel_settings *settings)
{
	const struct module_setup *module = panel_settings_module(settings);
	struct geometry geometry = geometry_of(settings);
	struct driver_tuning tuning = {
		.first_column = geometry.first_column,
		.first_row = geometry.first_row,
		.multiplex = geometry.multiplex,
		.master_current = settings->master_current < 0 ? module->master_current
	                                                       : settings->master_current,
		.inverted_glass = panel_settings_inverted_glass(settings),
		.gray_table = settings->gray_levels ? settings->gray_table : NULL,
		.extra_init = device->extra_init,
	};
	uint8_t *end = device->extra_init;

	if (settings->gamma > 0) {
		driver_make_gray_table(&module->controller->gray, settings->gamma,
		                       device->gray_table);
		tuning.gray_table = device->gray_table;
	}
	for (int i = 0; i < settings->init_commands; i++) {
		*end++ = settings->init[i].size;
		end = mempcpy(end, settings->init[i].bytes, settings->init[i].size);
	}
	return tuning;
}

/* In microseconds, by the clock alone: all that is known before the bus has been opened. */
static uint32_t clocked_frame_time(const struct output *output,
                                   const struct panel_settings *settings)
{
	uint32_t speed = bus_speed(settings);

	return speed ? MIN(8 * USEC_PER_SEC * output->info.layout.size / speed, UINT32_MAX) : 0;
}

static void destroy(struct output *output)
{
	struct controller_device *device = device_of(output);

	bus_destroy(device->bus);
	painter_finish(&device->painter);
	batch_finish(&device->batch);
	free(device);
}

static int create(const struct panel_settings *settings, sem_t *wakeup, struct output **output,
                  struct error *error)
{
	const struct module_setup *module = panel_settings_module(settings);
	struct bus_target target = {
		.panel = settings->name,
		.module = settings->model->name,
		.glass = geometry_of(settings).glass,
		.speed = bus_speed(settings),
		.command_speed = module->controller->command_speed,
		.filler = module->controller->write_ram,
		.left_on = settings->keep_on_stop,
		.reset_wakeup = wakeup,
	};
	struct controller_device *made = calloc(1, sizeof(*made));
	int r;

	if (!made)
		return error_set(error, -ENOMEM, "out of memory");
	made->output = (struct output){&controller_output, describe(settings)};
	made->output.statistics.planned_frame_time = clocked_frame_time(&made->output, settings);
	made->settings = settings;
	made->left_on = settings->keep_on_stop;
	made->controller = module->controller;
	made->driver = (struct driver){module, make_tuning(made, settings), &made->batch};
	r = painter_init(&made->painter, settings, &made->driver);
	if (r < 0)
		error_format(error, "out of memory");
	else
		r = bus_create(&settings->bus, &target, &made->bus, error);
	if (r < 0) {
		destroy(&made->output);
		return r;
	}
	*output = &made->output;
	return 0;
}

static int flush(struct controller_device *device, struct error *error)
{
	int r = bus_send(device->bus, &device->batch, error);

	if (r >= 0)
		device->output.statistics.bytes += device->batch.size;
	batch_clear(&device->batch);
	return r;
}

/* The datasheets' order: the glass goes off, and then its supply. */
static int power_down(struct controller_device *device, struct error *error)
{
	int sent, cut;

	if (device->stage < STAGE_SUPPLIED)
		return 0;
	driver_set_lit(&device->driver, false);
	sent = flush(device, error);
	cut = bus_set_power(device->bus, false, 0, sent < 0 ? NULL : error);
	device->stage = STAGE_UNSUPPLIED;
	return sent < 0 ? sent : cut;
}

static void update_times(struct controller_device *device, bool working)
{
	struct output_statistics *statistics = &device->output.statistics;
	const struct frame_layout *layout = &device->output.info.layout;
	size_t addresses = device->controller->single_row ? layout->rows : 0;
	uint64_t time = bus_cost(device->bus, &(struct batch){.size = layout->size});

	statistics->measured = bus_measured_times(device->bus);
	statistics->planned = bus_planned_times(device->bus);
	if (time > 0)
		statistics->planned_frame_time = MIN(time / 1000, UINT32_MAX);
	if (!working)
		return;
	time = bus_likely_time(device->bus, MAX(2 * addresses, 1),
	                       layout->size + ROW_ADDRESS_BYTES * addresses);
	statistics->frame_time = MIN(howmany(time, 1000), UINT32_MAX);
}

/* Ends each call. A failure closes the bus. */
static int note_result(struct controller_device *device, int r)
{
	device->failed = r < 0;
	update_times(device, r >= 0);
	if (r >= 0)
		return 0;
	if (device->stage >= STAGE_SUPPLIED)
		device->interrupted = true;
	/* A released line may drift, so the supply is cut in good order first. */
	if (bus_has_line(device->bus, BUS_LINE_POWER))
		power_down(device, NULL);
	bus_close(device->bus);
	device->stage = STAGE_CLOSED;
	return r;
}

static void stop(struct output *output, bool exiting)
{
	struct controller_device *device = device_of(output);

	if (exiting && device->settings->keep_on_stop && device->stage == STAGE_CONFIGURED &&
	    device->registers.lit) {
		bus_leave_on(device->bus);
		return;
	}
	/* A fault may have left the glass lit, and may be over by now. */
	if (device->stage == STAGE_CLOSED && device->interrupted &&
	    bus_open(device->bus, NULL) >= 0) {
		device->stage = STAGE_SUPPLIED;
		driver_resynchronize(&device->driver);
	}
	power_down(device, NULL);
}

/* An LCD without a CS pin counts every clock edge since its reset, and some hosts give the clock
 * its idle level only with the first transfer. */
static int reset_chip(struct controller_device *device, bool supplied, struct error *error)
{
	int r = 0;

	if (device->controller->lcd && device->settings->bus.spi_mode == 3 && supplied &&
	    bus_has_line(device->bus, BUS_LINE_RESET)) {
		DRIVER_SEND(&device->driver, LCD_NO_OPERATION);
		r = flush(device, error);
	}
	return r < 0 ? r : bus_reset(device->bus, error);
}

static int open_and_reset(struct controller_device *device, struct error *error)
{
	int r = bus_open(device->bus, error);

	device->reset_put_off = r >= 0 && device->failed && bus_shares_reset(device->bus);
	if (r >= 0 && !device->reset_put_off)
		r = reset_chip(device, !bus_has_line(device->bus, BUS_LINE_POWER), error);
	if (r >= 0)
		device->stage = STAGE_UNSUPPLIED;
	return r;
}

static int power_up(struct controller_device *device, struct error *error)
{
	int r = bus_set_power(device->bus, true,
	                      MAX(device->controller->supply_wait, SUPPLY_WAIT_USEC), error);

	if (r < 0)
		return r;
	device->stage = STAGE_SUPPLIED;
	device->left_on = false;

	/* If the line feeds the logic too, the chip has missed the reset that came before it. */
	return device->reset_put_off
	               ? 0
	               : reset_chip(device, bus_has_line(device->bus, BUS_LINE_POWER), error);
}

static struct control_registers registers_for(const struct output_goal *goal)
{
	const struct panel_controls *controls = &goal->controls;

	return (struct control_registers){
		.contrast = controls->power == OLED_POWER_DIM
	                            ? howmany(controls->contrast, DIM_DIVISOR)
	                            : controls->contrast,
		.inverse = controls->invert,
		.lit = goal->frame && controls->power != OLED_POWER_OFF,
	};
}

static void configure(struct controller_device *device, bool lit)
{
	bool has_reset_line = bus_has_line(device->bus, BUS_LINE_RESET);

	if (device->interrupted && (device->reset_put_off || !has_reset_line))
		driver_resynchronize(&device->driver);
	device->interrupted = false;

	if (device->stage == STAGE_CONFIGURED)
		driver_configure(&device->driver, !lit);
	else
		driver_start(&device->driver, has_reset_line, lit);
	painter_restart(&device->painter, device->bus);
	device->registers.lit = false;
	device->stage = STAGE_CONFIGURED;
}

static int send_changes(struct controller_device *device, const struct output_goal *goal,
                        struct error *error)
{
	struct control_registers registers = registers_for(goal), *had = &device->registers;
	/* An LCD loads factory values into its registers as it wakes. */
	bool waking = device->controller->wake && registers.lit && !had->lit;
	bool configuring = goal->refresh || waking || device->stage != STAGE_CONFIGURED;
	bool all = configuring || (goal->resend_controls && device->raw_command_sent), painted;
	int r;

	if (configuring)
		configure(device, registers.lit);
	else if (!registers.lit && (all || had->lit))
		driver_set_lit(&device->driver, false);
	if (all || registers.contrast != had->contrast)
		driver_set_contrast(&device->driver, registers.contrast);
	if (!device->controller->show_inverse && registers.inverse != had->inverse)
		painter_restart(&device->painter, device->bus);
	if (all || registers.inverse != had->inverse)
		driver_set_inverse(&device->driver, registers.inverse);
	if (goal->commands_follow)
		painter_hold_start_line(&device->painter);
	painted = goal->frame && painter_paint(&device->painter, goal->frame, goal->interval);
	if (registers.lit && (all || !had->lit))
		driver_set_lit(&device->driver, true);

	*had = registers;
	device->raw_command_sent = device->raw_command_sent && !all;
	log_debug("%s: sends %zu bytes: %s%s", device->settings->name, device->batch.size,
	          configuring ? "set-up, " : "",
	          painted ? device->painter.description : "no pixels");
	r = flush(device, error);
	device->output.statistics.frames += r >= 0 && painted;
	return r;
}

static int reach_goal(struct controller_device *device, const struct output_goal *goal,
                      struct error *error)
{
	/* The line may switch the logic's supply too, so nothing is sent until it is back. */
	bool unsupplied =
		goal->controls.power == OLED_POWER_OFF && bus_has_line(device->bus, BUS_LINE_POWER);
	int r = 0;

	if (device->stage == STAGE_UNSUPPLIED && (!unsupplied || device->left_on))
		r = power_up(device, error);
	if (r < 0)
		return r;
	return unsupplied ? power_down(device, error) : send_changes(device, goal, error);
}

/* Makes up for a reset that was put off, or waits for the end of another panel's. */
static int follow_reset(struct controller_device *device, struct error *error)
{
	device->reset_put_off = false;
	device->stage = MIN(device->stage, STAGE_SUPPLIED);
	return bus_reset(device->bus, error);
}

static int update(struct output *output, const struct output_goal *goal, struct error *error)
{
	struct controller_device *device = device_of(output);
	int r = 0;

	painter_damage(&device->painter, goal->damage);
	if (device->stage == STAGE_CLOSED)
		r = open_and_reset(device, error);
	if (r >= 0 && !bus_was_reset(device->bus))
		r = reach_goal(device, goal, error);
	while (r >= 0 && (device->reset_put_off || bus_was_reset(device->bus))) {
		r = follow_reset(device, error);
		if (r >= 0)
			r = reach_goal(device, goal, error);
	}
	return note_result(device, r);
}

static int command(struct output *output, const uint8_t *bytes, size_t count, struct error *error)
{
	struct controller_device *device = device_of(output);

	driver_command(&device->driver, bytes, count);
	driver_forget_window(&device->driver);
	device->raw_command_sent = true;
	return note_result(device, flush(device, error));
}

static bool was_reset(struct output *output)
{
	return bus_was_reset(device_of(output)->bus);
}

/* Only the rotation is undone: mirroring shows, as it would on the model's own glass. */
static int render(struct output *output, bool glass, uint8_t *rgb)
{
	struct controller_device *device = device_of(output);
	struct frame_layout layout = frame_layout_unmirrored(device->settings);
	struct walk walk = frame_layout_walk(&layout);
	uint8_t *upright = glass ? rgb : malloc((size_t)3 * layout.width * layout.height);
	const uint8_t *pixel = upright;

	if (!upright)
		return -ENOMEM;
	virtual_bus_render(device->bus, glass, upright);
	if (glass)
		return 0;
	for (int y = 0; y < layout.glass_height; y++)
		for (int x = 0; x < layout.glass_width; x++, pixel += 3)
			memcpy(&rgb[3 * (walk.start + x * walk.step_x + y * walk.step_y)], pixel,
			       3);
	free(upright);
	return 0;
}

const struct output_kind controller_output = {
	.create = create,
	.destroy = destroy,
	.update = update,
	.command = command,
	.was_reset = was_reset,
	.stop = stop,
	.render = render,
};
