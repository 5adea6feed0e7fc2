#include "server/panels/panel_rom.h"

#include <errno.h>
#include <string.h>

#include "common/clock.h"
#include "common/log.h"
#include "panel/udev.h"

/* A read counts as hung after this long, plus the time of the longest message. */
#define STALL_USEC (3 * USEC_PER_SEC)
#define LONGEST_MESSAGE_BITS 32768

struct rom_job {
	struct job job;
	struct list link;
	struct panel_rom *owner;
	struct font_rom *rom;
	struct rom_wait *wait;
	bool log_failure;
	struct font_rom_fetch fetch;
};

static void note_progress(void *job)
{
	job_note_progress(job);
}

static void run_job(struct job *base)
{
	struct rom_job *job = CONTAINER_OF(base, struct rom_job, job);

	font_rom_fetch_run(job->rom, &job->fetch, note_progress, base);
}

static void resume(struct rom_job *job)
{
	struct rom_wait *wait = job->wait;

	job->wait = NULL;
	if (wait) {
		wait->job = NULL;
		wait->resume(wait);
	}
}

static void on_job_overdue(struct job *base)
{
	struct rom_job *job = CONTAINER_OF(base, struct rom_job, job);
	struct error error;

	if (job->owner->jobs.next == &job->link && panel_rom_check(job->owner, &error) < 0)
		log_error("%s: %s", job->owner->config->panel.name, error.message);
	resume(job);
}

static void on_job_done(struct job *base)
{
	struct rom_job *job = CONTAINER_OF(base, struct rom_job, job);
	const struct font_rom_fetch *fetch = &job->fetch;

	list_remove(&job->link);
	font_rom_fetch_apply(job->rom, fetch);
	if (job->log_failure && fetch->result < 0 &&
	    !(udev_may_fix(fetch->result) && udev_is_busy()))
		log_warning("%s: %s", job->owner->config->panel.name, fetch->error.message);
	if (job->wait) {
		job->wait->finished = job;
		job->wait->fetched_from = font_rom_serial(job->rom);
		resume(job);
	} else {
		free(job);
	}
}

const struct font_rom_fetch *rom_wait_result(const struct rom_wait *wait,
                                             const struct panel_rom *rom)
{
	bool current = wait->finished && wait->fetched_from == font_rom_serial(rom->rom);

	return current ? &wait->finished->fetch : NULL;
}

int panel_rom_check(const struct panel_rom *rom, struct error *error)
{
	const struct font_rom_settings *settings = &rom->config->font_rom;

	if (!job_thread_is_stalled(rom->thread))
		return 0;
	return error_set(error, -ETIMEDOUT,
	                 "the font ROM at %s hangs: a call to the kernel has not returned",
	                 settings->file[0] ? settings->file : settings->device);
}

int panel_rom_fetch(struct panel_rom *rom, uint32_t address, size_t size, struct rom_wait *wait,
                    struct error *error)
{
	int r = panel_rom_check(rom, error);
	struct rom_job *job = r < 0 ? NULL : calloc(1, sizeof(*job));

	if (!job)
		return r < 0 ? r : error_set(error, -ENOMEM, "out of memory");
	job->job = (struct job){.run = run_job, .overdue = on_job_overdue, .done = on_job_done};
	job->owner = rom;
	job->rom = rom->rom;
	job->wait = wait;
	font_rom_fetch_init(rom->rom, &job->fetch, address, size);
	if (wait) {
		wait->job = job;
		free(wait->finished);
		wait->finished = NULL;
	}
	job->log_failure = !wait;
	list_insert_before(&rom->jobs, &job->link);
	job_thread_submit(rom->thread, &job->job);
	return 0;
}

void rom_wait_reset(struct rom_wait *wait)
{
	if (wait->job)
		wait->job->wait = NULL;
	free(wait->finished);
	*wait = (struct rom_wait){0};
}

int panel_rom_open(struct panel_rom *rom, struct scheduler *scheduler,
                   const struct panel_config *config, struct error *error)
{
	const struct font_rom_settings *settings = &config->font_rom;
	uint64_t limit = STALL_USEC;
	int r;

	if (rom->rom || (!settings->device[0] && !settings->file[0]))
		return 0;
	if (settings->speed)
		limit += USEC_PER_SEC * LONGEST_MESSAGE_BITS / settings->speed;
	if (font_rom_create(settings, &rom->rom) < 0)
		return error_set(error, -ENOMEM, "out of memory");
	r = job_thread_create(scheduler, limit, &rom->thread, error);
	if (r < 0) {
		font_rom_destroy(rom->rom);
		rom->rom = NULL;
		return r;
	}
	rom->config = config;
	list_init(&rom->jobs);
	return panel_rom_fetch(rom, 0, 0, NULL, error);
}

static void destroy_rom(void *rom)
{
	font_rom_destroy(rom);
}

void panel_rom_close(struct panel_rom *rom)
{
	if (!rom->rom)
		return;
	list_for_each(struct rom_job, job, &rom->jobs, link)
		resume(job);
	job_thread_destroy(rom->thread, destroy_rom, rom->rom);
	*rom = (struct panel_rom){0};
}

bool panel_rom_same(const struct font_rom_settings *a, const struct font_rom_settings *b)
{
	return strcmp(a->device, b->device) == 0 && strcmp(a->file, b->file) == 0 &&
	       a->speed == b->speed && a->jis_layout == b->jis_layout;
}
