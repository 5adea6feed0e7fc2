/* wire-decode: a wire log to the picture on the glass. See README.md. */

#include <errno.h>
#include <getopt.h>
#include <png.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "common/macros.h"
#include "decoder.h"

#define EXIT_USAGE 2

static const char usage[] =
	"Usage: wire-decode [OPTION]... MODEL LOG PICTURE.png\n"
	"  --bus spi|spi-3wire|i2c|8080|6800\n"
	"  --device N     the SPI device (0) or the I2C address (0x3c)\n"
	"  --pin NAME=N   dc (24), reset (25), power, backlight, cs, wr, rd, enable, rw, d0 to d7\n"
	"  --no-cs        the module has no /CS pin\n"
	"  --light        apply the grey table, contrast, master current and backlight\n"
	"  --film LINE    stack every different picture from that line of the log on\n";

static const char *const bus_names[] = {"spi", "spi-3wire", "i2c", "8080", "6800"};

static const struct {
	const char *name;
	enum decoder_pin pin;
} pin_names[] = {
	{"dc", PIN_DC},         {"reset", PIN_RESET},         {"power", PIN_POWER},
	{"cs", PIN_CS},         {"wr", PIN_STROBE},           {"rd", PIN_DIRECTION},
	{"enable", PIN_STROBE}, {"rw", PIN_DIRECTION},        {"d0", PIN_D0},
	{"d1", PIN_D0 + 1},     {"d2", PIN_D0 + 2},           {"d3", PIN_D0 + 3},
	{"d4", PIN_D0 + 4},     {"d5", PIN_D0 + 5},           {"d6", PIN_D0 + 6},
	{"d7", PIN_D0 + 7},     {"backlight", PIN_BACKLIGHT},
};

struct film {
	enum emulator_view view;
	long from; /* negative for the last picture alone */
	int width, height, count;
	uint8_t *rgb;
};

static void film_shoot(struct film *film, const struct wire_decoder *decoder)
{
	size_t size = (size_t)film->width * film->height * 3;
	uint8_t *rgb = realloc(film->rgb, size * (film->count + 1));

	if (!rgb)
		abort();
	film->rgb = rgb;
	rgb += size * film->count;
	emulator_render(decoder->emulator, film->view, rgb);
	if (film->view == EMULATOR_VIEW_LIGHT && !decoder_is_backlit(decoder))
		memset(rgb, 0, size);
	if (film->count == 0 || memcmp(rgb, rgb - size, size) != 0)
		film->count++;
}

static bool film_save(const struct film *film, const char *path)
{
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = film->width,
		.height = film->height * film->count,
		.format = PNG_FORMAT_RGB,
		.flags = PNG_IMAGE_FLAG_FAST,
	};

	if (png_image_write_to_file(&image, path, 0, film->rgb, 0, NULL))
		return true;
	(void)fprintf(stderr, "%s: %s\n", path, image.message);
	return false;
}

/* Returns the number of complaints. */
static long play(struct wire_decoder *decoder, FILE *log, struct film *film)
{
	char *line = NULL;
	size_t size = 0;
	long number = 0, complaints = 0;
	struct stat status;

	/* The log may still be growing, faster than it is read, and its last line may be partial.
	 */
	off_t left = fstat(fileno(log), &status) == 0 ? status.st_size : 0;

	for (ssize_t length; (length = getline(&line, &size, log)) > 0; left -= length) {
		if (length > left || line[length - 1] != '\n')
			break;
		if (number++ == film->from)
			film_shoot(film, decoder);
		if (decoder_feed(decoder, line) && film->count)
			film_shoot(film, decoder);

		const char *complaint = decoder_take_complaint(decoder);
		if (complaint) {
			printf("%ld: %s\n", number, complaint);
			complaints++;
		}
	}
	film_shoot(film, decoder);
	free(line);
	return complaints;
}

static bool parse_bus(struct wire_decoder *decoder, const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(bus_names); i++) {
		if (strcmp(name, bus_names[i]) == 0) {
			decoder->bus = i;
			return true;
		}
	}
	return false;
}

static bool parse_pin(struct wire_decoder *decoder, const char *text)
{
	for (size_t i = 0; i < ARRAY_SIZE(pin_names); i++) {
		size_t length = strlen(pin_names[i].name);

		if (strncmp(text, pin_names[i].name, length) == 0 && text[length] == '=') {
			long line = strtol(text + length + 1, NULL, 10);

			decoder->pins[pin_names[i].pin] = (int)line;
			return line >= DECODER_NOT_WIRED && line < DECODER_MAX_LINES;
		}
	}
	return false;
}

static bool parse_options(int argc, char **argv, struct wire_decoder *decoder, struct film *film)
{
	static const struct option options[] = {
		{"bus", required_argument, NULL, 'b'},
		{"device", required_argument, NULL, 'd'},
		{"pin", required_argument, NULL, 'p'},
		{"light", no_argument, NULL, 'l'},
		{"film", required_argument, NULL, 'f'},
		{"no-cs", no_argument, NULL, 'n'},
		{0},
	};
	long device = -1;

	for (int option; (option = getopt_long(argc, argv, "", options, NULL)) != -1;) {
		if (option == 'd')
			device = strtol(optarg, NULL, 0);
		else if (option == 'n')
			decoder->no_cs = true;
		else if (option == 'l')
			film->view = EMULATOR_VIEW_LIGHT;
		else if (option == 'f')
			film->from = strtol(optarg, NULL, 10);
		else if (!(option == 'b' && parse_bus(decoder, optarg)) &&
		         !(option == 'p' && parse_pin(decoder, optarg)))
			return false;
	}
	decoder->device = device >= 0 ? (int)device : decoder->bus == DECODER_I2C ? 0x3c : 0;
	return argc - optind == 3;
}

int main(int argc, char **argv)
{
	struct film film = {.view = EMULATOR_VIEW_LEVELS, .from = -1};
	struct wire_decoder decoder;

	decoder_init(&decoder, NULL, DECODER_SPI);
	if (!parse_options(argc, argv, &decoder, &film)) {
		(void)fputs(usage, stderr);
		return EXIT_USAGE;
	}

	const char *model = argv[optind], *path = argv[optind + 1];
	FILE *log = fopen(path, "r");
	int status = EXIT_USAGE;

	if (!log) {
		(void)fprintf(stderr, "%s: %s\n", path, strerror(errno));
		return EXIT_USAGE;
	}
	if (emulator_create(model, &decoder.emulator) == 0) {
		emulator_size(decoder.emulator, &film.width, &film.height);
		status = play(&decoder, log, &film) ? EXIT_FAILURE : EXIT_SUCCESS;
		if (!film_save(&film, argv[optind + 2]))
			status = EXIT_USAGE;
	} else {
		(void)fprintf(stderr, "There is no emulator for the model %s\n", model);
	}
	emulator_destroy(decoder.emulator);
	free(film.rgb);
	(void)fclose(log);
	return status;
}
