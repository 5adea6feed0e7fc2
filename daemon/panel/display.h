#pragma once

/* A module on its bus, driven by blocking calls from one thread. It remembers what the controller
 * has been told, and sends only the rest. A failure closes the bus, and the next update starts
 * again from the reset. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "bus/bus.h"
#include "common/error.h"
#include "common/rect.h"
#include "panel/panel.h"

struct display;

/* What the module is to show. */
struct display_goal {
	const uint8_t *frame; /* NULL keeps the glass dark */
	struct rect damage;   /* the cells that may have changed since the last update */
	struct panel_controls controls;
	bool insist;  /* on the controls, if a raw command may have changed them */
	bool refresh; /* trust nothing that was sent before */
};

struct display_totals {
	uint64_t frames, bytes;
};

/* Touches no device yet. The settings must outlive the display. */
int display_create(const struct panel_settings *settings, struct display **display,
                   struct error *error);
void display_destroy(struct display *display);

/* As far as the bus allows: it is the last call before display_destroy(). */
void display_switch_off(struct display *display);

int display_update(struct display *display, const struct display_goal *goal, struct error *error);

/* A raw command, after an update that succeeded. */
int display_command(struct display *display, const uint8_t *bytes, size_t count,
                    struct error *error);

struct display_totals display_totals(const struct display *display);
struct bus *display_bus(const struct display *display);

/* The clock that the bus runs at, or is planned for, in Hz; 0 for a parallel bus. */
uint32_t display_speed(const struct panel_settings *settings);
