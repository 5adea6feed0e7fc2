#include <string.h>

#include "common/ini.h"
#include "config/claims.h"
#include "config/panel_file.h"
#include "model/settings_check.h"
#include "tests/fuzz/fuzz.h"

static void require(bool condition)
{
	if (!condition)
		abort();
}

/* What the rest of the daemon takes for granted. */
static void check_accepted(const struct panel_settings *panel)
{
	const struct bus_settings *bus = &panel->bus;
	bool parallel = bus->type == BUS_8080 || bus->type == BUS_6800;
	const char *key;

	require(panel_settings_check(panel, &key, NULL) == 0);
	require(panel->rotate >= 0 && panel->rotate < 360 && panel->rotate % 90 == 0);
	require(panel->init_commands <= PANEL_MAX_INIT_COMMANDS);
	for (int i = 0; i < panel->init_commands; i++)
		require(panel->init[i].size > 0 && panel->init[i].size <= PANEL_MAX_INIT_BYTES);
	require(strnlen(bus->device, BUS_PATH_SIZE) < BUS_PATH_SIZE);
	require(bus->type == BUS_FRAMEBUFFER
	                ? *bus->device
	                : (*bus->device == '/') == (bus->type != BUS_VIRTUAL && !parallel));
	for (int line = 0; line < BUS_LINE_COUNT; line++) {
		require(strnlen(bus->lines[line], BUS_LINE_SIZE) < BUS_LINE_SIZE);
		require(line < BUS_LINE_D0 || (*bus->lines[line] != '\0') == parallel);
	}
	require((*bus->lines[BUS_LINE_DC] != '\0') == (parallel || bus->type == BUS_SPI));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct line_reader *reader = line_reader_create_from_memory(data, size, INI_MAX_LINE);
	struct panel_file file = {.report = {.path = "folder/fuzz.conf", .silent = true}};

	panel_file_parse(&file, reader);
	line_reader_destroy(reader);
	if (file.report.errors > 0)
		return 0;
	check_accepted(&file.config.panel);
	/* Against itself, every claim is a clash. */
	claims_check(&file, &(struct config){.panels = &file.config, .count = 1});
	require((file.report.errors > 0) == (file.config.panel.bus.type != BUS_VIRTUAL));
	return 0;
}
