/* Requests about a panel as a whole, and its keys. */

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "server/clients/handlers.h"
#include "server/clients/hang_up_order.h"
#include "server/clients/key_routing.h"

#define COPY(array, text) snprintf(array, sizeof(array), "%s", text)

static void send_panel(struct call *call, struct served_panel *panel, enum message_kind kind)
{
	const struct panel_settings *settings = &panel->config.panel;
	const struct output_info *output = panel_thread_info(panel->thread);
	struct oled_panel_info info = {
		.width = panel->scene.width,
		.height = panel->scene.height,
		.depth = panel->scene.depth,
		.rotate = settings->rotate,
		.fps = settings->fps,
		.contrast = panel->applied.contrast,
		.state = served_panel_progress(panel).state,
		.power = panel->applied.power,
		.speed = output->speed,
		.config_checksum = panel->config.checksum,
		.flags = output->flags |
	                 (call->client->set->panels->unconfigured ? OLED_PANEL_DEFAULT : 0) |
	                 (panel->applied.invert ? OLED_PANEL_INVERTED : 0),
	};
	struct panel_status status;
	struct error rom = {""};

	panel_thread_get_status(panel->thread, &status);
	info.frames = status.statistics.frames;
	info.bytes = status.statistics.bytes;
	info.faults = status.faults;
	info.call_ns = status.statistics.measured.call;
	info.gpio_ns = status.statistics.measured.gpio;
	info.byte_ns = status.statistics.measured.byte;
	info.frame_us = status.statistics.frame_time;
	if (panel->rom.rom)
		info.font_rom = panel_rom_check(&panel->rom, &rom) == 0 &&
		                                font_rom_status(panel->rom.rom, &rom) == 0
		                        ? OLED_FONT_ROM_PRESENT
		                        : OLED_FONT_ROM_MISSING;
	COPY(info.name, settings->name);
	COPY(info.model, output->model);
	COPY(info.controller, output->controller);
	COPY(info.bus, output->bus);
	COPY(info.device, output->device);
	COPY(info.error, status.last_error.message);
	COPY(info.font_rom_error, rom.message);
	client_send(call->client, call->header, kind, &info);
}

int on_get_panel(struct call *call)
{
	send_panel(call, call->panel, MESSAGE_DONE);
	return DISPATCH_ANSWERED;
}

int on_list_panels(struct call *call)
{
	struct client_set *set = call->client->set;

	for (size_t i = 0; i < set->panels->count; i++)
		send_panel(call, set->panels->at[i], MESSAGE_ITEM);
	return 0;
}

int on_list_models(struct call *call)
{
	const struct model *model;

	for (size_t i = 0; (model = model_at(i)); i++) {
		struct oled_model_info info;

		model_describe(model, &info);
		client_send(call->client, call->header, MESSAGE_ITEM, &info);
	}
	return 0;
}

/* All are queued at once, so they show one moment. The last is the `done`. */
static int send_strips(struct call *call, int width, int height, const uint8_t *rgb)
{
	uint32_t row = 3 * (uint32_t)width, left = row * (uint32_t)height;
	struct reply_screenshot strip = {
		width, height, {rgb, PROTOCOL_MAX_PIXEL_BYTES / row * row}};

	for (; left > strip.rgb.size; left -= strip.rgb.size, strip.rgb.data += strip.rgb.size)
		client_send(call->client, call->header, MESSAGE_ITEM, &strip);
	strip.rgb.size = left;
	return call_answer(call, &strip);
}

static int send_screenshot(struct call *call)
{
	struct served_panel *panel = call->panel;
	struct frame_layout layout = panel_thread_info(panel->thread)->layout;
	bool glass = call->request->flags & OLED_SCREENSHOT_GLASS;
	int width = glass ? layout.glass_width : panel->scene.width;
	int height = glass ? layout.glass_height : panel->scene.height, r;
	size_t size = (size_t)3 * width * height;
	uint8_t *rgb;

	if (size > PROTOCOL_MAX_PIXEL_BYTES && call->request->opcode == OP_SCREENSHOT)
		return error_set(call->error, -EMSGSIZE,
		                 "a screenshot of %dx%d needs liboled 1.2 or later; older versions "
		                 "take up to %d pixels",
		                 width, height, PROTOCOL_MAX_PIXEL_BYTES / 3);
	r = client_charge_answer(call->client, size, call->error);
	if (r < 0)
		return r;
	rgb = calloc(size, 1);
	if (!rgb)
		return error_set(call->error, -ENOMEM, "out of memory");
	call->client->seen[panel->slot] = served_panel_progress(panel).shown;
	r = panel_thread_screenshot(panel->thread, glass, rgb);
	if (r == -EOPNOTSUPP)
		error_format(call->error, "only a virtual panel has an emulated screen to look at");
	else if (r < 0)
		error_format(call->error, "cannot take a screenshot: %s", strerror(-r));
	else
		r = send_strips(call, width, height, rgb);
	free(rgb);
	return r;
}

/* It waits for the changes so far, but not for those that are made meanwhile. */
int on_screenshot(struct call *call)
{
	struct client *client = call->client;

	if (!client->screenshot_due) {
		if (hold_behind_hung_up(client, call->panel, NULL))
			return DISPATCH_AGAIN;
		client->screenshot_due = true;
		client_wait(client, call->header, call->panel, WAIT_SCREENSHOT, call->panel->serial,
		            0, 0);
	}
	return client->held ? DISPATCH_AGAIN : send_screenshot(call);
}

int on_wait_shown(struct call *call)
{
	/* This answers for the queued frames before it, so they are saved like other changes. */
	if (call->panel->store.frames_unsaved) {
		call->panel->scene.unsaved = true;
		served_panel_update(call->panel);
	}
	call->panel->awaited_save = call->panel->store.batch;
	return call_answer_when_shown(call, 0);
}

int on_watch(struct call *call)
{
	client_wait(call->client, call->header, call->panel, WAIT_CHANGE,
	            call->client->seen[call->panel->slot] + 1, 0, 0);
	return DISPATCH_ANSWERED;
}

int on_set_control(struct call *call)
{
	struct panel_controls *asked = &call->panel->asked;
	int value = call->request->value;

	if (call->request->opcode == OP_SET_CONTRAST)
		asked->contrast = value;
	else if (call->request->opcode == OP_SET_INVERT)
		asked->invert = value;
	else
		asked->power = (enum oled_power)value;
	served_panel_save_controls(call->panel);
	call->panel->scene.activity = true;
	served_panel_update(call->panel);
	return call_answer_when_shown(call, 0);
}

int on_command(struct call *call)
{
	struct bytes command = call->request->data;
	int r = call_require_root(call, "send raw controller commands");

	if (r == 0)
		r = served_panel_send_command(call->panel, command.data, command.size, call->error);
	return r < 0 ? r : call_answer_when_shown(call, 0);
}

int on_list_keys(struct call *call)
{
	struct oled_key_info info;

	for (int key = 0; key < KEY_COUNT; key++)
		if (input_describe(&call->panel->input, key, &info))
			client_send(call->client, call->header, MESSAGE_ITEM, &info);
	return 0;
}

int on_press(struct call *call)
{
	key_routing_click(call->client->set, call->panel, (enum oled_key)call->request->value,
	                  call->request->flags & OLED_PRESS_HOLD);
	return 0;
}
