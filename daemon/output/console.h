#pragma once

/* Keeps the kernel's text console from drawing on a panel's framebuffer. Calls may block. */

#include <stdbool.h>

#include "common/error.h"

/* A file in this folder says that a panel has the console, so that a later daemon can give it
 * back. Call it before any panel starts. */
void console_set_state_dir(int dir);

/* If a terminal is on this open framebuffer, unbinds the console, from every framebuffer. */
int console_take(int fd, const char *panel, struct error *error);

/* Returns whether the panel had it. */
bool console_give_back(const char *panel);
