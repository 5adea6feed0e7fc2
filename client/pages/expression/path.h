#pragma once

/* The part of a name that leads into a value: .hours.0.temp, .hours[-1], ["switch:0"].power. */

#include "common/error.h"
#include "pages/expression/value.h"

/* What follows `start` in `name`, or NULL if the name is not `start` or a part of it. */
const char *path_after(const char *name, const char *start);

/* The length of the "text" or the ["key"] at the start of `text`, or 0. In them, a backslash takes
 * the next character as it is. */
size_t path_string_length(const char *text);
size_t path_quoted_length(const char *text);

/* The item that *path leads to, or else the last on the way. *path becomes what was not found. */
const struct value *path_follow(const struct value *value, const char **path);

/* Missing if the path leads nowhere. */
struct value value_at(struct value value, const char *path);

/* Words why `path`, the end of `name`, leads nowhere. Returns false if that is no slip: a list may
 * be short, and a part may be null. If it is `optional`, only a key that is one letter from another
 * is a slip.
 */
bool path_explain(const struct value *value, const char *name, const char *path, bool optional,
                  struct error *error);

/* Writes a key as ["key"]. Returns false if it does not fit. */
bool path_quote(char *out, size_t size, const char *key);
