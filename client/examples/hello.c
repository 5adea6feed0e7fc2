/* SPDX-License-Identifier: MIT */
/* cc hello.c $(pkg-config --cflags --libs oled) */
#include <oled.h>
#include <stdio.h>

int main(void)
{
	struct oled *oled = oled_create();
	struct oled_layer *layer;
	int failed = !oled || oled_connect(oled, NULL) < 0 ||
	             oled_layer_create(oled, NULL, "main", NULL, OLED_LAYER_KEPT, &layer) < 0 ||
	             oled_text(layer, NULL, "Hello, world", NULL, OLED_WHITE) < 0 ||
	             oled_commit(layer, OLED_COMMIT_SHOWN) < 0;
	if (failed)
		fprintf(stderr, "hello: %s\n", oled_error(oled));
	oled_destroy(oled);
	return failed;
}
