#pragma once

/* The [mqtt] section. */

#include "common/key.h"

/* Owns its strings. */
struct broker {
	char *host; /* or the path of a socket; NULL without a section */
	int port;
	char *user, *password_file, *ca_file;
	bool home_assistant;
};

extern const struct key broker_keys[];

/* Judges a section that has been read, and settles its port and its paths, from `folder`. */
int broker_complete(struct broker *broker, const char *folder, struct error *error);

/* Whether they make the same connection. */
bool broker_equal(const struct broker *a, const struct broker *b);

/* Finish the copy with keys_finish(), also after a failure. */
int broker_copy(struct broker *copy, const struct broker *broker);
