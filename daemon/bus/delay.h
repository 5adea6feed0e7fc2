#pragma once

#include <stdint.h>

/* Sleeps for at least this long. */
void delay(uint32_t usec);
