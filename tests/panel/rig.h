#pragma once

/* A display on the fake board, a picture to draw on, and a judge of the glass. */

#include "model/frame_layout.h"
#include "output/output.h"
#include "tests/bus/fake_board.h"
#include "tests/unit.h"

#define RIG_MAX_PIXELS (320 * 240)

#define for_each_model(model)                                                                      \
	for (const struct model *(model) = model_at(0); (model); (model) = rig_next_model(model))

struct rig {
	struct panel_settings settings;
	struct frame_layout layout;
	struct output *output;
	struct output_goal goal;
	uint32_t picture[RIG_MAX_PIXELS];
	struct oled_rect damage; /* drawn on since the last update */
	uint8_t frame[2 * RIG_MAX_PIXELS];
};

extern struct rig rig;

const struct model *rig_next_model(const struct model *model);

/* For the slowest sweeps, which take only the smallest LCD of each controller. */
bool rig_is_larger_lcd(const struct model *model);

/* Wires the board and sets the defaults, which the test may change before rig_start(). */
void rig_wire(const char *model, enum bus_type bus);
void rig_start(void);
void rig_stop(void);

void rig_seed(uint32_t seed);
int rig_random(int below);

/* Colours come from those that the panel has. */
uint32_t rig_random_color(void);
void rig_fill(struct oled_rect area, uint32_t color);
void rig_noise(struct oled_rect area);
void rig_scroll(struct oled_rect area, int dx, int dy);
void rig_scribble(void); /* a few of these, at random */
struct oled_rect rig_whole(void);

int rig_try_update(void);

/* Must succeed without a complaint from the emulator. Returns the board's trace of it. */
const char *rig_update(void);

/* Whether the glass shows the picture, turned and mirrored as the settings say. */
bool rig_glass_is_right(void);
void rig_check_glass(void);

/* One colour of one pixel of the glass, 0 to 255. */
int rig_glass(enum emulator_view view, int x, int y, int color);
