/* Runs --once on a private daemon, and saves its panels as one picture. */

#include "pages/cli/preview.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/log.h"
#include "image/loader.h"
#include "pages/cli/private_daemon.h"

#define DEFAULT_MODEL "ssd1306-128x64"
#define CAPTION_MODEL "ssd1362-256x64"
#define CAPTION_WIDTH 128
#define CAPTION_HEIGHT 18
#define SHEET_SCALE 2
#define SHEET_GRAY 0x44
#define ROW_WIDTH 520 /* in the panels' pixels */
#define GAP 12

struct shot {
	uint8_t *rgb;
	int width, height;
};

struct preview {
	struct private_daemon panels;
	struct private_daemon helper; /* for a sheet: lists the models, and draws the captions */
	struct oled_model_info *known;
	const char *models[PREVIEW_MAX_PANELS + 1];
};

/* "all" is the first model of each size and depth, since the others give the same pixels. */
static void choose_all_models(struct preview *preview)
{
	int known = oled_list_models(preview->helper.oled, &preview->known), count = 0;

	for (int i = 0; i < known && count < PREVIEW_MAX_PANELS; i++) {
		const struct oled_model_info *model = &preview->known[i], *same = preview->known;

		while (same->width != model->width || same->height != model->height ||
		       same->depth != model->depth)
			same++;
		if (same == model)
			preview->models[count++] = model->name;
	}
}

static bool take_shot(struct oled *oled, const char *panel, struct shot *shot)
{
	if (oled_screenshot(oled, panel, 0, &shot->rgb, &shot->width, &shot->height) == 0)
		return true;
	log_error("%s", oled_error(oled));
	return false;
}

static bool take_caption(struct oled *oled, const char *text, struct shot *shot)
{
	struct oled_text_style style = {.size = 12, .flags = OLED_TEXT_FIT};
	struct oled_layer *layer;
	bool taken;

	if (oled_layer_create(oled, NULL, NULL, NULL, 0, &layer) == 0) {
		oled_clear(layer, NULL, OLED_RGB(SHEET_GRAY, SHEET_GRAY, SHEET_GRAY));
		oled_text(layer, &(struct oled_rect){0, 1, CAPTION_WIDTH, CAPTION_HEIGHT - 1}, text,
		          &style, OLED_WHITE);
		oled_commit(layer, OLED_COMMIT_SHOWN);
	}
	taken = take_shot(oled, NULL, shot);
	oled_layer_destroy(layer);
	return taken;
}

/* Fills `box` from the shot's top left, and frees the shot. */
static void paste(struct shot *sheet, struct oled_rect box, struct shot *shot, int scale)
{
	for (int y = 0; y < box.height; y++)
		for (int x = 0; x < box.width; x++)
			memcpy(sheet->rgb + 3 * ((size_t)(box.y + y) * sheet->width + box.x + x),
			       shot->rgb + 3 * (size_t)(y / scale * shot->width + x / scale), 3);
	oled_free(shot->rgb);
}

/* The panels stand in rows, each above its name. */
static bool make_sheet(struct preview *preview, int scale, struct shot *sheet)
{
	struct oled_rect boxes[PREVIEW_MAX_PANELS];
	struct oled_panel_info *panels = NULL;
	int count = oled_list_panels(preview->panels.oled, &panels), x = GAP, y = GAP;
	struct shot shot;
	bool made;

	*sheet = (struct shot){NULL, GAP, GAP};
	for (int i = 0; i < count; i++) {
		int width = MAX(panels[i].width * scale, CAPTION_WIDTH);

		if (x > GAP && x + width > ROW_WIDTH * scale) {
			x = GAP;
			y = sheet->height;
		}
		boxes[i] =
			(struct oled_rect){x, y, panels[i].width * scale, panels[i].height * scale};
		x += width + GAP;
		sheet->width = MAX(sheet->width, x);
		sheet->height = MAX(sheet->height, y + boxes[i].height + CAPTION_HEIGHT + GAP / 2);
	}
	sheet->rgb = count > 0 ? malloc((size_t)sheet->width * sheet->height * 3) : NULL;
	made = sheet->rgb;
	if (made)
		memset(sheet->rgb, SHEET_GRAY, (size_t)sheet->width * sheet->height * 3);
	else
		log_error("%s", count < 0 ? oled_error(preview->panels.oled) : "out of memory");
	for (int i = 0; made && i < count; i++) {
		struct oled_rect caption = {boxes[i].x, boxes[i].y + boxes[i].height, CAPTION_WIDTH,
		                            CAPTION_HEIGHT};

		if ((made = take_shot(preview->panels.oled, panels[i].name, &shot)))
			paste(sheet, boxes[i], &shot, scale);
		if ((made = made && take_caption(preview->helper.oled, panels[i].name, &shot)))
			paste(sheet, caption, &shot, 1);
	}
	oled_free(panels);
	return made;
}

static bool save(const char *path, const struct shot *shot, int scale)
{
	struct error error;
	const struct image_module *module = image_module_load(&error);
	size_t size;
	char *png;
	FILE *file;
	bool saved;

	if (!module) {
		log_error("%s", error.message);
		return false;
	}
	png = module->encode_png(shot->rgb, shot->width, shot->height, scale, &size);
	file = png ? fopen(path, "wbe") : NULL;
	saved = file && fwrite(png, 1, size, file) == size;
	if ((file && fclose(file) != 0) || !saved) {
		log_error("cannot write %s: %s", path, strerror(errno));
		saved = false;
	}
	free(png);
	return saved;
}

int preview_run(const struct app_options *options, struct page_set *set)
{
	struct preview preview = {.models = {DEFAULT_MODEL}};
	struct app_options once = *options;
	bool all = options->models[0] && strcmp(options->models[0], "all") == 0;
	bool is_sheet = all || options->models[1];
	bool good = !is_sheet ||
	            private_daemon_start(&preview.helper, (const char *[]){CAPTION_MODEL, NULL});
	struct shot shot = {0};

	if (good && all)
		choose_all_models(&preview);
	else if (options->models[0])
		memcpy(preview.models, options->models, sizeof(preview.models));
	good = good && private_daemon_start(&preview.panels, preview.models);
	once.once = true;
	once.socket = preview.panels.socket;
	if (good)
		good = app_run(&once, set) == 0;
	else
		page_set_destroy(set);
	if (is_sheet)
		good = good && make_sheet(&preview, options->scale ?: SHEET_SCALE, &shot);
	else
		good = good && take_shot(preview.panels.oled, NULL, &shot);
	good = good && save(options->preview, &shot, is_sheet ? 1 : options->scale ?: 1);
	free(shot.rgb);
	private_daemon_stop(&preview.panels);
	private_daemon_stop(&preview.helper);
	oled_free(preview.known);
	return good ? EXIT_SUCCESS : EXIT_FAILURE;
}
