/* Which board it is, or which module on which bus. */

#include <stdio.h>
#include <string.h>

#include "model/boards.h"
#include "setup/host/devices.h"
#include "setup/host/host.h"
#include "setup/steps/dialog.h"

#define COMMONEST_I2C_MODEL "ssd1306-128x64"

/* Lists the modules that have this bus, and that controller unless it is NULL. */
static int list_models(enum bus_type bus, const char *controller, const struct model **models)
{
	const struct model *model;
	int count = 0;

	for (size_t i = 0; count < MAX_CHOICES && (model = model_at(i)); i++)
		if (model->buses & 1u << bus &&
		    (!controller || strcmp(model_controller_name(model), controller) == 0))
			models[count++] = model;
	return count;
}

/* One list of all modules would not fit a terminal. Each controller is shown with its first. */
static int ask_controller(struct setup *setup, enum bus_type bus, const char **controller)
{
	const struct model *models[MAX_CHOICES];
	struct answer choices[MAX_CHOICES];
	int total = list_models(bus, NULL, models), count = 0, usual = -1, r;

	for (int i = 0; i < total; i++) {
		const char *name = model_controller_name(models[i]);
		int at = 0;

		while (at < count && strcmp(choices[at].name, name) != 0)
			at++;
		if (at == count)
			choices[count++] = (struct answer){name, models[i]->description};
		if (bus == BUS_I2C && strcmp(models[i]->name, COMMONEST_I2C_MODEL) == 0)
			usual = at;
	}
	r = ask_choice(setup, "Which controller does it have? Each is shown with an example.",
	               choices, count, usual);
	if (r >= 0 && r < count)
		*controller = choices[r].name;
	return r;
}

int setup_ask_model(struct setup *setup, enum bus_type bus, const struct model **model)
{
	const struct model *models[MAX_CHOICES] = {0};
	struct answer choices[MAX_CHOICES];
	const char *controller = NULL;
	int count, r = ask_controller(setup, bus, &controller);

	if (r < 0)
		return r;
	count = list_models(bus, controller, models);
	for (int i = 0; i < count; i++)
		choices[i] = (struct answer){models[i]->name, models[i]->description};
	r = count == 1 ? 0 : ask_choice(setup, "Which module is it?", choices, count, 0);
	if (r < 0)
		return r;
	*model = models[r];
	if (setup->yes)
		say("Taking it for the commonest module, " COMMONEST_I2C_MODEL
		    "; --model names another.");
	return 0;
}

static int ask_board(struct setup *setup)
{
	struct answer choices[MAX_CHOICES];
	const struct board *board;
	int count = 0, r;

	for (; count < MAX_CHOICES && (board = board_at(count)); count++)
		choices[count] = (struct answer){board->name, board->description};
	r = ask_choice(setup, "Which board is it?", choices, count, -1);
	if (r >= 0)
		setup->wired.board = board_at(r);
	return MIN(r, 0);
}

static bool something_answers(struct setup *setup)
{
	struct i2c_place places[MAX_I2C_PLACES];
	bool found = false;
	int count;

	if (!setup->file_only)
		host_run(NULL, "modprobe", "i2c-dev");
	count = i2c_probe("", &setup->others, places);
	for (int i = 0; i < count; i++) {
		if (!places[i].claimed)
			say("Something answers at 0x%02x on %s, as a panel does.",
			    places[i].address, places[i].device);
		found |= !places[i].claimed;
	}
	return found;
}

static int ask_kind(struct setup *setup)
{
	enum {
		ON_I2C,
		ON_SPI,
		READY_MADE,
		BY_KERNEL
	};
	static const struct answer kinds[] = {
		[ON_I2C] = {"i2c", "A module on I2C: its pins are SDA, SCL and the supply"},
		[ON_SPI] = {"spi", "A module on SPI: it also has pins such as DC, RES and CS"},
		[READY_MADE] = {"board", "A ready-made HAT, bonnet or case"},
		[BY_KERNEL] = {"framebuffer",
	                       "A display that the kernel drives already, as /dev/fbN"},
	};
	struct wired_panel *wired = &setup->wired;
	int kind = ON_SPI;

	if (!wired->model || wired->model->buses & 1u << BUS_I2C)
		kind = ask_choice(setup, "What is the panel?", kinds,
		                  wired->model ? READY_MADE : BY_KERNEL + 1,
		                  something_answers(setup) ? ON_I2C : -1);
	if (kind == READY_MADE)
		return ask_board(setup);
	wired->bus.type = kind == ON_I2C ? BUS_I2C : kind == BY_KERNEL ? BUS_FRAMEBUFFER : BUS_SPI;
	return MIN(kind, 0);
}

/* The later steps need to know a board's bus, too. */
static void look_up_board(struct wired_panel *wired)
{
	const char *type = board_value(wired->board, "bus", "type");

	wired->model = model_find(board_value(wired->board, "panel", "model"));
	for (enum bus_type each = 0; each < BUS_TYPE_COUNT; each++)
		if (strcmp(bus_type_name(each), type) == 0)
			wired->bus.type = each;
	if (!*wired->bus.device)
		snprintf(wired->bus.device, BUS_PATH_SIZE, "%s",
		         board_value(wired->board, "bus", "device"));
}

int setup_choose_panel(struct setup *setup)
{
	struct wired_panel *wired = &setup->wired;
	int r = wired->board || wired->bus_known ? 0 : ask_kind(setup);

	if (r < 0)
		return r;
	if (wired->board)
		look_up_board(wired);
	r = setup_choose_framebuffer(setup);
	if (r < 0)
		return r;
	return wired->model ? 0 : setup_ask_model(setup, wired->bus.type, &wired->model);
}
