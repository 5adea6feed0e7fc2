#include "setup/doctor/checks.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "oledctl/output/advice.h"
#include "protocol/rect.h"
#include "setup/host/host.h"

/* A message may quote a command with a password in it, so a report gets only its FILE:LINE. */
static void note_finding(struct doctor *doctor, char *line)
{
	const char *message = strstr(line, ": ");

	/* The line that counts the pages is no finding. */
	if (!message)
		return;
	if (doctor->context->own[DOCTOR_REPORT].given)
		doctor_note(doctor, "%.*s: see 'oled-pages --check'", (int)(message - line), line);
	else
		doctor_note(doctor, "%s", line);
}

static bool check_files(struct doctor *doctor)
{
	int log = memfd_create("log", MFD_CLOEXEC);
	bool good = host_run_words(NULL, log,
	                           (const char *const[]){PAGES_PROGRAM, "--check", NULL}) == 0;

	doctor_read_log(doctor, log, note_finding);
	if (good) {
		doctor_ok(doctor, "pages: oled-pages accepts " PAGES_DIR);
	} else {
		doctor_problem(doctor, "pages: oled-pages refuses " PAGES_DIR ", as noted above");
		doctor_fix("correct that (see 'man oled-pages.conf'); it is read when saved");
	}
	return good;
}

static bool service_is(const char *question)
{
	return host_run(NULL, "systemctl", question, PAGES_SERVICE) == 0;
}

void doctor_check_pages(struct doctor *doctor)
{
	bool good_files;

	if (!host_has_pages())
		return;
	good_files = check_files(doctor);
	if (!host_has_systemd())
		return;
	/* systemd restarts it without end, so one that keeps failing is "activating". */
	if (service_is("is-active")) {
		doctor_ok(doctor, "pages: the service is running");
	} else if (service_is("is-enabled") || service_is("is-failed")) {
		doctor_problem(doctor, "pages: the service has failed or is stopped");
		doctor_fix("%s, then 'sudo systemctl restart oled-pages'",
		           good_files ? "read 'journalctl -u oled-pages'"
		                      : "correct the page file");
	} else {
		doctor_ok(doctor, "pages: the service is off; 'sudo oledctl setup' offers it");
	}
}

static void note_cover(struct doctor *doctor, const struct oled_layer_info *layer)
{
	struct error command;

	doctor_note(doctor, "%s: the layer '%s' of %s covers the page", layer->panel, layer->name,
	            user_name(layer->uid));
	if (!(layer->flags & OLED_LAYER_KEPT)) {
		doctor_fix("it belongs to a running program, and goes when that ends");
		return;
	}
	advice_start_oledctl(&command, doctor->context, layer->panel, layer->uid != geteuid());
	advice_add(&command, "clear");
	advice_add(&command, "--layer");
	advice_add(&command, layer->name);
	doctor_fix("%s", command.message);
}

/* A layer hides a backdrop with its whole rectangle, also where it has drawn nothing. */
void doctor_check_cover(struct doctor *doctor, const char *panel)
{
	struct oled_layer_info *layers;
	int count = oled_list_layers(doctor->context->oled, panel, &layers);
	struct oled_rect page = {0};

	for (const struct oled_layer_info *layer = layers; count > 0 && layer < layers + count;
	     layer++) {
		if (layer->flags & OLED_LAYER_HIDDEN || !layer->opacity)
			continue;
		if (strcmp(layer->name, PAGES_LAYER_NAME) == 0)
			page = layer->rect;
		else if (!(layer->flags & OLED_LAYER_BACKDROP) &&
		         !rect_empty(rect_intersect(page, layer->rect)))
			note_cover(doctor, layer);
	}
	oled_free(layers);
}
