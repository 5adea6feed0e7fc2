#include "setup/doctor/checks.h"

#include <sys/mman.h>

#include "setup/host/host.h"

static bool check_files(struct doctor *doctor)
{
	int log = memfd_create("log", MFD_CLOEXEC);
	bool good = host_run_words(NULL, log,
	                           (const char *const[]){PAGES_PROGRAM, "--check", NULL}) == 0;

	doctor_report_log(doctor, log);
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
