#pragma once

/* A scene with a fake clock, for the tests. */

#include "tests/unit.h"

#include "common/clock.h"
#include "scene/draft.h"

#define WIDTH 64
#define HEIGHT 16
#define WHITE 0xffffffffu
#define BLACK 0xff000000u
#define RED 0xffff0000u
#define FRAME_TIME (USEC_PER_SEC / 60)
#define ALICE 1000
#define BOB 1001

#define STAGED(test) cmocka_unit_test_setup_teardown(test, stage_set_up, stage_tear_down)

struct stage {
	struct scene scene;
	struct list quotas;
	uint64_t now;
	struct draft drafts[8];
	int draft_count;
};

int stage_set_up(void **state);

/* Also checks that all memory charged has been given back. */
int stage_tear_down(void **state);

/* Kept if it has a name. Finished with the stage. */
struct draft *stage_draft(struct stage *stage, uid_t uid, const char *name, struct rect rect);

void stage_commit(struct stage *stage, struct draft *draft);
void stage_fill(struct stage *stage, struct draft *draft, uint32_t pixel);

/* Adds a scroller whose column x has the coverage x + 1. */
void stage_add_ramp(struct draft *draft, struct rect box, int width, bool right_to_left,
                    struct oled_scroll scroll);

/* Moves the clock on, and returns how long the scene then asks to be left alone. */
uint64_t stage_pass(struct stage *stage, uint64_t time);

/* As 0xRRGGBB. */
uint32_t stage_pixel(struct stage *stage, int x, int y);
