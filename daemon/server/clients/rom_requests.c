/* Requests that need a font ROM, for which the event loop does not wait. */

#include <errno.h>

#include "server/clients/handlers.h"

_Static_assert(PROTOCOL_MAX_ROM_READ <= FONT_ROM_MAX_FETCH, "a read takes one fetch");
_Static_assert(CONFIG_MAX_PANELS <= 32, "`probed` has a bit for each");

static void on_fetched(struct rom_wait *wait)
{
	struct client *client = CONTAINER_OF(wait, struct client, rom_wait);

	client->held = false;
	client_schedule(client);
}

static int hold_for_fetch(struct call *call, struct panel_rom *rom, uint32_t address, size_t size)
{
	struct client *client = call->client;
	int r = panel_rom_fetch(rom, address, size, &client->rom_wait, call->error);

	if (r < 0)
		return r;
	client->rom_wait.resume = on_fetched;
	client->held = true;
	return DISPATCH_AGAIN;
}

/* Returns whether the client is held. */
static bool probe_once(struct call *call, struct served_panel *panel)
{
	uint32_t *probed = &call->client->rom_wait.probed, bit = UINT32_C(1) << panel->slot;

	if (!panel->rom.rom || (*probed & bit))
		return false;
	*probed |= bit;
	return hold_for_fetch(call, &panel->rom, 0, 0) == DISPATCH_AGAIN;
}

/* Those that report on a ROM see it as it is now. */
static bool probe_first(struct call *call)
{
	struct client_set *set = call->client->set;
	uint16_t opcode = call->request->opcode;

	for (size_t i = 0; opcode == OP_LIST_PANELS && i < set->panels->count; i++)
		if (probe_once(call, set->panels->at[i]))
			return true;
	return (opcode == OP_GET_PANEL || opcode == OP_LIST_FONTS) && probe_once(call, call->panel);
}

/* Each fetch adds to the glyphs in memory or fails the request, so the repeats come to an end. */
static int run_handler(struct call *call, request_handler *handler)
{
	struct panel_rom *rom = call->panel ? &call->panel->rom : NULL;
	const struct font_rom_fetch *last;
	int r;

	if (!rom || !rom->rom)
		return handler(call);
	last = rom_wait_result(&call->client->rom_wait, rom);
	r = handler(call);
	if (r == -EAGAIN && last && last->result < 0)
		r = error_set(call->error, last->result, "%s", last->error.message);
	else if (r == -EAGAIN)
		r = hold_for_fetch(call, rom, 0, 0);
	font_rom_forget_wanted(rom->rom);
	return r;
}

int call_with_rom(struct call *call, request_handler *handler)
{
	int r = probe_first(call) ? DISPATCH_AGAIN : run_handler(call, handler);

	if (r != DISPATCH_AGAIN)
		rom_wait_reset(&call->client->rom_wait);
	return r;
}

int on_read_font_rom(struct call *call)
{
	const struct request *request = call->request;
	struct panel_rom *rom = &call->panel->rom;
	const struct font_rom_fetch *fetch;

	if (!rom->rom)
		return error_set(call->error, -ENODEV,
		                 "panel %s has no [font-rom] in its panel file",
		                 call->panel->config.panel.name);
	fetch = rom_wait_result(&call->client->rom_wait, rom);
	if (!fetch)
		return hold_for_fetch(call, rom, request->address, request->count);
	if (fetch->result < 0)
		return error_set(call->error, fetch->result, "%s", fetch->error.message);
	return call_answer(call, &(struct bytes){fetch->data, request->count});
}
