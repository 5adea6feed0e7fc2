/* Panel files with an error. While there is one, the daemon reads none of them. */

#include <errno.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>

#include "setup/host/host.h"
#include "setup/host/panel_text.h"
#include "setup/steps/dialog.h"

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

int setup_set_broken_aside(struct setup *setup, char name[PANEL_NAME_SIZE])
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
