#include "rig.h"

#include <ftw.h>
#include <limits.h>
#include <sys/stat.h>

struct text_engine *engine;

static char folder[] = "/tmp/oledd-text-XXXXXX";
static void **kept;
static size_t kept_count;

/* The machine's fonts and rules, with bitmap fonts hidden as Debian 12 and 13 do it. New caches
 * go to the rig's folder. */
#define FONTS_CONF                                                                                 \
	"<fontconfig><dir>/usr/share/fonts</dir>"                                                  \
	"<cachedir>%s/cache</cachedir><cachedir>/var/cache/fontconfig</cachedir>"                  \
	"<include ignore_missing='yes'>/etc/fonts/conf.d</include><selectfont><rejectfont>"        \
	"<pattern><patelt name='scalable'><bool>false</bool></patelt></pattern>"                   \
	"<pattern><patelt name='outline'><bool>false</bool></patelt></pattern>"                    \
	"</rejectfont></selectfont></fontconfig>"

const char *rig_path(const char *name)
{
	static char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	return path;
}

int rig_setup(void **state)
{
	FILE *conf = mkdtemp(folder) ? fopen(rig_path("fonts.conf"), "w") : NULL;

	if (!conf)
		return -1;
	fprintf(conf, FONTS_CONF, folder);
	fclose(conf);
	setenv("FONTCONFIG_FILE", rig_path("fonts.conf"), 1);
	setenv("OLEDD_FONT_DIR", rig_path("fonts"), 1);
	mkdir(rig_path("cache"), 0700);
	return text_engine_create(&engine, NULL);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
	return remove(path);
}

int rig_teardown(void **state)
{
	text_engine_destroy(engine);
	while (kept_count > 0)
		free(kept[--kept_count]);
	free(kept);
	return nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static void *keep(void *block)
{
	void **larger = reallocarray(kept, kept_count + 1, sizeof(*kept));

	if (!larger)
		abort();
	kept = larger;
	return kept[kept_count++] = block;
}

static void ignore_progress(void *data)
{
}

const struct font_rom_fetch *rig_fetch(struct font_rom *rom, uint32_t address, size_t size)
{
	static struct font_rom_fetch fetch;

	font_rom_fetch_init(rom, &fetch, address, size);
	font_rom_forget_wanted(rom);
	font_rom_fetch_run(rom, &fetch, ignore_progress, NULL);
	font_rom_fetch_apply(rom, &fetch);
	return &fetch;
}

/* As the server does: a request that needs the ROM runs again after a fetch. */
static int render(const struct text_request *request, struct drawn *drawn, struct error *error)
{
	for (;;) {
		int r = text_render(engine, request, EVERYWHERE, &drawn->mask, &drawn->metrics,
		                    error);
		const struct font_rom_fetch *fetch;

		if (r != -EAGAIN) {
			if (request->rom)
				font_rom_forget_wanted(request->rom);
			return r;
		}
		fetch = rig_fetch(request->rom, 0, 0);
		if (fetch->result < 0)
			return error_set(error, fetch->result, "%s", fetch->error.message);
	}
}

struct drawn draw(struct text_request request)
{
	struct drawn drawn;
	struct error error;

	if (render(&request, &drawn, &error) < 0)
		fail_msg("'%.60s': %s", request.text, error.message);
	keep(drawn.mask.alpha);
	return drawn;
}

struct drawn draw_in(const char *font, int size, const char *text)
{
	return draw((struct text_request){text, {.font = font, .size = size}});
}

char *repeat(const char *text, size_t bytes)
{
	char *result = keep(calloc(bytes + 1, 1)), *end = result;

	while ((size_t)(end - result) + strlen(text) <= bytes)
		end = stpcpy(end, text);
	return result;
}

void assert_refused(struct text_request request, int code, const char *words)
{
	struct error error = {""};
	struct drawn drawn;

	assert_int_equal(render(&request, &drawn, &error), code);
	assert_null(drawn.mask.alpha);
	if (!strstr(error.message, words))
		fail_msg("no '%s' in: %s", words, error.message);
}

int pixel(struct drawn drawn, int x, int y)
{
	struct oled_rect rect = drawn.mask.rect;

	if (!rect_contains(rect, (struct oled_rect){x, y, 1, 1}))
		return 0;
	return drawn.mask.alpha[(y - rect.y) * rect.width + x - rect.x];
}

long ink(struct drawn drawn)
{
	long sum = 0;

	for (int i = 0; i < drawn.mask.rect.width * drawn.mask.rect.height; i++)
		sum += drawn.mask.alpha[i];
	return sum;
}

bool is_crisp(struct drawn drawn)
{
	for (int i = 0; i < drawn.mask.rect.width * drawn.mask.rect.height; i++)
		if (drawn.mask.alpha[i] % 255 != 0)
			return false;
	return drawn.mask.alpha;
}

static bool occurs_at(const struct text_mask *whole, const struct text_mask *part, int x, int y)
{
	for (int row = 0; row < part->rect.height; row++)
		if (memcmp(whole->alpha + (y + row) * whole->rect.width + x,
		           part->alpha + row * part->rect.width, part->rect.width) != 0)
			return false;
	return true;
}

bool same(struct drawn a, struct drawn b)
{
	return rect_equal(a.mask.rect, b.mask.rect) && occurs_at(&a.mask, &b.mask, 0, 0);
}

struct oled_point locate(struct drawn whole, struct drawn part)
{
	struct oled_rect outer = whole.mask.rect, inner = part.mask.rect;

	assert_false(rect_empty(inner));
	for (int y = 0; y + inner.height <= outer.height; y++)
		for (int x = 0; x + inner.width <= outer.width; x++)
			if (occurs_at(&whole.mask, &part.mask, x, y))
				return (struct oled_point){outer.x + x, outer.y + y};
	return (struct oled_point){-1, -1};
}
