#pragma once

#include "oledctl/cli/command.h"

/* Copies a font file to the daemon's folder, and prints the names of the fonts in it. */
int fonts_add(struct context *context, const char *path);
