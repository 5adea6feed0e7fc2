#pragma once

#include <stddef.h>
#include <stdint.h>

/* Aborts on a finding. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
