#include <stdio.h>
#include <unistd.h>

#include "oledctl/cli/command.h"
#include "oledctl/input/files.h"

#define ROM_CHUNK 16384
#define PROGRESS_WIDTH 40

static int check_output(struct context *context)
{
	return file_check_output(context->operands[1], &context->error);
}

/* A terminal's bar is redrawn in place; a log gets one line that grows. */
static void show_progress(uint32_t before, uint32_t done)
{
	static const char marks[PROGRESS_WIDTH + 1] = "########################################";
	int was = (int)(before * PROGRESS_WIDTH / OLED_FONT_ROM_SIZE);
	int now = (int)(done * PROGRESS_WIDTH / OLED_FONT_ROM_SIZE);

	if (isatty(STDERR_FILENO))
		fprintf(stderr, "\rReading the font ROM [%-*.*s] %3u%%", PROGRESS_WIDTH, now, marks,
		        done * 100 / OLED_FONT_ROM_SIZE);
	else
		fprintf(stderr, "%s%.*s%s", before ? "" : "Reading the font ROM [", now - was,
		        marks, done == OLED_FONT_ROM_SIZE ? "] 100%" : "");
}

static int run_font_rom(struct context *context)
{
	uint8_t *rom = malloc(OLED_FONT_ROM_SIZE);
	uint32_t done;
	int r = 0;

	if (!rom)
		return context_out_of_memory(context);
	for (done = 0; done < OLED_FONT_ROM_SIZE; done += ROM_CHUNK) {
		r = oled_read_font_rom(context->oled, context->options.panel, done, rom + done,
		                       ROM_CHUNK);
		if (r < 0)
			break;
		show_progress(done, done + ROM_CHUNK);
	}
	if (done)
		fputc('\n', stderr);
	if (r >= 0)
		r = file_write(context->operands[1], rom, OLED_FONT_ROM_SIZE, &context->error);
	free(rom);
	return r;
}

static const struct choice font_rom_actions[] = {{"dump"}, {0}};

const struct command command_font_rom = {
	.name = "font-rom",
	.operands = "dump FILE",
	.summary = "Copy the module's Multi-Font ROM to a file",
	.details = "The copy works as 'file' under [font-rom] in any panel's file.\n"
		   "FILE may be - for standard output.",
	.choices = font_rom_actions,
	.check = check_output,
	.run = run_font_rom,
};
