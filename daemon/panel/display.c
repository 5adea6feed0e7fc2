#include "panel/display.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "controller/driver.h"
#include "panel/painter.h"

#define DIM_DIVISOR 4
#define SUPPLY_WAIT_USEC 10000 /* for a converter to start, if the controller asks for no more */

enum stage {
	STAGE_CLOSED,
	STAGE_UNSUPPLIED, /* open and reset, with the power line low */
	STAGE_SUPPLIED,
	STAGE_CONFIGURED,
};

/* The registers behind the controls. */
struct look {
	int contrast;
	bool inverse, lit;
};

struct display {
	const struct controller *controller;
	struct bus *bus;
	struct batch batch;
	struct driver driver;
	struct painter painter;
	enum stage stage;
	struct look look;
	bool meddled;     /* a raw command may have changed the look */
	bool interrupted; /* a failure may have cut a command short */
	struct display_totals totals;
	uint8_t gray_table[DRIVER_MAX_GRAY_ENTRIES];
	uint8_t extra_init[PANEL_MAX_INIT_COMMANDS * (1 + PANEL_MAX_INIT_BYTES) + 1];
};

uint32_t display_speed(const struct panel_settings *settings)
{
	enum bus_type type = settings->bus.type == BUS_VIRTUAL ? BUS_SPI : settings->bus.type;
	uint32_t rated = model_rated_speed(settings->model, type);

	return rated && settings->bus.speed ? settings->bus.speed : rated;
}

static struct driver_tuning make_tuning(struct display *display,
                                        const struct panel_settings *settings)
{
	const struct module *module = &settings->model->module;
	struct driver_tuning tuning = {
		.first_column = settings->column_offset < 0 ? module->first_column
	                                                    : settings->column_offset,
		.master_current = settings->master_current < 0 ? module->master_current
	                                                       : settings->master_current,
		.gray_table = settings->gray_levels ? settings->gray_table : NULL,
		.extra_init = display->extra_init,
	};
	uint8_t *end = display->extra_init;

	if (settings->gamma > 0) {
		driver_make_gray_table(&module->controller->gray, settings->gamma,
		                       display->gray_table);
		tuning.gray_table = display->gray_table;
	}
	for (int i = 0; i < settings->init_commands; i++) {
		*end++ = settings->init[i].size;
		end = mempcpy(end, settings->init[i].bytes, settings->init[i].size);
	}
	return tuning;
}

int display_create(const struct panel_settings *settings, struct display **display,
                   struct error *error)
{
	const struct module *module = &settings->model->module;
	struct bus_target target = {
		.panel = settings->name,
		.module = settings->model->name,
		.speed = display_speed(settings),
		.filler = module->controller->write_ram,
	};
	struct display *made = calloc(1, sizeof(*made));
	int r;

	if (!made)
		return error_set(error, -ENOMEM, "out of memory");
	made->controller = module->controller;
	made->driver = (struct driver){module, make_tuning(made, settings), &made->batch};
	r = painter_init(&made->painter, settings, &made->driver);
	if (r < 0)
		error_format(error, "out of memory");
	else
		r = bus_create(&settings->bus, &target, &made->bus, error);
	if (r < 0) {
		display_destroy(made);
		return r;
	}
	*display = made;
	return 0;
}

static int flush(struct display *display, struct error *error)
{
	int r = bus_send(display->bus, &display->batch, error);

	if (r >= 0)
		display->totals.bytes += display->batch.size;
	batch_clear(&display->batch);
	return r;
}

/* The datasheets' order: the glass goes off, and then its supply. */
static int power_down(struct display *display, struct error *error)
{
	int sent, cut;

	if (display->stage < STAGE_SUPPLIED)
		return 0;
	driver_set_lit(&display->driver, false);
	sent = flush(display, error);
	cut = bus_set_power(display->bus, false, 0, sent < 0 ? NULL : error);
	display->stage = STAGE_UNSUPPLIED;
	return sent < 0 ? sent : cut;
}

static int close_if_failed(struct display *display, int r)
{
	if (r >= 0)
		return 0;
	if (display->stage >= STAGE_SUPPLIED)
		display->interrupted = true;
	/* A released line may drift, so the supply is cut in good order first. */
	if (bus_has_line(display->bus, BUS_LINE_POWER))
		power_down(display, NULL);
	bus_close(display->bus);
	display->stage = STAGE_CLOSED;
	return r;
}

void display_switch_off(struct display *display)
{
	/* A fault may have left the glass lit, and may be over by now. */
	if (display->stage == STAGE_CLOSED && display->interrupted &&
	    bus_open(display->bus, NULL) >= 0) {
		display->stage = STAGE_SUPPLIED;
		driver_resynchronize(&display->driver);
	}
	power_down(display, NULL);
}

void display_destroy(struct display *display)
{
	if (!display)
		return;
	bus_destroy(display->bus);
	painter_finish(&display->painter);
	batch_finish(&display->batch);
	free(display);
}

static int open_and_reset(struct display *display, struct error *error)
{
	int r = bus_open(display->bus, error);

	if (r >= 0)
		r = bus_reset(display->bus, error);
	if (r >= 0)
		display->stage = STAGE_UNSUPPLIED;
	return r;
}

static int power_up(struct display *display, struct error *error)
{
	int r = bus_set_power(display->bus, true,
	                      MAX(display->controller->supply_wait, SUPPLY_WAIT_USEC), error);

	if (r < 0)
		return r;
	display->stage = STAGE_SUPPLIED;

	/* If the line feeds the logic too, the chip has missed the reset that came before it. */
	return bus_has_line(display->bus, BUS_LINE_POWER) ? bus_reset(display->bus, error) : 0;
}

static struct look look_of(const struct display_goal *goal)
{
	const struct panel_controls *controls = &goal->controls;

	return (struct look){
		.contrast = controls->power == PANEL_POWER_DIM
	                            ? howmany(controls->contrast, DIM_DIVISOR)
	                            : controls->contrast,
		.inverse = controls->invert,
		.lit = goal->frame && controls->power != PANEL_POWER_OFF,
	};
}

static void configure(struct display *display, bool lit)
{
	bool cold = display->stage != STAGE_CONFIGURED;

	if (display->interrupted && !bus_has_line(display->bus, BUS_LINE_RESET))
		driver_resynchronize(&display->driver);
	display->interrupted = false;

	driver_configure(&display->driver, cold || !lit);
	painter_restart(&display->painter, display->bus);
	if (cold)
		batch_wait(&display->batch, display->driver.module->init_wait);
	display->look.lit = false;
	display->stage = STAGE_CONFIGURED;
}

static int send_changes(struct display *display, const struct display_goal *goal,
                        struct error *error)
{
	struct look look = look_of(goal), *had = &display->look;
	bool configuring = goal->refresh || display->stage != STAGE_CONFIGURED;
	bool all = configuring || (goal->insist && display->meddled), painted;
	int r;

	if (configuring)
		configure(display, look.lit);
	else if (!look.lit && (all || had->lit))
		driver_set_lit(&display->driver, false);
	if (all || look.contrast != had->contrast)
		driver_set_contrast(&display->driver, look.contrast);
	if (all || look.inverse != had->inverse)
		driver_set_inverse(&display->driver, look.inverse);
	painted = goal->frame && painter_paint(&display->painter, goal->frame);
	if (look.lit && (all || !had->lit))
		driver_set_lit(&display->driver, true);

	*had = look;
	display->meddled = display->meddled && !all;
	r = flush(display, error);
	display->totals.frames += r >= 0 && painted;
	return r;
}

int display_update(struct display *display, const struct display_goal *goal, struct error *error)
{
	int r = 0;

	painter_damage(&display->painter, goal->damage);
	if (display->stage == STAGE_CLOSED)
		r = open_and_reset(display, error);

	/* The line may switch the logic's supply too, so nothing is sent until it is back. */
	if (r >= 0 && goal->controls.power == PANEL_POWER_OFF &&
	    bus_has_line(display->bus, BUS_LINE_POWER))
		return close_if_failed(display, power_down(display, error));

	if (r >= 0 && display->stage == STAGE_UNSUPPLIED)
		r = power_up(display, error);
	if (r >= 0)
		r = send_changes(display, goal, error);
	return close_if_failed(display, r);
}

int display_command(struct display *display, const uint8_t *bytes, size_t count,
                    struct error *error)
{
	driver_command(&display->driver, bytes, count);
	driver_forget_window(&display->driver);
	display->meddled = true;
	return close_if_failed(display, flush(display, error));
}

struct display_totals display_totals(const struct display *display)
{
	return display->totals;
}

struct bus *display_bus(const struct display *display)
{
	return display->bus;
}
