#include "text/fonts/font_file.h"

#include <errno.h>
#include <fcntl.h>
#include <fontconfig/fcfreetype.h>
#include <math.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include FT_GZIP_H

#include "text/fonts/glyph.h"

#define MISAKI_SIZE 8
#define MAX_INFLATED (32 << 20)
#define MAX_GLYPH_SIDE 4096

const char *pattern_nth_string(FcPattern *pattern, const char *property, int n)
{
	FcChar8 *value;

	return FcPatternGetString(pattern, property, n, &value) == FcResultMatch ? (char *)value
	                                                                         : NULL;
}

const char *pattern_string(FcPattern *pattern, const char *property)
{
	return pattern_nth_string(pattern, property, 0) ?: "";
}

int pattern_int(FcPattern *pattern, const char *property)
{
	int value;

	return FcPatternGetInteger(pattern, property, 0, &value) == FcResultMatch ? value : 0;
}

bool pattern_bool(FcPattern *pattern, const char *property)
{
	FcBool value;

	return FcPatternGetBool(pattern, property, 0, &value) == FcResultMatch && value == FcTrue;
}

FcCharSet *pattern_charset(FcPattern *pattern)
{
	FcCharSet *value;

	return FcPatternGetCharSet(pattern, FC_CHARSET, 0, &value) == FcResultMatch ? value : NULL;
}

bool pattern_is_bold(FcPattern *pattern)
{
	return pattern_int(pattern, FC_WEIGHT) >= FC_WEIGHT_DEMIBOLD;
}

bool pattern_is_unifont(FcPattern *pattern)
{
	return strncmp(pattern_string(pattern, FC_FAMILY), "Unifont", strlen("Unifont")) == 0;
}

int pattern_bitmap_size(FcPattern *pattern, int n)
{
	double size;

	if (pattern_is_unifont(pattern))
		return n == 0 ? UNIFONT_SIZE : 0;
	if (strncmp(pattern_string(pattern, FC_FAMILY), "Misaki", strlen("Misaki")) == 0)
		return n == 0 ? MISAKI_SIZE : 0;
	if (pattern_bool(pattern, FC_SCALABLE) ||
	    FcPatternGetDouble(pattern, FC_PIXEL_SIZE, n, &size) != FcResultMatch)
		return 0;
	return size >= 1 && size <= 256 ? (int)lround(size) : 0;
}

/* Files are read, not mapped: a mapping of Unifont alone makes 2 MB resident, and a file that is
 * overwritten while mapped raises SIGBUS. */
struct reader {
	FT_StreamRec stream;
	int fd;
	unsigned long start, filled; /* of `buffer` */
	uint8_t buffer[1024];
};

static unsigned long reader_read(FT_Stream stream, unsigned long offset, unsigned char *data,
                                 unsigned long size)
{
	struct reader *reader = (struct reader *)stream;

	if (size == 0) /* a seek, for which 0 is success */
		return offset > stream->size;
	if (size > sizeof(reader->buffer)) {
		ssize_t got = pread(reader->fd, data, size, (off_t)offset);

		return MAX(got, 0);
	}
	if (offset < reader->start || offset + size > reader->start + reader->filled) {
		ssize_t got =
			pread(reader->fd, reader->buffer, sizeof(reader->buffer), (off_t)offset);

		reader->start = offset;
		reader->filled = MAX(got, 0);
		size = MIN(size, reader->filled);
	}
	memcpy(data, reader->buffer + (offset - reader->start), size);
	return size;
}

static void reader_close(FT_Stream stream)
{
	close(((struct reader *)stream)->fd);
	free(stream);
}

static void *allocate(FT_Memory memory, long size)
{
	return malloc(size);
}

static void release(FT_Memory memory, void *block)
{
	free(block);
}

/* PCF fonts come compressed, and FreeType would inflate one from its start for each glyph. If
 * this fails, that is what happens. */
static void reader_inflate(struct reader *reader)
{
	struct FT_MemoryRec_ memory = {.alloc = allocate, .free = release};
	FT_StreamRec gzip;
	uint8_t block[4096];
	unsigned long size = 0, got = 1;
	int fd;

	reader->stream.memory = &memory;
	if (FT_Stream_OpenGzip(&gzip, &reader->stream) == 0) {
		/* FreeType has put a small file in memory, and will do so again. */
		fd = gzip.read ? memfd_create("font", MFD_CLOEXEC) : -1;
		for (; fd >= 0 && got > 0 && size < MAX_INFLATED; size += got) {
			got = gzip.read(&gzip, size, block, sizeof(block));
			if (write(fd, block, got) != (ssize_t)got)
				break;
		}
		gzip.close(&gzip);
		if (got == 0) {
			close(reader->fd);
			reader->fd = fd;
			reader->filled = 0;
			reader->stream.size = size;
		} else if (fd >= 0) {
			close(fd);
		}
	}
	reader->stream.memory = NULL;
	reader->stream.pos = 0;
}

int font_file_open(FT_Library library, FcPattern *pattern, FT_Face *face, struct error *error)
{
	const char *path = pattern_string(pattern, FC_FILE);
	struct reader *reader = calloc(1, sizeof(*reader));
	struct stat status;

	if (!reader)
		return error_set(error, -ENOMEM, "out of memory");
	reader->fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
	if (reader->fd < 0 || fstat(reader->fd, &status) < 0) {
		error_format(error, "cannot open the font %s: %s", path, strerror(errno));
		if (reader->fd >= 0)
			close(reader->fd);
		free(reader);
		return -EIO;
	}
	reader->stream =
		(FT_StreamRec){.size = status.st_size, .read = reader_read, .close = reader_close};
	reader_inflate(reader);
	/* FreeType closes the stream, also when it fails. */
	if (FT_Open_Face(library,
	                 &(FT_Open_Args){.flags = FT_OPEN_STREAM, .stream = &reader->stream},
	                 pattern_int(pattern, FC_INDEX), face) != 0) {
		*face = NULL;
		return error_set(error, -EIO, "the font %s is damaged", path);
	}
	return 0;
}

uint32_t font_file_glyph_id(FT_Face face, uint32_t code)
{
	uint32_t id = FT_Get_Char_Index(face, code);

	/* fontconfig also finds the characters of a symbol font. */
	return id ? id : FcFreeTypeCharIndex(face, code);
}

/* Averages a colour glyph down to its brightness, stretched so that a dark one shows too. */
static void reduce_colour(const FT_Bitmap *source, uint8_t *alpha, int width, int height)
{
	int brightest = 1;

	for (int i = 0; i < width * height; i++) {
		int x = i % width, y = i / width, sum = 0, count = 0;
		int x0 = x * (int)source->width / width, y0 = y * (int)source->rows / height;
		int x1 = MAX((x + 1) * (int)source->width / width, x0 + 1);
		int y1 = MAX((y + 1) * (int)source->rows / height, y0 + 1);

		for (int v = y0; v < y1; v++) {
			for (int u = x0; u < x1; u++, count++) {
				const uint8_t *bgra = source->buffer + v * source->pitch + u * 4;

				sum += (bgra[0] + 4 * bgra[1] + 2 * bgra[2] + bgra[3]) / 8;
			}
		}
		alpha[i] = sum / MAX(count, 1);
		brightest = MAX(brightest, alpha[i]);
	}
	for (int i = 0; i < width * height; i++)
		alpha[i] = alpha[i] * 255 / brightest;
}

static void expand_grey(const FT_Bitmap *source, uint8_t *alpha)
{
	int bits = source->pixel_mode == FT_PIXEL_MODE_MONO    ? 1
	           : source->pixel_mode == FT_PIXEL_MODE_GRAY2 ? 2
	           : source->pixel_mode == FT_PIXEL_MODE_GRAY4 ? 4
	                                                       : 8;
	int full = (1 << bits) - 1, gain = 255 / full, width = (int)source->width;

	for (int y = 0; y < (int)source->rows; y++, alpha += width) {
		const uint8_t *row = source->buffer + y * source->pitch;

		if (bits == 8)
			memcpy(alpha, row, width);
		for (int x = 0; bits < 8 && x < width; x++)
			alpha[x] =
				(row[x * bits >> 3] >> (8 - bits - (x * bits & 7)) & full) * gain;
	}
}

int font_file_take_glyph(FT_GlyphSlot slot, double zoom, bool one_bit, struct glyph *glyph,
                         struct error *error)
{
	const FT_Bitmap *source = &slot->bitmap;
	bool colour = source->pixel_mode == FT_PIXEL_MODE_BGRA;
	double shrink = colour ? zoom : 1;
	struct oled_rect area = {
		(int)lround(slot->bitmap_left / shrink), (int)lround(-slot->bitmap_top / shrink),
		(int)lround(source->width / shrink), (int)lround(source->rows / shrink)};
	long advance = lround((double)slot->advance.x / 64 / shrink);
	uint8_t *alpha;
	int r;

	glyph->advance = CLAMP(advance, 0, MAX_GLYPH_SIDE);
	if (rect_empty(area) || MAX(area.width, area.height) > MAX_GLYPH_SIDE || !source->buffer)
		return 0;
	alpha = calloc(area.height, area.width);
	if (!alpha)
		return error_set(error, -ENOMEM, "out of memory");
	if (colour)
		reduce_colour(source, alpha, area.width, area.height);
	else
		expand_grey(source, alpha);
	if (one_bit && source->pixel_mode != FT_PIXEL_MODE_MONO)
		for (int i = 0; i < area.width * area.height; i++)
			alpha[i] = alpha[i] >= 128 ? 255 : 0;
	r = glyph_set_ink(glyph, alpha, area.width, area, error);
	free(alpha);
	return r;
}
