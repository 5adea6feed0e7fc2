#pragma once

/* One request as its handler sees it, and the ways to answer it. */

#include <errno.h>

#include "protocol/request.h"
#include "server/clients/client.h"

enum {
	DISPATCH_ANSWERED = 1, /* by the handler, now or later */
	DISPATCH_AGAIN = 2,    /* the client is held; run the same request when it is let go */
};

struct call {
	struct client *client;
	const struct header *header;
	const struct request *request;
	struct served_panel *panel; /* for a request about a panel or a layer */
	struct handle *handle;      /* for one about a layer */
	struct error *error;
};

/* Returns 0 for an empty answer, a negative errno, or one of the values above. */
typedef int request_handler(struct call *call);

static inline int call_answer(struct call *call, void *body)
{
	client_send(call->client, call->header, MESSAGE_DONE, body);
	return DISPATCH_ANSWERED;
}

/* Answers with `value` once all changes so far are on the glass. */
static inline int call_answer_when_shown(struct call *call, uint32_t value)
{
	client_wait(call->client, call->header, call->panel, WAIT_SHOWN, call->panel->serial,
	            call->request->layer, value);
	return DISPATCH_ANSWERED;
}

static inline int call_require_root(struct call *call, const char *what)
{
	if (call->client->quota->uid != 0)
		return error_set(call->error, -EPERM, "only root may %s", what);
	return 0;
}
