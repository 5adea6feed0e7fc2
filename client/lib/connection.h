#pragma once

#include "client/lib/objects.h"

/* With this much queued, the next request sends it first. */
#define CONNECTION_FLUSH_SIZE 65536

/* Where a blocking call's answer goes. With `item_size` it is a list, which `items` collects. */
struct answer {
	void *result; /* may point into `last_answer`, until the next call */
	size_t item_size;
	bool strips; /* `items` collects the pixels of a screenshot, and `result` has its size */
	struct buffer items;
	bool done;              /* the request succeeded, whatever became of earlier ones */
	struct header expected; /* gives the record's fields, whatever opcode the answer names */
	bool arrived;
	struct failure failure;
	struct buffer body;
	struct answer *outer; /* of the call whose cancel check made this one */
};

/* Checks the request and queues it. */
int connection_queue(struct oled *oled, struct request *request);

/* Sends the queue, waiting only for room in the socket. */
int connection_flush(struct oled *oled);

/* Takes in what has arrived, without waiting. */
int connection_poll(struct oled *oled);

/* Sends the request and waits for its answer. `answer` may be NULL. */
int connection_call(struct oled *oled, struct request *request, struct answer *answer);
