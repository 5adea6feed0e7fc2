#include "server/clients/call.h"

#include <errno.h>

int call_answer(struct call *call, void *body)
{
	client_send(call->client, call->header, MESSAGE_DONE, body);
	return DISPATCH_ANSWERED;
}

int call_answer_when_shown(struct call *call, uint32_t value)
{
	client_wait(call->client, call->header, call->panel, WAIT_SHOWN, call->panel->serial,
	            call->request->layer, value);
	return DISPATCH_ANSWERED;
}

int call_require_root(struct call *call, const char *what)
{
	if (call->client->quota->uid != 0)
		return error_set(call->error, -EPERM, "only root may %s", what);
	return 0;
}
