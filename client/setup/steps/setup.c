#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "bus/boot_flash.h"
#include "model/boards.h"
#include "setup/host/host.h"
#include "setup/steps/dialog.h"

static int read_flags(struct context *context, struct wired_panel *wired)
{
	const struct option_value *own = context->own;
	const char *board = own[SETUP_BOARD].string, *model = own[SETUP_MODEL].string;
	const char *device = own[SETUP_DEVICE].string;
	struct error *error = &context->error;

	if (board && (model || own[SETUP_BUS].given))
		return error_set(error, -EINVAL, "--board gives the model and the bus");
	if (board && !(wired->board = board_find(board, error)))
		return error_set(error, -EINVAL, "--board %s: %s", board, error->message);
	if (model && !(wired->model = model_lookup(model, error)))
		return error_set(error, -EINVAL, "--model %s: %s", model, error->message);
	if (device && spidev_refuse_boot_flash(device, error) < 0)
		return -EINVAL;
	wired->bus.type = own[SETUP_BUS].number;
	if (!own[SETUP_BUS].given && own[SETUP_ADDRESS].given)
		wired->bus.type = BUS_I2C;
	else if (!own[SETUP_BUS].given && device)
		wired->bus.type = strstr(device, "i2c")       ? BUS_I2C
		                  : strstr(device, "/dev/fb") ? BUS_FRAMEBUFFER
		                                              : BUS_SPI;
	wired->bus_known = own[SETUP_BUS].given || wired->bus.type != BUS_VIRTUAL;
	if (wired->model && !(wired->model->buses & 1u << wired->bus.type))
		return error_set(error, -EINVAL, "%s has no %s bus; see 'oledctl models'",
		                 wired->model->name, bus_type_name(wired->bus.type));
	wired->bus.address = own[SETUP_ADDRESS].number;
	snprintf(wired->bus.device, BUS_PATH_SIZE, "%s", device ? device : "");
	return 0;
}

int setup_check(struct context *context)
{
	const char *name = context->options.panel;

	if (name && (*name == '.' || *name == '#' || strchr(name, '/')))
		return error_set(&context->error, -EINVAL,
		                 "--panel: a name has no '/', and no '.' or '#' first");
	if (context->own[SETUP_CONFIG].given && context->own[SETUP_PAGES].given)
		return error_set(&context->error, -EINVAL,
		                 "--config writes only the panel file, so it takes no --pages");
	return read_flags(context, &(struct wired_panel){0});
}

/* Before any question, so that no answer is wasted. */
static int prepare_folder(struct setup *setup)
{
	if (host_make_folder(setup->folder) && access(setup->folder, W_OK) == 0)
		return 0;
	if (!setup->file_only && errno == EACCES)
		return error_set(setup->error, -EACCES,
		                 "setup changes %s and the system: run it with sudo",
		                 setup->folder);
	return error_set(setup->error, -EIO, "cannot write to %.300s: %m", setup->folder);
}

enum step_flags {
	NEW_FILE_ONLY = 1 << 0, /* not when an existing file is kept */
	SYSTEM_ONLY = 1 << 1,   /* not with --config */
};

static const struct setup_step {
	int (*run)(struct setup *setup);
	unsigned flags;
} steps[] = {
	{setup_require_pages},
	{prepare_folder},
	{setup_read_existing},
	{setup_choose_panel, NEW_FILE_ONLY},
	{setup_switch_bus_on, SYSTEM_ONLY},
	{setup_find_wiring, NEW_FILE_ONLY},
	{setup_compose_file, NEW_FILE_ONLY},
	{setup_keep_pwm, NEW_FILE_ONLY | SYSTEM_ONLY},
	{setup_write_file, NEW_FILE_ONLY},
	{setup_join_group, SYSTEM_ONLY},
	{setup_start_daemon, SYSTEM_ONLY},
	{setup_handle_case_service, SYSTEM_ONLY},
	{setup_check_picture, SYSTEM_ONLY},
	{setup_offer_pwm, NEW_FILE_ONLY | SYSTEM_ONLY},
	{setup_choose_pages, SYSTEM_ONLY},
	{setup_choose_care, SYSTEM_ONLY},
	{setup_start_pages, SYSTEM_ONLY},
	{setup_say_what_is_next},
};

int setup_run(struct context *context)
{
	const char *folder = context->own[SETUP_CONFIG].string;
	struct setup setup = {
		.context = context,
		.error = &context->error,
		.yes = context->own[SETUP_YES].given,
		.file_only = folder,
		.replacing = context->own[SETUP_REPLACE].given,
	};
	int r = read_flags(context, &setup.wired);

	snprintf(setup.folder, sizeof(setup.folder), "%s",
	         folder ? folder : HOST_PATH(CONFIG_DEFAULT_DIR));
	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(steps); i++)
		if (!(steps[i].flags &
		      ((setup.keeping ? NEW_FILE_ONLY : 0) | (setup.file_only ? SYSTEM_ONLY : 0))))
			r = steps[i].run(&setup);
	config_finish(&setup.others);
	return r;
}
