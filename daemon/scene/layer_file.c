#include "scene/layer_file.h"

#include <endian.h>
#include <errno.h>
#include <string.h>

#include "common/clock.h"
#include "common/hash.h"
#include "protocol/codec.h"
#include "scene/pixels.h"

#define MAGIC UINT64_C(0x52594c4444454c4f) /* "OLEDDLYR" */
#define CHECKSUM_AT 12
#define HEADER_SIZE 16
#define MAX_TEXT_SIDE (1 << 24)
#define KNOWN_FLAGS (OLED_LAYER_KEPT | OLED_LAYER_NO_WAKE | OLED_LAYER_HIDDEN | OLED_LAYER_BACKDROP)

struct record {
	uint64_t magic;
	uint32_t version, checksum;
	struct boot_time saved;
	char name[OLED_MAX_NAME + 1];
	uint32_t uid;
	struct layer_settings settings;
	int32_t width, height;
	uint64_t time_left;
	struct oled_rect ink;
	uint32_t scrollers;
};

static uint32_t checksum(const uint8_t *data, size_t size)
{
	return size < HEADER_SIZE
	               ? 0
	               : hash32_bytes(HASH32_START, data + HEADER_SIZE, size - HEADER_SIZE);
}

void layer_file_seal(uint8_t *data, size_t size)
{
	uint32_t sum = htole32(checksum(data, size));

	if (size >= HEADER_SIZE)
		memcpy(data + CHECKSUM_AT, &sum, sizeof(sum));
}

static void codec_record(struct codec *codec, struct record *record)
{
	codec_u64(codec, &record->magic);
	codec_u32(codec, &record->version);
	codec_u32(codec, &record->checksum);
	codec_u64(codec, &record->saved.boot[0]);
	codec_u64(codec, &record->saved.boot[1]);
	codec_u64(codec, &record->saved.now);
	codec_chars(codec, record->name, sizeof(record->name));
	codec_u32(codec, &record->uid);
	codec_i32(codec, &record->settings.x);
	codec_i32(codec, &record->settings.y);
	codec_i32(codec, &record->width);
	codec_i32(codec, &record->height);
	codec_i32(codec, &record->settings.z);
	codec_i32(codec, &record->settings.opacity);
	codec_u32(codec, &record->settings.flags);
	codec_u64(codec, &record->time_left);
	codec_rect(codec, &record->ink);
	codec_u32(codec, &record->scrollers);
}

static void codec_scroller(struct codec *codec, struct scroller_spec *spec, uint64_t *elapsed,
                           struct bytes *coverage)
{
	codec_rect(codec, &spec->box);
	codec_rect(codec, &spec->ink);
	codec_i32(codec, &spec->text_width);
	codec_i32(codec, &spec->right_to_left);
	codec_u32(codec, &spec->pixel);
	codec_u32(codec, &spec->mode);
	codec_i32(codec, &spec->speed);
	codec_i32(codec, &spec->pause_ms);
	codec_u64(codec, elapsed);
	codec_bytes(codec, coverage);
}

static void write_pixels(struct codec *codec, const struct layer_picture *picture)
{
	struct oled_rect ink = picture->ink;
	uint32_t size = (uint32_t)(ink.width * ink.height) * sizeof(uint32_t);
	uint8_t *to;

	codec_u32(codec, &size);
	to = codec_extend(codec, size);
	for (int y = ink.y; to && y < ink.y + ink.height; y++) {
		const uint32_t *row = picture->pixels + y * picture->width + ink.x;

		for (int x = 0; x < ink.width; x++, to += sizeof(uint32_t)) {
			uint32_t pixel = htole32(row[x]);

			memcpy(to, &pixel, sizeof(pixel));
		}
	}
}

int layer_snapshot_init(struct layer_snapshot *snapshot, const struct layer *layer,
                        struct boot_time time)
{
	const struct layer_picture *picture = &layer->picture;
	struct codec codec;
	struct record record = {
		.magic = MAGIC,
		.version = LAYER_FILE_VERSION,
		.saved = time,
		.uid = layer_owner(layer),
		.settings = layer->settings,
		.width = picture->width,
		.height = picture->height,
		.time_left = layer->deadline == CLOCK_NEVER
	                             ? CLOCK_NEVER
	                             : layer->deadline - MIN(layer->deadline, time.now),
		.ink = picture->ink,
		.scrollers = (uint32_t)picture->scroller_count,
	};

	*snapshot = (struct layer_snapshot){0};
	codec = codec_writer(&snapshot->head);
	memcpy(record.name, layer->name, sizeof(record.name));
	/* Keys belong to a connection, which ends with the daemon. */
	record.settings.flags &= ~(uint32_t)OLED_LAYER_KEYS;
	codec_record(&codec, &record);
	write_pixels(&codec, picture);
	for (int i = 0; i < picture->scroller_count; i++) {
		struct scroller *scroller = picture->scrollers[i];

		snapshot->scrollers[i].shared = scroller_hold(scroller);
		snapshot->scrollers[i].spec = scroller->spec;
		snapshot->scrollers[i].elapsed = time.now - scroller->start;
	}
	snapshot->scroller_count = picture->scroller_count;
	return codec.failed ? -ENOMEM : 0;
}

int layer_snapshot_complete(struct layer_snapshot *snapshot)
{
	struct codec codec = codec_writer(&snapshot->head);

	for (int i = 0; i < snapshot->scroller_count; i++) {
		struct scroller_spec *spec = &snapshot->scrollers[i].spec;
		struct bytes coverage = {snapshot->scrollers[i].shared->coverage,
		                         (uint32_t)(spec->ink.width * spec->ink.height)};

		codec_scroller(&codec, spec, &snapshot->scrollers[i].elapsed, &coverage);
	}
	if (codec.failed)
		return -ENOMEM;
	layer_file_seal(buffer_head(&snapshot->head), buffer_size(&snapshot->head));
	return 0;
}

void layer_snapshot_finish(struct layer_snapshot *snapshot)
{
	for (int i = 0; i < snapshot->scroller_count; i++)
		scroller_release(snapshot->scrollers[i].shared);
	buffer_finish(&snapshot->head);
	snapshot->scroller_count = 0;
}

bool layer_file_identify(const uint8_t *data, size_t size, struct layer_identity *identity)
{
	struct codec codec = codec_reader(data, size);
	struct record record = {0};

	codec_record(&codec, &record);
	identity->uid = record.uid;
	memcpy(identity->name, record.name, sizeof(identity->name));
	return !codec.failed && record.version == LAYER_FILE_VERSION;
}

bool layer_has_identity(const struct layer *layer, const struct layer_identity *identity)
{
	return layer_owner(layer) == identity->uid && strcmp(layer->name, identity->name) == 0;
}

static bool within(int value, int min, int max)
{
	return value >= min && value <= max;
}

static bool area_within(struct oled_rect rect, int limit)
{
	return within(rect.x, -limit, limit) && within(rect.y, -limit, limit) &&
	       within(rect.width, 0, limit) && within(rect.height, 0, limit);
}

static bool record_valid(const struct record *record)
{
	struct oled_rect place = {record->settings.x, record->settings.y, record->width,
	                          record->height};

	return area_within(place, OLED_MAX_COORDINATE) &&
	       within(place.width, 1, OLED_MAX_LAYER_SIDE) &&
	       within(place.height, 1, OLED_MAX_LAYER_SIDE) &&
	       place.width * place.height <= OLED_MAX_LAYER_AREA &&
	       area_within(record->ink, OLED_MAX_LAYER_SIDE) &&
	       rect_contains((struct oled_rect){0, 0, place.width, place.height}, record->ink) &&
	       within(record->settings.opacity, 0, 255) &&
	       (record->settings.flags & OLED_LAYER_KEPT) &&
	       !(record->settings.flags & ~KNOWN_FLAGS) && record->name[0] &&
	       record->scrollers <= OLED_MAX_SCROLLERS &&
	       (record->time_left == CLOCK_NEVER ||
	        record->time_left <= UINT32_MAX * USEC_PER_MSEC);
}

static int damaged(struct error *error)
{
	return error_set(error, -EBADMSG, "it holds a value that no layer can have");
}

static int read_pixels(struct codec *codec, struct layer_picture *picture, struct oled_rect ink,
                       struct error *error)
{
	struct bytes bytes = {0};
	uint32_t all = UINT32_MAX;

	codec_bytes(codec, &bytes);
	if (codec->failed ||
	    bytes.size != (size_t)ink.width * (size_t)ink.height * sizeof(uint32_t))
		return damaged(error);
	*codec = codec_reader(bytes.data, bytes.size + codec->left);
	for (int y = ink.y; y < ink.y + ink.height; y++) {
		for (int x = ink.x; x < ink.x + ink.width; x++) {
			codec_u32(codec, &picture->pixels[y * picture->width + x]);
			all &= picture->pixels[y * picture->width + x];
		}
	}
	picture->ink = ink;
	if (rect_equal(ink, picture_bounds(picture)) && pixel_is_opaque(all))
		picture->opaque_rows = ink.height;
	return 0;
}

static int read_scroller(struct codec *codec, struct layer_picture *picture, uint64_t saved_at,
                         struct error *error)
{
	struct scroller_spec spec;
	struct scroller *scroller;
	struct bytes coverage = {0};
	uint64_t elapsed;
	int r;

	codec_scroller(codec, &spec, &elapsed, &coverage);
	if (codec->failed || !area_within(spec.box, OLED_MAX_COORDINATE) ||
	    !area_within(spec.ink, MAX_TEXT_SIDE) || !within(spec.text_width, 0, MAX_TEXT_SIDE) ||
	    coverage.size != (uint64_t)spec.ink.width * (uint64_t)spec.ink.height ||
	    spec.mode > OLED_SCROLL_BOUNCE || !within(spec.speed, 1, OLED_MAX_SCROLL_SPEED) ||
	    spec.pause_ms < 0)
		return damaged(error);
	r = scroller_create(&spec, coverage.data, picture->quota, &scroller, error);
	if (r < 0)
		return r;
	scroller->started = true;
	scroller->start = saved_at - elapsed;
	return picture_add_scroller(picture, scroller, error);
}

static int read_record(struct codec *codec, struct record *record, struct error *error)
{
	uint32_t sum = checksum(codec->in, codec->left);

	codec_record(codec, record);
	if (record->magic != MAGIC)
		return error_set(error, -EBADMSG, "it is not a layer file");
	if (record->version != LAYER_FILE_VERSION)
		return error_set(error, record->version ? -EPROTONOSUPPORT : -EBADMSG,
		                 "it has format %u, and this oledd reads up to %d", record->version,
		                 LAYER_FILE_VERSION);
	if (record->checksum != sum)
		return error_set(error, -EBADMSG, "it is damaged or cut short");
	return codec->failed || !record_valid(record) ? damaged(error) : 0;
}

int layer_file_decode(struct scene *scene, struct list *quotas, uint64_t id, const uint8_t *data,
                      size_t size, struct boot_time time, struct error *error)
{
	struct codec codec = codec_reader(data, size);
	struct record record = {0};
	struct quota *owner;
	struct layer *layer;
	uint64_t saved_at = time.now;
	int r = read_record(&codec, &record, error);

	if (r < 0)
		return r;
	if (memcmp(record.saved.boot, time.boot, sizeof(time.boot)) == 0)
		saved_at = MIN(record.saved.now, time.now);
	owner = quota_find(quotas, record.uid);
	if (!owner)
		return error_set(error, -ENOMEM, "out of memory");
	r = scene_add(scene, id, record.width, record.height, owner, &layer, error);
	if (r < 0)
		return r;

	r = read_pixels(&codec, &layer->picture, record.ink, error);
	for (uint32_t i = 0; r == 0 && i < record.scrollers; i++)
		r = read_scroller(&codec, &layer->picture, saved_at, error);
	if (r < 0) {
		scene_remove(scene, layer, false);
		return r;
	}
	memcpy(layer->name, record.name, sizeof(layer->name));
	scene_configure(scene, layer, &record.settings);
	if (record.time_left != CLOCK_NEVER)
		layer->deadline = saved_at + record.time_left;
	layer->unsaved = false;
	return 0;
}
