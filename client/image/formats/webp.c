#include <errno.h>
#include <string.h>
#include <webp/decode.h>
#include <webp/demux.h>

#include "image/decoder.h"
#include "image/library.h"

#define EXIF_PREFIX "Exif\0"
#define LOSSY 1
/* The library reduces a larger picture while decoding, to this many times its final size. */
#define MAX_WHOLE_PIXELS 2000000
#define SPARE_DETAIL 8

#define FOR_EACH_FUNCTION(X)                                                                       \
	X(WebPInitDecoderConfigInternal)                                                           \
	X(WebPGetFeaturesInternal)                                                                 \
	X(WebPDecode)                                                                              \
	X(WebPFreeDecBuffer)                                                                       \
	X(WebPDemuxInternal)                                                                       \
	X(WebPDemuxGetChunk)                                                                       \
	X(WebPDemuxDelete)                                                                         \
	X(WebPAnimDecoderNewInternal)                                                              \
	X(WebPAnimDecoderHasMoreFrames)                                                            \
	X(WebPAnimDecoderGetNext)                                                                  \
	X(WebPAnimDecoderDelete)

static struct {
	FOR_EACH_FUNCTION(LIBRARY_MEMBER)
} api;

/* It depends on libwebp, whose functions are found through it. */
static const struct library libwebp = {
	"libwebpdemux.so.2", "libwebpdemux2", "WebP",
	(const struct library_function[]){FOR_EACH_FUNCTION(LIBRARY_FUNCTION){0}}};

static void read_orientation(struct image_decoder *decoder, const WebPData *data)
{
	WebPDemuxer *demuxer = api.WebPDemuxInternal(data, 0, NULL, WEBP_DEMUX_ABI_VERSION);
	WebPChunkIterator exif;

	if (demuxer && api.WebPDemuxGetChunk(demuxer, "EXIF", 1, &exif)) {
		bool prefixed = exif.chunk.size > sizeof(EXIF_PREFIX) &&
		                memcmp(exif.chunk.bytes, EXIF_PREFIX, sizeof(EXIF_PREFIX)) == 0;
		size_t skip = prefixed ? sizeof(EXIF_PREFIX) : 0;

		decoder->orientation =
			exif_orientation(exif.chunk.bytes + skip, exif.chunk.size - skip);
	}
	api.WebPDemuxDelete(demuxer);
}

static int add_frame(struct image_decoder *decoder, const uint8_t *rgba, int delay_ms)
{
	for (int y = 0; y < decoder->scaler.y.source; y++)
		decoder_add_row(decoder, y, rgba + (size_t)y * decoder->scaler.x.source * 4);
	return decoder_end_frame(decoder, delay_ms);
}

static int read_animation(struct image_decoder *decoder, const WebPData *data, int width,
                          int height)
{
	WebPAnimDecoder *animation;
	int r = decoder_plan_and_start(decoder, width, height, IMAGE_MAX_GIF_MEGAPIXELS);
	int start = 0, end;
	uint8_t *rgba;

	if (r < 0)
		return r;
	animation = api.WebPAnimDecoderNewInternal(data, NULL, WEBP_DEMUX_ABI_VERSION);
	do {
		if (!animation || !api.WebPAnimDecoderGetNext(animation, &rgba, &end)) {
			r = decoder_fail(decoder, "a frame is malformed");
			break;
		}
		r = add_frame(decoder, rgba, (int)((unsigned)end - (unsigned)start));
		start = end;
	} while (r >= 0 && !decoder->request->still && api.WebPAnimDecoderHasMoreFrames(animation));
	api.WebPAnimDecoderDelete(animation);
	return r;
}

/* Has the library make no more pixels than are needed. */
static void reduce(struct image_decoder *decoder, WebPDecoderConfig *config)
{
	WebPDecoderOptions *options = &config->options;
	int width = config->input.width, height = config->input.height;
	int box = MAX(decoder->request->width, decoder->request->height);

	if (decoder->request->fit == IMAGE_FIT_NONE) {
		/* The library crops at even coordinates. */
		options->use_cropping = 1;
		options->crop_left = MAX(width - box, 0) / 2 & ~1;
		options->crop_top = MAX(height - box, 0) / 2 & ~1;
		decoder->scaled_width = options->crop_width = width - 2 * options->crop_left;
		decoder->scaled_height = options->crop_height = height - 2 * options->crop_top;
	} else if (width * height > MAX_WHOLE_PIXELS) {
		options->use_scaling = 1;
		options->scaled_width = (int)MIN(SPARE_DETAIL * decoder->scaled_width, width);
		options->scaled_height = (int)MIN(SPARE_DETAIL * decoder->scaled_height, height);
	}
}

static int read_still(struct image_decoder *decoder, const WebPData *data,
                      WebPDecoderConfig *config)
{
	bool held_whole = config->input.format != LOSSY || config->input.has_alpha;
	VP8StatusCode status;
	int r;

	if (held_whole)
		decoder->format = "lossless or transparent WebP";
	r = decoder_plan(decoder, config->input.width, config->input.height,
	                 held_whole ? IMAGE_MAX_LOSSLESS_WEBP_MEGAPIXELS : IMAGE_MAX_MEGAPIXELS);
	decoder->format = "WebP";
	if (r < 0)
		return r;
	reduce(decoder, config);
	config->output.colorspace = MODE_RGBA;
	status = api.WebPDecode(data->bytes, data->size, config);
	if (status != VP8_STATUS_OK)
		return status == VP8_STATUS_OUT_OF_MEMORY
		               ? decoder_out_of_memory(decoder)
		               : decoder_fail(decoder, "its pixel data is malformed");
	r = decoder_start(decoder, config->output.width, config->output.height);
	if (r >= 0)
		r = add_frame(decoder, config->output.u.RGBA.rgba, 0);
	api.WebPFreeDecBuffer(&config->output);
	return r;
}

static int read_picture(struct image_decoder *decoder, const WebPData *data)
{
	const uint8_t *size = data->bytes + 4;
	WebPDecoderConfig config;

	decoder->ended =
		data->size - 8 < (size[0] | size[1] << 8 | size[2] << 16 | (uint32_t)size[3] << 24);
	if (!api.WebPInitDecoderConfigInternal(&config, WEBP_DECODER_ABI_VERSION) ||
	    api.WebPGetFeaturesInternal(data->bytes, data->size, &config.input,
	                                WEBP_DECODER_ABI_VERSION) != VP8_STATUS_OK)
		return decoder_fail(decoder, "its header is malformed");
	read_orientation(decoder, data);
	if (!config.input.has_animation)
		return read_still(decoder, data, &config);
	decoder->format = "WebP animation";
	return read_animation(decoder, data, config.input.width, config.input.height);
}

int decode_webp(struct image_decoder *decoder)
{
	int r = library_load(&libwebp, decoder->error);

	if (r >= 0)
		r = decoder_read_all(decoder);
	return r < 0 ? r : read_picture(decoder, &(WebPData){decoder->data, decoder->data_size});
}
