/* A kept layer's file, through to the canvas. What is accepted must save and load again. */

#include <string.h>

#include "common/clock.h"
#include "scene/animate.h"
#include "scene/compose.h"
#include "tests/fuzz/fuzz.h"
#include "tests/scene/encode.h"

static void play(struct scene *scene, struct list *quotas, struct boot_time time)
{
	struct buffer again = {0};

	if (layer_file_encode(scene_find(scene, 1), time, &again) < 0 ||
	    layer_file_decode(scene, quotas, 2, again.data, again.end, time, NULL) < 0)
		abort();
	buffer_finish(&again);
	for (int i = 0; i < 4 && time.now != CLOCK_NEVER; i++) {
		time.now = scene_advance(scene, time.now, true, USEC_PER_SEC / 60);
		compose_canvas(scene);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct boot_time time = {{0, 0}, 50 * USEC_PER_SEC};
	uint8_t *sealed = malloc(MAX(size, 1));
	struct scene scene;
	struct list quotas;

	list_init(&quotas);
	scene_init(&scene);
	if (!sealed || scene_set_format(&scene, 96, 64, 16) < 0)
		abort();
	/* With the checksum made right, mutations reach the fields behind it. */
	memcpy(sealed, data, size);
	layer_file_seal(sealed, size);
	if (layer_file_decode(&scene, &quotas, 1, sealed, size, time, NULL) == 0)
		play(&scene, &quotas, time);
	free(sealed);
	scene_finish(&scene);
	quota_free_all(&quotas);
	return 0;
}
