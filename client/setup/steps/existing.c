/* The panel files that are there already, and where the new one goes among them. */

#include <dirent.h>
#include <errno.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "config/config.h"
#include "setup/host/host.h"
#include "setup/host/panel_text.h"
#include "setup/steps/dialog.h"

/* The ending of a file that exists may be in capitals. */
static void use_name(struct setup *setup, const char *name)
{
	DIR *folder = opendir(setup->folder);
	size_t length = strlen(name);

	snprintf(setup->name, sizeof(setup->name), "%s", name);
	snprintf(setup->path, sizeof(setup->path), "%s/%s.conf", setup->folder, name);
	for (const struct dirent *entry; folder && (entry = readdir(folder));)
		if (strncmp(entry->d_name, name, length) == 0 &&
		    strcasecmp(entry->d_name + length, ".conf") == 0)
			snprintf(setup->path, sizeof(setup->path), "%s/%s", setup->folder,
			         entry->d_name);
	if (folder)
		closedir(folder);
}

static void use_free_name(struct setup *setup)
{
	char name[PANEL_NAME_SIZE] = SETUP_DEFAULT_NAME;

	for (int number = 2; use_name(setup, name), access(setup->path, F_OK) == 0; number++)
		snprintf(name, sizeof(name), SETUP_DEFAULT_NAME "%d", number);
}

struct panel_config *setup_find_other(const struct setup *setup, const char *name)
{
	for (size_t i = 0; i < setup->others.count; i++)
		if (strcmp(setup->others.panels[i].panel.name, name) == 0)
			return &setup->others.panels[i];
	return NULL;
}

/* Its device and lines are then free for the new file. */
static void forget_other(struct setup *setup, const char *name)
{
	struct panel_config *other = setup_find_other(setup, name);

	if (other)
		memmove(other, &setup->others.panels[--setup->others.count], sizeof(*other));
}

static int keep(struct setup *setup, const struct panel_config *old)
{
	use_name(setup, old->panel.name);
	setup->keeping = true;
	setup->config = *old;
	setup->wired = (struct wired_panel){.model = old->panel.model, .bus = old->panel.bus};
	say("Keeping %s (%s on %s).", setup->path, old->panel.model->name,
	    bus_type_name(old->panel.bus.type));
	return panel_text_read(&setup->text, setup->path, setup->error);
}

static int ask_which_panel(struct setup *setup)
{
	struct answer choices[CONFIG_MAX_PANELS];

	if (setup->others.count == 1)
		return 0;
	for (size_t i = 0; i < setup->others.count; i++)
		choices[i] = (struct answer){setup->others.panels[i].panel.name,
		                             setup->others.panels[i].panel.model->name};
	return ask_choice(setup, "Which panel?", choices, (int)setup->others.count, 0);
}

static int ask_what_to_do(struct setup *setup, const struct panel_config *old)
{
	enum {
		CHECK,
		REPLACE,
		ADD
	};
	static const struct answer choices[] = {
		[CHECK] = {"check", "Keep its file, and check the picture"},
		[REPLACE] = {"replace", "Start again, and replace its file"},
		[ADD] = {"add", "Set up another panel"},
	};
	int action = setup->replacing ? REPLACE
	                              : ask_choice(setup, "A panel is set up already.", choices,
	                                           old ? ADD : ADD + 1, CHECK);
	int index;

	if (action == ADD)
		use_free_name(setup);
	if (action < 0 || action == ADD)
		return MIN(action, 0);
	index = old ? (int)(old - setup->others.panels) : ask_which_panel(setup);
	if (index < 0)
		return index;
	if (action == CHECK)
		return keep(setup, &setup->others.panels[index]);
	use_name(setup, setup->others.panels[index].panel.name);
	setup->replacing = true;
	forget_other(setup, setup->name);
	return 0;
}

static bool is_broken(const char *path)
{
	struct panel_config config;
	struct text_file text;

	return text_file_read(&text, path, NULL) == 0 &&
	       panel_text_parse(&text, NULL, NULL, &config) == -EINVAL;
}

static int set_aside(struct setup *setup, const char *path, const char *name)
{
	const char *wanted = setup->context->options.panel;
	int r;

	if (!setup->replacing || (wanted && strcmp(wanted, name) != 0)) {
		say("oledd cannot start while %s has an error.", path);
		r = ask_yes_no(setup, "Keep it only as a backup, and start again?", false);
		if (r < 0)
			return r;
		if (r == 0)
			return error_set(setup->error, -EINVAL,
			                 "correct %.300s and run setup again, or give --replace%s",
			                 path, wanted ? " without --panel" : "");
	}
	r = text_file_back_up(path, setup->error);
	return r < 0 ? r : host_remove_file(path, setup->error);
}

/* While a panel file has an error, the daemon reads none. With consent, this turns each such file
 * into a backup. `name` becomes that of the last such panel. */
static int set_broken_aside(struct setup *setup, char name[PANEL_NAME_SIZE])
{
	char pattern[PATH_MAX];
	glob_t files;
	int r = 0;

	snprintf(pattern, sizeof(pattern), "%s/[!#.]*.[cC][oO][nN][fF]", setup->folder);
	if (glob(pattern, 0, NULL, &files) != 0)
		return 0;
	for (size_t i = 0; r == 0 && i < files.gl_pathc; i++) {
		const char *path = files.gl_pathv[i], *file = basename(path);

		if (!is_broken(path))
			continue;
		snprintf(name, PANEL_NAME_SIZE, "%.*s", (int)(strrchr(file, '.') - file), file);
		r = set_aside(setup, path, name);
	}
	globfree(&files);
	return r;
}

int setup_read_existing(struct setup *setup)
{
	const char *name = setup->context->options.panel;
	const struct panel_config *old;
	char broken[PANEL_NAME_SIZE] = "";
	bool described = false;
	int r = config_load(&setup->others, setup->folder);

	if (r < 0) {
		int moved = set_broken_aside(setup, broken);

		if (moved < 0)
			return moved;
		if (*broken)
			r = config_load(&setup->others, setup->folder);
		if (*broken && !name)
			name = broken;
	}
	if (r < 0)
		return error_set(
			setup->error, -EINVAL,
			"oledd refuses %.300s, as noted above; correct that file or move it "
			"away, then run setup again",
			setup->folder);
	use_name(setup, name ? name : SETUP_DEFAULT_NAME);
	for (int option = SETUP_BOARD; option <= SETUP_ROTATE; option++)
		described |= setup->context->own[option].given;
	old = name ? setup_find_other(setup, name) : NULL;
	if (described || setup->others.count == 0 || (name && !old))
		return 0;
	return ask_what_to_do(setup, old);
}

static bool same_place(const struct bus_settings *a, const struct bus_settings *b)
{
	return strcmp(a->device, b->device) == 0 &&
	       (a->type != BUS_I2C || a->address == b->address);
}

/* The panel that has the name, or unless a name was given, the device. */
static const struct panel_config *find_conflicting_panel(const struct setup *setup)
{
	for (size_t i = 0; !setup->context->options.panel && i < setup->others.count; i++)
		if (same_place(&setup->others.panels[i].panel.bus, &setup->config.panel.bus))
			return &setup->others.panels[i];
	return setup_find_other(setup, setup->name);
}

/* What an earlier run corrected, such as the rotation, is no difference unless a flag names it. */
static bool is_same_panel(const struct setup *setup, const struct panel_settings *old)
{
	const struct panel_settings *new = &setup->config.panel;

	return old->model == new->model &&
	       old->bus.type == new->bus.type &&same_place(&old->bus, &new->bus) &&
	       (!setup->context->own[SETUP_ROTATE].given || old->rotate == new->rotate) &&
	       (!setup_option(setup, SETUP_BACKLIGHT) ||
	        !strcasecmp(old->bus.backlight, new->bus.backlight)) &&
	       !strcasecmp(old->bus.lines[BUS_LINE_DC], new->bus.lines[BUS_LINE_DC]) &&
	       !strcasecmp(old->bus.lines[BUS_LINE_RESET], new->bus.lines[BUS_LINE_RESET]);
}

static int get_consent(struct setup *setup, const struct panel_settings *old)
{
	int r;

	say("%s is there already, for %s on %s %s", setup->path, old->model->name,
	    bus_type_name(old->bus.type), old->bus.device);
	r = ask_yes_no(setup, "Replace it?", false);
	return r ? r
	         : error_set(setup->error, -EEXIST,
	                     "%.300s is unchanged; --replace replaces it, and --panel NAME adds "
	                     "another panel",
	                     setup->path);
}

int setup_write_file(struct setup *setup)
{
	const struct panel_config *old = find_conflicting_panel(setup);
	int r;

	if (old && !setup->replacing && is_same_panel(setup, &old->panel) &&
	    (!setup->config.board || setup->config.board == old->board))
		return keep(setup, old);
	if (old) {
		use_name(setup, old->panel.name);
		r = setup->replacing ? 0 : get_consent(setup, &old->panel);
		if (r < 0)
			return r;
		forget_other(setup, setup->name);
	}
	if (panel_text_parse(&setup->text, setup->path, &setup->others, &setup->config) < 0)
		return error_set(setup->error, -EINVAL,
		                 "no panel file was written, as noted above");
	r = access(setup->path, F_OK) == 0 ? text_file_back_up(setup->path, setup->error) : 0;
	if (r == 0)
		r = text_file_write(&setup->text, setup->path, setup->error);
	if (r == 0)
		say("Wrote %s.", setup->path);
	return r;
}
