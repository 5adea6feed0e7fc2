#pragma once

/* What to tell a user who cannot reach the daemon. Each command in it must work as typed. */

#include "common/error.h"

/* `code` is the negative errno of connect(), or -ETIMEDOUT after `limit_ms`. It is returned. */
int advice_explain(const char *path, int code, unsigned limit_ms, struct error *error);
