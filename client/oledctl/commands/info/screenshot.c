#include <errno.h>

#include "image/loader.h"
#include "oledctl/cli/command.h"
#include "oledctl/input/files.h"

#define MAX_SCALE 32

enum {
	OWN_SCALE
};

static const struct key own_options[] = {
	[OWN_SCALE] = OPTION("scale", "N", "Make each pixel N by N", &key_int, .min = 1,
                             .max = MAX_SCALE),
	{0},
};

static int check_output(struct context *context)
{
	return file_check_output(context->operands[0], &context->error);
}

static int run_screenshot(struct context *context)
{
	const struct image_module *module = image_module_load(&context->error);
	uint32_t flags = given(context, OPT(GLASS)) ? OLED_SCREENSHOT_GLASS : 0;
	int scale = context->own[OWN_SCALE].given ? context->own[OWN_SCALE].number : 1;
	int width, height, r;
	uint8_t *rgb;
	size_t size;
	char *png;

	if (!module)
		return -ENOENT;
	r = oled_screenshot(context->oled, context->options.panel, flags, &rgb, &width, &height);
	if (r < 0)
		return r;
	png = module->encode_png(rgb, width, height, scale, &size);
	oled_free(rgb);
	if (!png)
		return context_out_of_memory(context);
	r = file_write(context->operands[0], png, size, &context->error);
	free(png);
	return r;
}

const struct command command_screenshot = {
	.name = "screenshot",
	.operands = "FILE",
	.options = OPT(GLASS),
	.own_options = own_options,
	.summary = "Save the panel's pixels as a PNG",
	.details = "FILE may be - for standard output.",
	.example = "oledctl screenshot --scale 4 panel.png",
	.check = check_output,
	.run = run_screenshot,
};
