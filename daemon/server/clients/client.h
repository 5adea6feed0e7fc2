#pragma once

/* One connection: its queues, its layer handles and the answers that it waits for. */

#include <stdbool.h>
#include <stdint.h>

#include "common/log.h"
#include "protocol/message.h"
#include "scene/draft.h"
#include "server/panels/panel_set.h"
#include "text/text.h"

/* With this many answers outstanding, a client's next request waits. Twice the most watches. */
#define CLIENT_MAX_WAITS (2 * CONFIG_MAX_PANELS)

#define SERVER_MAX_CLIENTS 768

/* All the connections, and what their requests work on. */
struct client_set {
	struct scheduler *scheduler;
	struct panel_set *panels;
	struct list *quotas;
	struct text_engine *text;
	struct list list;
	int count;
	unsigned last_number; /* these two: given to a client */
	uint64_t last_place;
};

struct handle {
	struct list link;
	uint32_t id;
	struct served_panel *panel; /* NULL once the panel is removed; the draft is finished then */
	struct draft draft;
	struct oled_rect panel_bounds; /* as the client last heard */
	bool antialias;
	uint32_t keys_down; /* a bit for each button whose press it got, until the release */
	uint64_t serial;    /* the panel's, after the last commit */
	int failure;        /* of a request since the last commit */
	struct error error;
};

struct client_wait {
	struct waiter waiter;
	struct client *client;
	struct served_panel *panel; /* NULL while this entry is free */
	struct header request;
	uint32_t layer, value;
};

struct client {
	struct list link;
	struct client_set *set;
	unsigned number; /* in the debug log */
	struct quota *quota;
	int fd;
	sd_event_source *source;
	uint32_t events;
	struct task task;
	struct buffer in, out;
	size_t out_charged; /* bytes of its user's quota, until `out` is empty */
	struct list handles;
	struct client_wait waits[CLIENT_MAX_WAITS];
	int wait_count;
	struct rom_wait rom_wait;
	uint64_t seen[CONFIG_MAX_PANELS]; /* by slot: the serial that its last screenshot showed */
	uint32_t version;                 /* of the protocol; 0 before its hello */
	/* When it hung up, or began to wait for one that had, by the set's count; or 0. */
	uint64_t place;
	bool screenshot_due; /* if its next request is one, that has nothing more to wait for */
	bool hung_up;
	bool behind; /* its next request waits for a client that has hung up */
	bool running;
	bool held;        /* its next request waits for another thread */
	bool ended;       /* nothing more will be read */
	bool send_closed; /* nothing more can be sent */
};

void client_destroy(struct client *client);

/* Sends as much of the queued answers as the socket takes. */
void client_flush(struct client *client);

/* Whether its next request may run, and whether it has nothing left to do. */
bool client_may_proceed(const struct client *client);
bool client_is_finished(const struct client *client);

/* Sets the socket events to wait for, and asks for a turn if there is work. */
void client_schedule(struct client *client);

/* Nobody is left to read answers or to watch frames, so what it sent runs without waiting. */
void client_hang_up(struct client *client);

/* Flushes and schedules it, after a change that was not made in its own turn. */
void client_resume(struct client *client);

/* These two tell the client, for each of its handles that is concerned. */
void client_forget_panel(struct client *client, struct served_panel *panel);
void client_report_resizes(struct client *client);

/* Sends it at once, unless the client's version of the protocol lacks it. */
void client_send_event(struct client *client, struct event *event);

struct handle *client_find_handle(struct client *client, uint32_t id);
void handle_destroy(struct handle *handle);

/* Before an answer of `size` bytes. One that takes several messages counts against the user's
 * memory until it is sent. */
int client_charge_answer(struct client *client, size_t size, struct error *error);

/* Answers `request`, unless its serial is 0. `body` may be NULL. */
void client_send(struct client *client, const struct header *request, enum message_kind kind,
                 void *body);
void client_send_error(struct client *client, const struct header *request, uint32_t layer,
                       int code, const struct error *error);

/* Answers with `value` when the panel gets that far. WAIT_TAKEN and WAIT_SCREENSHOT hold the
 * client instead, and WAIT_SAVED does both. */
void client_wait(struct client *client, const struct header *request, struct served_panel *panel,
                 enum wait_for what, uint64_t serial, uint32_t layer, uint32_t value);
