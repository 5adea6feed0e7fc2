/* Requests about a panel as a whole. */

#include <errno.h>
#include <string.h>

#include "client/lib/connection.h"
#include "protocol/keys.h"

/* `list` is the address of a pointer to the items. */
static int get_list(struct oled *oled, enum opcode opcode, const char *panel, size_t item_size,
                    void *list)
{
	struct answer answer = {.item_size = item_size};
	int r = connection_call(oled, &(struct request){opcode, .panel = panel}, &answer);

	if (r < 0)
		buffer_finish(&answer.items);
	memcpy(list, &answer.items.data, sizeof(answer.items.data));
	return r < 0 ? r : (int)(buffer_size(&answer.items) / item_size);
}

int oled_list_panels(struct oled *oled, struct oled_panel_info **list)
{
	return get_list(oled, OP_LIST_PANELS, NULL, sizeof(**list), list);
}

int oled_list_models(struct oled *oled, struct oled_model_info **list)
{
	return get_list(oled, OP_LIST_MODELS, NULL, sizeof(**list), list);
}

int oled_list_fonts(struct oled *oled, const char *panel, struct oled_font_info **list)
{
	return get_list(oled, OP_LIST_FONTS, panel, sizeof(**list), list);
}

int oled_list_layers(struct oled *oled, const char *panel, struct oled_layer_info **list)
{
	return get_list(oled, OP_LIST_LAYERS, panel, sizeof(**list), list);
}

int oled_list_keys(struct oled *oled, const char *panel, struct oled_key_info **list)
{
	return get_list(oled, OP_LIST_KEYS, panel, sizeof(**list), list);
}

int oled_get_panel(struct oled *oled, const char *panel, struct oled_panel_info *info)
{
	memset(info, 0, sizeof(*info));
	return connection_call(oled, &(struct request){OP_GET_PANEL, .panel = panel},
	                       &(struct answer){info});
}

static int set_control(struct oled *oled, enum opcode opcode, const char *panel, int value)
{
	return connection_call(oled, &(struct request){opcode, .panel = panel, .value = value},
	                       NULL);
}

int oled_set_contrast(struct oled *oled, const char *panel, int contrast)
{
	return set_control(oled, OP_SET_CONTRAST, panel, contrast);
}

int oled_set_invert(struct oled *oled, const char *panel, int invert)
{
	return set_control(oled, OP_SET_INVERT, panel, invert != 0);
}

int oled_set_power(struct oled *oled, const char *panel, enum oled_power power)
{
	return set_control(oled, OP_SET_POWER, panel, (int)power);
}

int oled_send_command(struct oled *oled, const char *panel, const uint8_t *bytes, size_t count)
{
	struct request request = {OP_COMMAND, .panel = panel,
	                          .data = {bytes, bytes ? (uint32_t)MIN(count, UINT32_MAX) : 0}};

	return connection_call(oled, &request, NULL);
}

int oled_press(struct oled *oled, const char *panel, enum oled_key key, uint32_t flags)
{
	struct request request = {OP_PRESS, .panel = panel, .value = (int32_t)key, .flags = flags};

	return connection_call(oled, &request, NULL);
}

const char *oled_key_name(enum oled_key key)
{
	return key_name(key);
}

int oled_wait_shown(struct oled *oled, const char *panel)
{
	return connection_call(oled, &(struct request){OP_WAIT_SHOWN, .panel = panel}, NULL);
}

int oled_remove_layers(struct oled *oled, const char *panel, const char *name, uint32_t flags)
{
	struct request request = {OP_REMOVE_LAYERS, .panel = panel, .name = name, .flags = flags};
	uint32_t count = 0;
	int r = connection_call(oled, &request, &(struct answer){&count});

	return r < 0 ? r : (int)count;
}

int oled_screenshot(struct oled *oled, const char *panel, uint32_t flags, uint8_t **rgb, int *width,
                    int *height)
{
	struct request request = {OP_SCREENSHOT_STRIPS, .panel = panel, .flags = flags};
	struct reply_screenshot shot = {0};
	struct answer answer = {&shot, .strips = true};
	int r;

	/* An older daemon has no screen that takes more than one strip. */
	if (request_check_version(&request, oled->version, NULL) < 0)
		request.opcode = OP_SCREENSHOT;
	r = connection_call(oled, &request, &answer);
	if (r == 0 &&
	    (shot.width <= 0 || shot.height <= 0 ||
	     buffer_size(&answer.items) != (uint64_t)shot.width * (uint64_t)shot.height * 3))
		r = error_set(&oled->error, -EPROTO, "the screenshot is incomplete");
	if (r < 0)
		buffer_finish(&answer.items);
	*rgb = answer.items.data;
	if (r < 0)
		return r;
	*width = shot.width;
	*height = shot.height;
	return 0;
}

int oled_read_font_rom(struct oled *oled, const char *panel, uint32_t address, void *data,
                       size_t size)
{
	for (size_t done = 0; done < size;) {
		struct request request = {
			OP_READ_FONT_ROM, .panel = panel, .address = address + (uint32_t)done,
			.count = (uint32_t)MIN(size - done, PROTOCOL_MAX_ROM_READ)};
		struct bytes bytes = {0};
		int r = connection_call(oled, &request, &(struct answer){&bytes});

		if (r < 0)
			return r;
		if (!bytes.data || bytes.size != request.count)
			return error_set(&oled->error, -EPROTO,
			                 "the font ROM's data is incomplete");
		memcpy((uint8_t *)data + done, bytes.data, bytes.size);
		done += bytes.size;
	}
	return 0;
}

int oled_watch(struct oled *oled, const char *panel)
{
	struct request request = {OP_WATCH, next_number(&oled->last_serial), .panel = panel};
	int r = connection_queue(oled, &request);

	return r < 0 ? r : connection_flush(oled);
}
