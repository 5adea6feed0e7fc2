#pragma once

#include "server/clients/call.h"

/* panel_requests.c */
request_handler on_get_panel, on_list_panels, on_list_models, on_screenshot, on_wait_shown,
	on_watch, on_set_control, on_command, on_list_keys, on_press;

/* layer_requests.c */
request_handler on_create_layer, on_open_layer, on_close_layer, on_list_layers, on_remove_layers,
	on_commit, on_discard, on_layer_setting;

/* draw_requests.c */
request_handler on_clear, on_pixel, on_line, on_rectangle, on_arc, on_points, on_blit, on_text,
	on_scroll_text, on_measure_text, on_list_fonts;

/* rom_requests.c */
request_handler on_read_font_rom;

/* Runs a handler. Where that needs something from a font ROM, the client is held while the ROM's
 * thread reads it, and the result is DISPATCH_AGAIN. */
int call_with_rom(struct call *call, request_handler *handler);
