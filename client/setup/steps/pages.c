/* Offers the stock pages, and starts oled-pages. Only an unchanged copy of a stock page is ever
 * removed, and no page file is overwritten. */

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "setup/host/host.h"
#include "setup/steps/dialog.h"

#define NOT_INSTALLED "oled-pages is not installed; scripts/install installs it"
#define DECLINED_FILE PAGES_DIR "/none.txt"
#define DECLINED_TEXT "While this file is here, 'oledctl setup --yes' does not start the pages.\n"

static const struct answer choices[] = {
	[PAGES_STATUS] = {"status", "Name, address, CPU, temperature, memory and disk"},
	[PAGES_NOW_PLAYING] = {"now-playing", "What is playing, or else the time"},
	[PAGES_CLOCK] = {"clock", "The time and the date"},
	[PAGES_DISKS] = {"disks", "How full each disk is"},
	[PAGES_NETWORK] = {"network", "Each network interface and its traffic"},
	[PAGES_SPECTRUM] = {"spectrum", "The music as a spectrum"},
	[PAGES_VU] = {"vu", "The music on two level meters"},
	[PAGES_NONE] = {"none", "Nothing: my own programs draw"},
	[PAGES_KEEP] = {"keep", "The pages that are in " PAGES_DIR},
};

static bool page_files_exist(void)
{
	return host_has_file(HOST_PATH(PAGE_FILES));
}

static int read_stock(struct text_file *text, const char *name, struct error *error)
{
	char relative[NAME_MAX], path[PATH_MAX];
	int r;

	snprintf(relative, sizeof(relative), "pages/%s.conf", name);
	r = host_find_stock_file(relative, path, error);
	return r < 0 ? r : text_file_read(text, path, error);
}

static void copy_path(char path[PATH_MAX], const char *name)
{
	snprintf(path, PATH_MAX, "%s/%s.conf", HOST_PATH(PAGES_DIR), name);
}

static bool is_unchanged_copy(const char *path, const char *name)
{
	struct text_file stock, copy;

	return read_stock(&stock, name, NULL) == 0 && text_file_read(&copy, path, NULL) == 0 &&
	       stock.size == copy.size && memcmp(stock.bytes, copy.bytes, copy.size) == 0;
}

static int write_in_folder(const struct text_file *text, const char *path, struct error *error)
{
	host_make_folder(HOST_PATH(PAGES_DIR));
	return text_file_write(text, path, error);
}

int page_files_add_copy(const char *name, struct error *error)
{
	struct text_file stock;
	char path[PATH_MAX];
	struct stat status;
	int r;

	copy_path(path, name);
	if (lstat(path, &status) == 0) {
		if (!is_unchanged_copy(path, name))
			say("Keeping %s, which differs from the stock page.", path);
		return 0;
	}
	r = read_stock(&stock, name, error);
	if (r == 0)
		r = write_in_folder(&stock, path, error);
	if (r == 0)
		say("Wrote %s.", path);
	return r;
}

static int page_files_remove_copy(const char *name, struct error *error)
{
	char path[PATH_MAX];
	int r;

	copy_path(path, name);
	if (!is_unchanged_copy(path, name)) {
		if (access(path, F_OK) == 0)
			say("Keeping %s too, as it differs from the stock page.", path);
		return 0;
	}
	r = host_remove_file(path, error);
	if (r == 0)
		say("Removed %s, an unchanged copy of the stock page.", path);
	return r;
}

/* Whether the last answer was "none". systemd cannot tell that from a service that is new. */
static bool page_files_declined(void)
{
	return access(HOST_PATH(DECLINED_FILE), F_OK) == 0;
}

static int page_files_set_declined(bool declined, struct error *error)
{
	struct text_file note = {0};

	if (!declined)
		return host_remove_file(HOST_PATH(DECLINED_FILE), error);
	text_file_splice(&note, 0, 0, DECLINED_TEXT);
	return page_files_declined() ? 0 : write_in_folder(&note, HOST_PATH(DECLINED_FILE), error);
}

int setup_require_pages(struct setup *setup)
{
	if (setup->context->own[SETUP_PAGES].given && !host_has_pages())
		return error_set(setup->error, -ENOENT, "--pages: " NOT_INSTALLED);
	return 0;
}

/* A page that names no panel goes to the first. */
static bool is_first_panel(const struct setup *setup)
{
	struct oled_panel_info first;

	if (setup->connected && oled_get_panel(setup->context->oled, NULL, &first) == 0)
		return strcmp(first.name, setup->name) == 0;
	for (size_t i = 0; i < setup->others.count; i++)
		if (strcmp(setup->others.panels[i].panel.name, setup->name) < 0)
			return false;
	return true;
}

static int ask_which(struct setup *setup)
{
	const struct option_value *flag = &setup->context->own[SETUP_PAGES];
	bool has_files = page_files_exist();
	int usual = has_files ? PAGES_KEEP : PAGES_STATUS;

	if (flag->given)
		return flag->number;
	return ask_choice(setup, "What should the screen show while nothing else draws?", choices,
	                  PAGES_KEEP + has_files, page_files_declined() ? PAGES_NONE : usual);
}

static int switch_off(struct setup *setup)
{
	int r = page_files_set_declined(true, setup->error);

	if (r < 0 || !setup_uses_systemd(setup))
		return r;
	return host_run(setup->error, "systemctl", "disable", "--quiet", "--now", PAGES_SERVICE);
}

static int use_stock_page(struct setup *setup, int chosen)
{
	bool needs_sound = chosen == PAGES_SPECTRUM || chosen == PAGES_VU;
	bool needs_player = needs_sound || chosen == PAGES_NOW_PLAYING;
	int r = 0;

	for (int other = 0; r == 0 && other < PAGES_NONE; other++)
		if (other != chosen)
			r = page_files_remove_copy(choices[other].name, setup->error);
	/* An empty folder means the status page, which then improves with each upgrade. */
	if (r < 0 || (chosen == PAGES_STATUS && !page_files_exist()))
		return r;
	r = page_files_add_copy(choices[chosen].name, setup->error);
	if (r == 0 && needs_player)
		r = setup_add_player_files(setup);
	return r == 0 && needs_sound ? setup_connect_sound(setup) : r;
}

int setup_choose_pages(struct setup *setup)
{
	bool named = setup->context->own[SETUP_PAGES].given;
	int r;

	if (!host_has_pages()) {
		say("There is no status page, as " NOT_INSTALLED ".");
		return 0;
	}
	setup->first_panel = is_first_panel(setup);
	if (setup->yes && !named && page_files_declined())
		return 0;
	if (!setup->first_panel) {
		say("Pages go to the first panel. For this one, a page file needs 'panel = %s' "
		    "under [page].",
		    setup->name);
		if (!named)
			return 0;
	}
	r = ask_which(setup);
	if (r < 0)
		return r;
	if (r == PAGES_NONE)
		return switch_off(setup);
	setup->wants_pages = true;
	r = r == PAGES_KEEP ? 0 : use_stock_page(setup, r);
	return r < 0 ? r : page_files_set_declined(false, setup->error);
}

static int start_service(struct setup *setup)
{
	int r = host_run(setup->error, "systemctl", "enable", "--quiet", PAGES_SERVICE);

	if (r < 0)
		return r;
	/* A running service still has its last good pages, which a restart would lose. */
	if (host_run(NULL, PAGES_PROGRAM, "--check") < 0)
		return error_set(setup->error, -EINVAL,
		                 "the panel is set up, but a page file has an error, which "
		                 "'oled-pages --check' names; correct it, then run setup again");
	if (host_run(setup->error, "systemctl", "restart", PAGES_SERVICE) < 0)
		return error_set(setup->error, -EIO, "%s; 'journalctl -u oled-pages' has the cause",
		                 setup->error->message);
	setup->pages_running = true;
	return 0;
}

/* The number of visible layers on the panel that are the pages', or that are not. */
static int count_layers(struct setup *setup, bool of_pages)
{
	struct oled_layer_info *layers = NULL;
	int count = oled_list_layers(setup->context->oled, setup->name, &layers), found = 0;

	for (int i = 0; i < count; i++)
		found += !(layers[i].flags & OLED_LAYER_HIDDEN) &&
		         of_pages == (strcmp(layers[i].name, PAGES_LAYER_NAME) == 0);
	oled_free(layers);
	return found;
}

int setup_start_pages(struct setup *setup)
{
	int r = setup->wants_pages && setup_uses_systemd(setup) ? start_service(setup) : 0;

	if (r < 0)
		return r;
	if (setup->connected && count_layers(setup, true) > 0)
		setup->pages_running = true;
	else if (!setup->first_panel)
		setup->pages_running = false;
	if (setup->wants_pages && !setup->pages_running && !setup_uses_systemd(setup))
		say("To show the pages, run 'oled-pages', and have the system start it at boot.");
	if (!setup->pages_running)
		return 0;
	r = setup_remove_card(setup);
	if (r == 0 && count_layers(setup, false) > 0)
		say("Pages give way to the other layers on this panel: see 'oledctl layers'.");
	return r;
}
