#pragma once

#include "oledctl/output/canvas.h"

void test_card_draw(struct canvas *canvas);
