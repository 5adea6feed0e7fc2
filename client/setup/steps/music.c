/* What the music pages need of the system: a stock file for each player that oled-pages does not
 * find by itself, and MPD's sound in a FIFO. */

#include <errno.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "setup/host/host.h"
#include "setup/steps/dialog.h"

#define PAGES_ENVIRONMENT "/etc/default/oled-pages"
#define RASPOTIFY_DROP_INS "/etc/systemd/system/raspotify.service.d"
#define MPD_CONF "/etc/mpd.conf"
#define FIFO_FOLDER "/run/mpd"
#define FIFO FIFO_FOLDER "/spectrum"
#define AUDIO_FILE PAGES_DIR "/audio.conf"
#define FIFO_OUTPUT                                                                                \
	"audio_output {\n\ttype \"fifo\"\n\tname \"spectrum\"\n\tpath \"" FIFO "\"\n"              \
	"\tformat \"44100:16:2\"\n}\n"

static bool is_volumio(void)
{
	return text_file_matches(HOST_PATH("/etc/os-release"), "^VOLUMIO_VERSION=");
}

static bool is_moode(void)
{
	return host_has_file(HOST_PATH("/var/local/www/db/moode-sqlite3.db"));
}

/* These bring their own squeezelite and librespot, and write mpd.conf afresh. */
static bool is_music_distribution(void)
{
	return is_volumio() || is_moode();
}

static bool has_lyrion(void)
{
	char path[PATH_MAX];

	return !is_music_distribution() && (host_find_program("squeezelite", path) ||
	                                    host_find_program("squeezeboxserver", path));
}

static bool has_raspotify(void)
{
	return !is_music_distribution() &&
	       (host_has_file(HOST_PATH("/lib/systemd/system/raspotify.service")) ||
	        host_has_file(HOST_PATH("/usr/lib/systemd/system/raspotify.service")));
}

static int advise_on_moode(struct setup *setup)
{
	say("In moOde's audio settings, switch on \"Metadata file\", which the page reads.");
	return 0;
}

static int advise_on_lyrion(struct setup *setup)
{
	if (!text_file_matches(HOST_PATH(PAGES_ENVIRONMENT), "^LYRION_PLAYER=."))
		say("In " PAGES_ENVIRONMENT ", set LYRION_PLAYER to the player's MAC address, and "
		    "LYRION_SERVER to http://HOST:9000 unless that is this machine. Then run "
		    "'sudo systemctl restart oled-pages'.");
	return 0;
}

/* The panel is set up by now, so another program's failure does not end setup. */
static void restart_player(const struct setup *setup, const char *service)
{
	if (!setup_uses_systemd(setup) || host_run(NULL, "systemctl", "daemon-reload") < 0 ||
	    host_run(NULL, "systemctl", "try-restart", service) < 0)
		say("Restart %s for this to take effect.", service);
}

static int offer_raspotify_hook(struct setup *setup)
{
	char stock[PATH_MAX], target[PATH_MAX], link[PATH_MAX];
	int r;

	if (text_file_matches(HOST_PATH("/etc/raspotify/conf"), "^[ \t]*LIBRESPOT_ONEVENT=")) {
		say("/etc/raspotify/conf sets LIBRESPOT_ONEVENT, and raspotify runs only one hook. "
		    "To show its songs, remove that line and run this again.");
		return 0;
	}
	snprintf(link, sizeof(link), "%s", HOST_PATH(RASPOTIFY_DROP_INS "/oled-pages.conf"));
	if (access(link, F_OK) == 0)
		return 0;
	r = ask_yes_no(setup, "raspotify tells its songs only to a hook. Add one, and restart it?",
	               true);
	if (r <= 0)
		return r;
	r = host_find_stock_file("raspotify.service.conf", stock, setup->error);
	if (r == 0)
		r = host_remove_file(link, setup->error); /* one into another prefix, now gone */
	if (r < 0)
		return r;
	if (!realpath(stock, target) || !host_make_folder(HOST_PATH(RASPOTIFY_DROP_INS)) ||
	    symlink(target, link) < 0)
		return error_set(setup->error, -EIO, "cannot link %.200s to %.200s: %m", link,
		                 stock);
	say("Linked %s to %s.", link, target);
	restart_player(setup, "raspotify.service");
	return 0;
}

static const struct player_system {
	const char *title, *stock_file;
	bool (*is_here)(void);
	int (*prepare)(struct setup *setup);
} systems[] = {
	{"Volumio", "volumio", is_volumio},
	{"moOde", "moode", is_moode, advise_on_moode},
	{"Lyrion or squeezelite", "lyrion", has_lyrion, advise_on_lyrion},
	{"raspotify", "raspotify", has_raspotify, offer_raspotify_hook},
};

int setup_add_player_files(struct setup *setup)
{
	int r = 0;

	for (size_t i = 0; r >= 0 && i < ARRAY_SIZE(systems); i++) {
		if (!systems[i].is_here())
			continue;
		say("Found %s.", systems[i].title);
		r = page_files_add_copy(systems[i].stock_file, setup->error);
		if (r == 0 && systems[i].prepare)
			r = systems[i].prepare(setup);
	}
	return r;
}

/* NULL if setup may add the output. */
static const char *why_not_edit_mpd_conf(struct text_file *text, const char *path)
{
	if (text_file_read(text, path, NULL) < 0)
		return "There is no " MPD_CONF " that setup can read";
	if (!text_file_matches(path, "^[ \t]*audio_output[ \t]*\\{"))
		return MPD_CONF " names no output. Name your sound card's first, as MPD stops "
				"looking for one once any is named";
	if (!host_has_file(HOST_PATH(FIFO_FOLDER)))
		return "MPD needs a folder " FIFO_FOLDER " that it can write to";
	if (text_file_add_line(text, "\n", FIFO_OUTPUT) < 0)
		return MPD_CONF " is too long for setup to edit";
	return NULL;
}

static int offer_mpd_fifo(struct setup *setup)
{
	struct text_file text;
	const char *obstacle;
	char path[PATH_MAX];
	int r;

	snprintf(path, sizeof(path), "%s", HOST_PATH(MPD_CONF));
	if (text_file_matches(path, "^[ \t]*path[ \t]+\"(/var)?" FIFO "\""))
		return 0;
	if (is_music_distribution()) {
		say("This system writes " MPD_CONF
		    " itself, so setup leaves it alone. The page stays still until the input in " AUDIO_FILE
		    " has sound: see oled-pages.conf(5).%s",
		    is_moode() ? " moOde's \"ALSA loopback\" setting gives it." : "");
		return 0;
	}
	obstacle = why_not_edit_mpd_conf(&text, path);
	/* MPD refuses to start with two outputs of one name. */
	if (!obstacle && text_file_matches(path, "^[ \t]*name[ \t]+\"spectrum\"")) {
		say("MPD has an output \"spectrum\" already. Put its path in " AUDIO_FILE ".");
		return 0;
	}
	if (obstacle) {
		say("%s. The page gets its sound from this, in MPD's settings:", obstacle);
		printf("\n%s\n", FIFO_OUTPUT);
		return 0;
	}
	r = setup_offer_edit(setup, path, &text, FIFO_OUTPUT);
	if (r > 0)
		restart_player(setup, "mpd.service");
	return MIN(r, 0);
}

static bool any_page_file_matches(const char *pattern)
{
	bool found = false;
	glob_t files;

	if (glob(HOST_PATH(PAGE_FILES), 0, NULL, &files) != 0)
		return false;
	for (size_t i = 0; !found && i < files.gl_pathc; i++)
		found = text_file_matches(files.gl_pathv[i], pattern);
	globfree(&files);
	return found;
}

int setup_connect_sound(struct setup *setup)
{
	struct text_file text = {0};
	int r;

	if (!any_page_file_matches("^[ \t]*\\[[ \t]*[Aa]udio[ \t]*\\]") &&
	    access(HOST_PATH(AUDIO_FILE), F_OK) < 0) {
		text_file_splice(&text, 0, 0, "[audio]\ninput = " FIFO "\n");
		r = text_file_write(&text, HOST_PATH(AUDIO_FILE), setup->error);
		if (r < 0)
			return r;
		say("Wrote %s.", HOST_PATH(AUDIO_FILE));
	}
	/* An input of the owner's own needs nothing of MPD. */
	return any_page_file_matches("^[^#]*= *" FIFO) ? offer_mpd_fifo(setup) : 0;
}
