#pragma once

#include "oledctl/input/terminal_line.h"

/* Replaces tabs with spaces, so that the columns of adjacent lines that have tabs line up. */
void tab_columns_expand(char (*lines)[TERMINAL_LINE_SIZE], int count);
