#include "protocol/codec.h"

#include <endian.h>
#include <string.h>

#include "common/utf8.h"

uint8_t *codec_extend(struct codec *codec, size_t count)
{
	if (codec->failed || !buffer_reserve(codec->out, count)) {
		codec->failed = true;
		return NULL;
	}
	codec->out->end += count;
	return codec->out->data + codec->out->end - count;
}

static void put(struct codec *codec, const void *data, size_t count)
{
	uint8_t *to = count ? codec_extend(codec, count) : NULL;

	if (to && data)
		memcpy(to, data, count);
}

static const uint8_t *take(struct codec *codec, size_t count)
{
	if (codec->failed || count > codec->left) {
		codec->failed = true;
		return NULL;
	}
	codec->in += count;
	codec->left -= count;
	return codec->in - count;
}

void codec_u32(struct codec *codec, uint32_t *value)
{
	uint32_t wire = 0;
	const uint8_t *from;

	if (codec->out) {
		wire = htole32(*value);
		put(codec, &wire, sizeof(wire));
		return;
	}
	from = take(codec, sizeof(wire));
	if (from)
		memcpy(&wire, from, sizeof(wire));
	*value = le32toh(wire);
}

void codec_i32(struct codec *codec, int32_t *value)
{
	codec_u32(codec, (uint32_t *)value);
}

void codec_u64(struct codec *codec, uint64_t *value)
{
	uint64_t whole = codec->out ? *value : 0;
	uint32_t low = (uint32_t)whole, high = (uint32_t)(whole >> 32);

	codec_u32(codec, &low);
	codec_u32(codec, &high);
	*value = (uint64_t)high << 32 | low;
}

void codec_rect(struct codec *codec, struct oled_rect *rect)
{
	codec_i32(codec, &rect->x);
	codec_i32(codec, &rect->y);
	codec_i32(codec, &rect->width);
	codec_i32(codec, &rect->height);
}

void codec_bytes(struct codec *codec, struct bytes *bytes)
{
	codec_u32(codec, &bytes->size);
	if (codec->out) {
		put(codec, bytes->data, bytes->size);
		return;
	}
	bytes->data = take(codec, bytes->size);
	if (!bytes->data)
		bytes->size = 0;
}

void codec_string(struct codec *codec, const char **string)
{
	const char *text = codec->out && *string ? *string : "";
	struct bytes bytes = {(const uint8_t *)text, (uint32_t)strlen(text) + 1};

	codec_bytes(codec, &bytes);
	if (codec->out)
		return;
	if (!bytes.data || strnlen((const char *)bytes.data, bytes.size) + 1 != bytes.size)
		codec->failed = true;
	*string = codec->failed ? "" : (const char *)bytes.data;
}

void codec_chars(struct codec *codec, char *chars, size_t size)
{
	const char *string = chars;

	codec_string(codec, &string);
	if (!codec->out)
		utf8_copy_inert(chars, size, string);
}
