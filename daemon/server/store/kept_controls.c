#include "server/store/kept_controls.h"

#include <stdio.h>
#include <string.h>

#include "common/log.h"
#include "common/parse.h"

enum {
	FORMAT,
	CONTRAST,
	INVERT,
	POWER,
	FILE_CONTRAST,
	NUMBERS
};

void kept_controls_save(struct store *store, const char *model, int file_contrast,
                        const struct panel_controls *controls)
{
	char text[STORE_CONTROLS_SIZE];

	snprintf(text, sizeof(text), "1 %d %d %d %d %s\n", controls->contrast, controls->invert,
	         (int)controls->power, file_contrast, model);
	store_set_controls(store, text);
}

/* Returns the model's name, or NULL. */
static const char *parse(char *text, int numbers[NUMBERS])
{
	static const int ranges[NUMBERS][2] = {
		[FORMAT] = {1, 1},
		[CONTRAST] = {0, UINT8_MAX},
		[INVERT] = {0, 1},
		[POWER] = {OLED_POWER_ON, OLED_POWER_OFF},
		[FILE_CONTRAST] = {PANEL_MODEL_DEFAULT, UINT8_MAX},
	};

	for (int i = 0; i < NUMBERS; i++) {
		const char *word = strsep(&text, " ");

		if (!text || parse_int(word, ranges[i][0], ranges[i][1], &numbers[i]) < 0)
			return NULL;
	}
	return strsep(&text, "\n");
}

void kept_controls_restore(const struct store *store, const char *model, int file_contrast,
                           struct panel_controls *controls)
{
	char text[STORE_CONTROLS_SIZE];
	int numbers[NUMBERS];
	const char *saved_model;

	if (!store->controls[0])
		return;
	memcpy(text, store->controls, sizeof(text));
	saved_model = parse(text, numbers);
	if (!saved_model) {
		log_warning("%s: the kept contrast, inversion and power are damaged", store->panel);
		return;
	}
	if (numbers[FILE_CONTRAST] == file_contrast && strcmp(saved_model, model) == 0)
		controls->contrast = numbers[CONTRAST];
	controls->invert = numbers[INVERT];
	controls->power = (enum oled_power)numbers[POWER];
}
