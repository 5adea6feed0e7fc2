#pragma once

/* The names of Font Awesome's icons, read from the style sheet that is packaged with the font. */

#include <stdint.h>

#include "common/error.h"

#define ICON_FONT "FontAwesome"

/* Takes a name, or a character as U+F2DB. One of shape_icons.h has the character 0. Gives -EINVAL
 * with the likely word, or -ENOENT if the font is not installed. */
int icon_find(const char *name, uint32_t *character, struct error *error);
