#include "decoder.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define FLOATING (-1)
#define SEPARATORS " \r\n"

void decoder_init(struct wire_decoder *decoder, struct emulator *emulator, enum decoder_bus bus)
{
	*decoder = (struct wire_decoder){
		.emulator = emulator,
		.bus = bus,
		.device = bus == DECODER_I2C ? 0x3c : 0,
	};
	for (int pin = 0; pin < PIN_COUNT; pin++)
		decoder->pins[pin] = DECODER_NOT_WIRED;
	decoder->pins[PIN_DC] = 24;
	decoder->pins[PIN_RESET] = 25;
	memset(decoder->levels, FLOATING, sizeof(decoder->levels));
}

static void complain(struct wire_decoder *decoder, const char *complaint)
{
	if (!decoder->complaint)
		decoder->complaint = complaint;
}

const char *decoder_take_complaint(struct wire_decoder *decoder)
{
	const char *wire = decoder->complaint, *chip = emulator_take_complaint(decoder->emulator);

	decoder->complaint = NULL;
	return wire ? wire : chip;
}

static int level(const struct wire_decoder *decoder, enum decoder_pin pin)
{
	int line = decoder->pins[pin];

	return line == DECODER_NOT_WIRED ? FLOATING : decoder->levels[line];
}

bool decoder_is_backlit(const struct wire_decoder *decoder)
{
	return decoder->pins[PIN_BACKLIGHT] == DECODER_NOT_WIRED ||
	       level(decoder, PIN_BACKLIGHT) == 1;
}

static void latch(struct wire_decoder *decoder, int dc, const uint8_t *bytes, size_t count)
{
	if (level(decoder, PIN_POWER) == 0)
		complain(decoder, "bytes sent while the power is off");
	else if (level(decoder, PIN_RESET) == 0)
		complain(decoder, "bytes sent while /RES is low");
	else if (dc == FLOATING)
		complain(decoder, "bytes sent while D/C is not driven");
	else
		emulator_write(decoder->emulator, dc, bytes, count);
}

static long next_number(struct wire_decoder *decoder, char **rest)
{
	char *word = strtok_r(NULL, SEPARATORS, rest), *end = word;
	long number = word ? strtol(word, &end, 10) : -1;

	if (end == word || *end)
		complain(decoder, "malformed line: expected a number");
	return number;
}

static int hex_digit(char digit)
{
	return digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10;
}

/* Decodes the next word in place. */
static uint8_t *next_bytes(struct wire_decoder *decoder, char **rest, size_t *count)
{
	char *word = strtok_r(NULL, SEPARATORS, rest);
	size_t length = word ? strlen(word) : 0;

	*count = 0;
	if (length % 2 || (word && strspn(word, "0123456789abcdefABCDEF") != length))
		complain(decoder, "malformed line: expected hexadecimal bytes");
	else
		*count = length / 2;
	for (size_t i = 0; i < *count; i++)
		word[i] = (char)(hex_digit(word[2 * i]) << 4 | hex_digit(word[2 * i + 1]));
	return (uint8_t *)word;
}

static void latch_word(struct wire_decoder *decoder, unsigned word)
{
	latch(decoder, (int)(word >> 8 & 1), &(uint8_t){word}, 1);
}

static void shift_in_words(struct wire_decoder *decoder, const uint8_t *bytes, size_t count)
{
	unsigned shifter = 0;
	int bits = 0;

	for (size_t i = 0; i < count; i++) {
		shifter = shifter << 8 | bytes[i];
		bits += 8;
		if (bits >= 9) {
			bits -= 9;
			latch_word(decoder, shifter >> bits);
		}
	}
	if (bits)
		complain(decoder, "/CS rises in the middle of a 9-bit word");
}

static bool on_our_spi(struct wire_decoder *decoder, char **rest)
{
	return next_number(decoder, rest) == decoder->device &&
	       (decoder->bus == DECODER_SPI || decoder->bus == DECODER_SPI_3WIRE);
}

/* Without /CS, the clock must rest high. It first rises with a transfer, and that edge shifts every
 * byte until the next reset. Returns whether the chip reads these bytes rightly. */
static bool keeps_step(struct wire_decoder *decoder, const uint8_t *bytes, size_t count)
{
	if (!decoder->clock_high || decoder->mode != 3)
		decoder->out_of_step = true;
	decoder->clock_high = decoder->mode == 3;
	if (decoder->out_of_step && (count != 1 || bytes[0]))
		complain(decoder,
		         "without /CS, the clock must rest high (mode 3) from the reset on");
	return !decoder->out_of_step;
}

static bool feed_spi(struct wire_decoder *decoder, char **rest)
{
	if (!on_our_spi(decoder, rest))
		return false;

	long bits = next_number(decoder, rest);
	size_t count;

	next_number(decoder, rest); /* the clock */
	const uint8_t *bytes = next_bytes(decoder, rest, &count);

	if (decoder->no_cs && !keeps_step(decoder, bytes, count))
		return false;
	if (decoder->bus == DECODER_SPI && bits == 8)
		latch(decoder, level(decoder, PIN_DC), bytes, count);
	else if (decoder->bus == DECODER_SPI_3WIRE && bits == 8)
		shift_in_words(decoder, bytes, count);
	else if (decoder->bus == DECODER_SPI_3WIRE && bits == 9)
		for (size_t i = 0; i + 1 < count; i += 2)
			latch_word(decoder, bytes[i] | bytes[i + 1] << 8);
	else
		complain(decoder, "the word size does not suit the bus");
	return true;
}

static bool feed_spi_mode(struct wire_decoder *decoder, char **rest)
{
	if (on_our_spi(decoder, rest)) {
		decoder->mode = (int)next_number(decoder, rest);
		if (decoder->mode != 0 && decoder->mode != 3)
			complain(decoder, "the chip samples on the rising edge: SPI mode 0 or 3");
	}
	return false;
}

/* A control byte with its top bit set covers one byte, and another control byte follows. */
static bool feed_i2c(struct wire_decoder *decoder, char **rest)
{
	if (next_number(decoder, rest) != decoder->device || decoder->bus != DECODER_I2C)
		return false;

	size_t count;
	const uint8_t *bytes = next_bytes(decoder, rest, &count);

	for (size_t at = 0; at + 1 < count;) {
		uint8_t control = bytes[at++];
		size_t covered = control & 0x80 ? 1 : count - at;

		if (control & 0x3f)
			complain(decoder, "a message does not start with a control byte");
		latch(decoder, control >> 6 & 1, bytes + at, covered);
		at += covered;
	}
	return true;
}

/* The lines of one call change in no known order, so none may change along with the edge. */
static bool follow_strobe(struct wire_decoder *decoder, const int *before)
{
	int active = decoder->bus == DECODER_6800;
	bool strobed = before[PIN_STROBE] == active && level(decoder, PIN_STROBE) == !active;
	bool deselected = before[PIN_CS] == 0 && level(decoder, PIN_CS) == 1;

	if (deselected && before[PIN_STROBE] == active)
		complain(decoder, "/CS rises while the strobe is active, which latches a byte");
	if (!strobed || (before[PIN_CS] == 1 && level(decoder, PIN_CS) == 1))
		return false;

	uint8_t byte = 0;
	for (int pin = 0; pin < PIN_COUNT; pin++) {
		if (pin != PIN_STROBE && before[pin] != level(decoder, pin))
			complain(decoder, "a line changes together with the latching edge");
		if (pin != PIN_RESET && pin != PIN_BACKLIGHT &&
		    decoder->pins[pin] != DECODER_NOT_WIRED && before[pin] == FLOATING)
			complain(decoder, "a line is not driven at the latching edge");
		if (pin >= PIN_D0)
			byte |= (before[pin] == 1) << (pin - PIN_D0);
	}
	if (before[PIN_DIRECTION] == active)
		complain(decoder, "a strobe while /RD or R/W asks for a read");
	else
		latch(decoder, before[PIN_DC], &byte, 1);
	return true;
}

/* Each word is LINE=LEVEL, or a bare LINE that is no longer driven. */
static bool feed_gpio(struct wire_decoder *decoder, char **rest)
{
	int before[PIN_COUNT];
	bool noticed = false;

	for (int pin = 0; pin < PIN_COUNT; pin++)
		before[pin] = level(decoder, pin);
	for (char *word, *end; (word = strtok_r(NULL, SEPARATORS, rest));) {
		long line = strtol(word, &end, 10);

		if (end == word || line < 0 || line >= DECODER_MAX_LINES)
			complain(decoder, "malformed line: expected LINE=LEVEL");
		else
			decoder->levels[line] = *end == '=' ? end[1] == '1' : FLOATING;
	}

	if (before[PIN_POWER] != 0 && level(decoder, PIN_POWER) == 0) {
		emulator_power_cycle(decoder->emulator);
		noticed = true;
	}
	/* Also when the pulse ends, since the chip's waits count from there. */
	if ((before[PIN_RESET] == 0) != (level(decoder, PIN_RESET) == 0)) {
		decoder->out_of_step = false;
		emulator_reset(decoder->emulator);
		noticed = true;
	}
	noticed |= before[PIN_BACKLIGHT] != level(decoder, PIN_BACKLIGHT);
	if (decoder->bus == DECODER_8080 || decoder->bus == DECODER_6800)
		noticed |= follow_strobe(decoder, before);
	return noticed;
}

static bool feed_power_loss(struct wire_decoder *decoder, char **rest)
{
	emulator_power_cycle(decoder->emulator);
	return true;
}

static const struct {
	const char *name;
	bool (*feed)(struct wire_decoder *decoder, char **rest);
} events[] = {
	{"gpio", feed_gpio},
	{"spi", feed_spi},
	{"i2c", feed_i2c},
	{"request", feed_gpio},
	{"release", feed_gpio},
	{"spi-mode", feed_spi_mode},
	{"power-loss", feed_power_loss},
	{"open"},
	{"watch"},
	{"close"},
	{"fail"},
};

bool decoder_feed(struct wire_decoder *decoder, char *line)
{
	char *rest, *name = strtok_r(line, SEPARATORS, &rest);

	emulator_set_time(decoder->emulator, name ? strtoull(name, NULL, 10) : 0);
	if (name && isdigit((unsigned char)*name))
		name = strtok_r(NULL, SEPARATORS, &rest);
	if (!name)
		return false;
	for (size_t i = 0; i < sizeof(events) / sizeof(*events); i++)
		if (strcmp(name, events[i].name) == 0)
			return events[i].feed && events[i].feed(decoder, &rest);
	complain(decoder, "malformed line: unknown event");
	return false;
}
