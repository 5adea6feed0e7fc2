#pragma once

#include "protocol/codec.h"

/* Prints the message as one line on standard error, for OLED_DEBUG=1. */
void trace_message(struct header header, struct codec body);
