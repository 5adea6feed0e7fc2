#include "config/claims.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "config/key_types.h"

#define MAX_CLAIMS (BUS_LINE_COUNT + INPUT_LINES + 3)

struct claim {
	const struct key *key;
	const char *section, *name;
	bool is_device;
	int address;    /* on a shared I2C bus; otherwise 0 */
	bool shareable; /* with the same key of another panel */
};

/* A parallel bus sets D/C in one call with its data lines, which are its own. */
static bool is_shareable(const struct bus_settings *bus, const char *name)
{
	return name == bus->lines[BUS_LINE_RESET] || name == bus->lines[BUS_LINE_POWER] ||
	       (name == bus->lines[BUS_LINE_DC] && bus->type == BUS_SPI);
}

/* How many devices or lines the key names. */
static int count_names(const struct key_type *type)
{
	if (type == &key_data_lines)
		return BUS_DATA_LINES;
	if (type == &key_knob)
		return 2;
	return type == &key_device || type == &key_gpio || type == &key_optional_gpio ||
	       type == &key_backlight;
}

static size_t list_claims(const struct panel_config *config, struct claim claims[MAX_CLAIMS])
{
	const struct bus_settings *bus = &config->panel.bus;
	size_t count = 0;

	for (const struct panel_section *section = panel_sections; section->name; section++) {
		if (bus->type == BUS_VIRTUAL && strcmp(section->name, "input") != 0)
			continue;
		for (const struct key *key = section->keys; key->name; key++) {
			const char *name = key_field(key, config);
			int address =
				name == bus->device && bus->type == BUS_I2C ? bus->address : 0;

			for (int n = count_names(key->type); n > 0 && *name;
			     n--, name += BUS_LINE_SIZE)
				claims[count++] = (struct claim){key,     section->name,
				                                 name,    key->type == &key_device,
				                                 address, is_shareable(bus, name)};
		}
	}
	return count;
}

static bool same_node(const char *a, const char *b)
{
	struct stat first, second;

	return strcmp(a, b) == 0 ||
	       (stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
	        first.st_ino == second.st_ino);
}

static const struct claim *find_conflict(const struct claim *claim, const struct claim *others,
                                         size_t count)
{
	for (const struct claim *other = others; other < others + count; other++) {
		if (claim->is_device != other->is_device || claim->address != other->address)
			continue;
		if (claim->key == other->key && claim->shareable && other->shareable)
			continue;
		if (claim->is_device ? same_node(claim->name, other->name)
		                     : strcasecmp(claim->name, other->name) == 0)
			return other;
	}
	return NULL;
}

static void report_clash(struct panel_file *file, const struct claim *claim, const char *holder)
{
	int line = given_keys_line(&file->given, claim->key);
	const char *device =
		file->config.panel.bus.type == BUS_FRAMEBUFFER ? "framebuffer" : "chip select";

	if (claim->address)
		report_error(
			&file->report, line,
			"address 0x%02x on %s is already used by %s; strap one module to the other address, or use another bus",
			claim->address, claim->name, holder);
	else
		report_error(&file->report, line, "%s is already used by %s; give each its own %s",
		             claim->name, holder,
		             claim->key->type == &key_backlight ? "backlight"
		             : claim->is_device                 ? device
		                                                : "line");
}

static bool find_holder(const struct claim *claim, const struct config *others, char *holder,
                        size_t size)
{
	for (size_t i = 0; i < others->count; i++) {
		struct claim theirs[MAX_CLAIMS];
		size_t count = list_claims(&others->panels[i], theirs);
		const struct claim *other = find_conflict(claim, theirs, count);

		if (other) {
			snprintf(holder, size, "panel \"%s\" ([%s] %s)",
			         others->panels[i].panel.name, other->section, other->key->name);
			return true;
		}
	}
	return false;
}

void claims_check(struct panel_file *file, const struct config *others)
{
	struct claim claims[MAX_CLAIMS];
	size_t count = list_claims(&file->config, claims);

	for (size_t i = 0; i < count; i++) {
		const struct claim *other = find_conflict(&claims[i], claims, i);
		char holder[2 * PANEL_NAME_SIZE];

		if (other)
			snprintf(holder, sizeof(holder), "\"%s\" on line %d", other->key->name,
			         given_keys_line(&file->given, other->key));
		if (other || find_holder(&claims[i], others, holder, sizeof(holder)))
			report_clash(file, &claims[i], holder);
	}
}
