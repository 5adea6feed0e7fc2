#pragma once

/* Edits the text of a panel file, leaving its comments and its other lines as they are. */

#include "config/panel_config.h"
#include "setup/host/text_file.h"

/* Reads the file in whatever encoding it has, as UTF-8 with LF line ends. */
int panel_text_read(struct text_file *text, const char *path, struct error *error);

bool panel_text_has(const struct text_file *text, const char *section, const char *key);

/* Changes the key's line. Failing that, it takes the place of a "#KEY = " comment, or goes at the
 * end of the section, which is added if need be. An "init" line is always added. */
int panel_text_set(struct text_file *text, const char *section, const char *key, const char *value);

/* Makes the key's line a comment, if it has one. */
void panel_text_unset(struct text_file *text, const char *section, const char *key);

/* Takes back the panel_text_set() that made `after` from `before`, whatever else has changed
 * since. Returns false if its line is no longer there. */
bool panel_text_revert(struct text_file *text, const struct text_file *before,
                       const struct text_file *after);

/* Judges the text as the daemon would, beside `others` if that is not NULL. The findings are
 * logged under the name `path`, or not at all if that is NULL. */
int panel_text_parse(const struct text_file *text, const char *path, const struct config *others,
                     struct panel_config *config);
