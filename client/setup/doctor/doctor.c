#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "oledctl/output/advice.h"
#include "oledctl/output/names.h"
#include "setup/doctor/checks.h"
#include "setup/host/host.h"
#include "setup/host/user.h"

const struct oled_panel_info *doctor_find_panel(const struct doctor *doctor, const char *name)
{
	for (int i = 0; i < doctor->panel_count; i++)
		if (strcmp(doctor->panels[i].name, name) == 0)
			return &doctor->panels[i];
	return NULL;
}

static void check_service(struct doctor *doctor, int connection)
{
	struct oled *oled = doctor->context->oled;
	const char *socket = oled_socket_path(oled);

	if (connection >= 0) {
		doctor_ok(doctor, "service: oledd answers at %s", socket);
	} else if (connection == -EACCES || connection == -EPERM) {
		doctor_note(doctor, "service: not checked, as you may not use %s", socket);
	} else if (connection == -ENOENT || connection == -ECONNREFUSED) {
		doctor_problem(doctor, "service: oledd is not running at %s", socket);
		if (socket_is_named(doctor->context->options.socket))
			doctor_fix("check that path, which comes from --socket or $OLEDD_SOCKET");
		doctor_fix("%s", doctor->reload.message);
	} else if (connection == -ETIMEDOUT) {
		doctor_problem(doctor,
		               "service: oledd is stopped or stuck: it does not answer at %s",
		               socket);
		doctor_fix("sudo systemctl restart oledd; or 'fg', if you stopped it with Ctrl-Z");
	} else if (connection == -ENOTCONN) {
		doctor_problem(doctor, "service: %s is there, but oledd fails to start", socket);
		doctor_fix(
			"correct any panel file named below, or read 'journalctl -u oledd'; then 'sudo systemctl restart oledd'");
	} else {
		doctor_problem(doctor, "service: %s", oled_error(oled));
		doctor_fix("read 'journalctl -u oledd', then 'sudo systemctl restart oledd'");
	}
}

static void check_group(struct doctor *doctor, int connection)
{
	const char *socket = oled_socket_path(doctor->context->oled);
	bool refused = connection == -EACCES || connection == -EPERM;
	enum severity severity = refused ? SEVERITY_PROBLEM : SEVERITY_NOTE;
	/* That root may connect says nothing about the user behind sudo. */
	const struct passwd *caller = geteuid() == 0 ? calling_user() : NULL;
	enum membership membership = caller ? calling_user_membership(caller) : MEMBER_NOW;
	const char *name = caller ? caller->pw_name : user_name(geteuid());
	const struct group *group = getgrnam(SOCKET_GROUP);
	bool member = group && (getegid() == group->gr_gid || group_member(group->gr_gid));

	if (caller && membership == MEMBER_AT_NEXT_LOGIN) {
		doctor_note(doctor, "group: %s joined '%s' after this login began", caller->pw_name,
		            SOCKET_GROUP);
		doctor_fix("log out and in again, or run 'newgrp %s'", SOCKET_GROUP);
	} else if (caller && membership == MEMBER_NOT && group) {
		doctor_note(doctor, "group: %s is not in '%s', and so can draw only as root",
		            caller->pw_name, SOCKET_GROUP);
		doctor_fix("sudo usermod -aG %s %s; then log in again", SOCKET_GROUP,
		           caller->pw_name);
	} else if (connection >= 0) {
		doctor_ok(doctor, "group: you may connect");
	} else if (!refused && (member || geteuid() == 0)) {
		doctor_ok(doctor, "group: you are %s", member ? "in '" SOCKET_GROUP "'" : "root");
	} else if (member) {
		doctor_report(doctor, severity, "group: you are in '%s', but may not use %s",
		              SOCKET_GROUP, socket);
		doctor_fix("give that socket to the group '%s' with mode 0660, in a folder that "
		           "you can enter",
		           SOCKET_GROUP);
	} else if (!group) {
		doctor_report(doctor, severity, "group: there is no group '%s'", SOCKET_GROUP);
		doctor_fix("sudo systemd-sysusers; sudo usermod -aG %s %s; then restart oledd and "
		           "log in again",
		           SOCKET_GROUP, name);
	} else if (group_lists(group, name)) {
		doctor_report(doctor, severity, "group: you joined '%s' after this login began",
		              SOCKET_GROUP);
		doctor_fix("log out and in again, or run 'newgrp %s'", SOCKET_GROUP);
	} else {
		doctor_report(doctor, severity, "group: you are not in '%s'", SOCKET_GROUP);
		doctor_fix("sudo usermod -aG %s %s; then log in again", SOCKET_GROUP, name);
	}
}

/* The daemon's own messages about a fault say what to do. */
static void check_panel(struct doctor *doctor, const struct oled_panel_info *panel)
{
	struct error command;

	if (panel->state == OLED_PANEL_FAULTY) {
		doctor_problem(doctor, "%s: faulty: %s", panel->name, panel->error);
		doctor_fix("fix that cause; oledd keeps trying, and needs no restart");
	} else {
		doctor_ok(doctor, "%s: %s on the %s bus is %s", panel->name, panel->model,
		          panel->bus, choice_name(panel_state_names, panel->state));
	}
	if (panel->power == OLED_POWER_OFF || panel->contrast == 0) {
		doctor_note(doctor, "%s: the screen is %s", panel->name,
		            panel->power == OLED_POWER_OFF ? "switched off" : "at contrast 0");
		advice_start_oledctl(&command, doctor->context, panel->name, false);
		doctor_fix("%s %s", command.message,
		           panel->power == OLED_POWER_OFF ? "power on" : "contrast 128");
	}
	if (panel->font_rom == OLED_FONT_ROM_MISSING) {
		doctor_problem(doctor, "%s: font ROM: %s", panel->name, panel->font_rom_error);
		doctor_fix("check the ROM's wiring, or remove [font-rom] from the panel file");
	}
}

static void check_keys(struct doctor *doctor, const char *panel)
{
	struct oled_key_info *keys;
	int count = oled_list_keys(doctor->context->oled, panel, &keys), working = 0;

	for (int i = 0; i < count; i++) {
		working += keys[i].state == OLED_INPUT_OK;
		/* The knob's second key has the fault of its first. */
		if (keys[i].state != OLED_INPUT_FAULTY || keys[i].key == OLED_KEY_CCW)
			continue;
		doctor_problem(doctor, "%s: %s", panel, keys[i].error);
		doctor_fix(
			"fix that cause, and oledd takes the line by itself; or, if another program is to read the buttons, set 'enabled = no' under [input]");
	}
	oled_free(keys);
	if (working > 0)
		doctor_ok(doctor, "%s: oledd reads %d key%s; try 'oledctl keys'", panel, working,
		          working == 1 ? "" : "s");
}

static void check_fonts(struct doctor *doctor)
{
	struct oled_font_info *fonts = NULL;
	int count, scalable = 0;
	bool unifont = false, fixed = false;

	if (!doctor->connected) {
		doctor_note(doctor, "fonts: not checked, as that needs the daemon");
		return;
	}
	count = oled_list_fonts(doctor->context->oled, NULL, &fonts);
	for (int i = 0; i < count; i++) {
		bool is_unifont = strcasestr(fonts[i].name, "unifont");

		unifont |= is_unifont;
		fixed |= strstr(fonts[i].name, "Fixed:pixelsize=9") != NULL;
		scalable += fonts[i].kind == OLED_FONT_SCALABLE && !is_unifont;
	}
	oled_free(fonts);
	if (!scalable) {
		doctor_report(doctor, unifont ? SEVERITY_NOTE : SEVERITY_PROBLEM,
		              "fonts: there is no font for everyday text");
		doctor_fix("sudo apt install fonts-dejavu-core; %s", doctor->reload.message);
	}
	if (!unifont) {
		doctor_note(doctor, "fonts: without Unifont, some scripts may show as boxes");
		doctor_fix("sudo apt install fonts-unifont; %s", doctor->reload.message);
	}
	if (!fixed) {
		doctor_note(doctor, "fonts: without misc-fixed, small text is hard to read");
		doctor_fix("sudo apt install xfonts-base; %s", doctor->reload.message);
	}
	if (scalable && unifont)
		doctor_ok(doctor, "fonts: %d, with Unifont to cover every script", count);
}

/* The files in /etc are the system daemon's, so that is the one to examine. */
static int connect_to_daemon(struct doctor *doctor)
{
	struct context *context = doctor->context;
	int r = oled_connect(context->oled, context->options.socket);
	pid_t pid = host_daemon_pid(context->oled);

	if (r < 0 || !socket_hides_system(context->oled, context->options.socket))
		return r;
	doctor_report(doctor, context->own[DOCTOR_CONFIG].given ? SEVERITY_NOTE : SEVERITY_PROBLEM,
	              "service: your own oledd at %s hides the system's, and gets your commands",
	              oled_socket_path(context->oled));
	if (pid)
		doctor_fix("stop yours: kill %d", (int)pid);
	else
		doctor_fix("stop yours, or add --socket %s", SYSTEM_SOCKET);
	return context->own[DOCTOR_CONFIG].given ? r : oled_connect(context->oled, SYSTEM_SOCKET);
}

/* A daemon that made its own socket is not systemd's service. */
static void choose_reload_command(struct doctor *doctor)
{
	const struct context *context = doctor->context;
	const char *socket = oled_socket_path(context->oled);
	bool named = socket_is_named(context->options.socket) && strcmp(socket, SYSTEM_SOCKET) != 0;
	pid_t pid = host_daemon_pid(context->oled);

	if (!doctor->connected)
		host_start_command(&doctor->reload, named ? socket : NULL);
	else if (pid)
		error_format(&doctor->reload, "%skill -HUP %d",
		             kill(pid, 0) == 0 && geteuid() != 0 ? "" : "sudo ", (int)pid);
	else
		error_format(&doctor->reload, "sudo systemctl reload oledd");
}

int doctor_run(struct context *context)
{
	struct doctor doctor = {.context = context};
	int r = connect_to_daemon(&doctor);
	bool unconfigured;

	if (r >= 0)
		r = oled_list_panels(context->oled, &doctor.panels);
	doctor.connected = r >= 0;
	doctor.panel_count = MAX(r, 0);

	choose_reload_command(&doctor);
	check_service(&doctor, r);
	check_group(&doctor, r);
	doctor_check_panel_files(&doctor, context->own[DOCTOR_CONFIG].string);
	for (int i = 0; i < doctor.panel_count; i++) {
		check_panel(&doctor, &doctor.panels[i]);
		check_keys(&doctor, doctor.panels[i].name);
		doctor_check_cover(&doctor, doctor.panels[i].name);
	}
	check_fonts(&doctor);
	if (!context->own[DOCTOR_CONFIG].given)
		doctor_check_pages(&doctor);
	if (context->own[DOCTOR_REPORT].given)
		doctor_print_facts(&doctor);
	unconfigured = doctor.panel_count > 0 && doctor.panels[0].flags & OLED_PANEL_DEFAULT;
	oled_free(doctor.panels);
	if (doctor.problems)
		return error_set(&context->error, -EIO, "%d problem%s found", doctor.problems,
		                 doctor.problems == 1 ? "" : "s");
	putchar('\n');
	if (unconfigured) {
		doctor_print(
			"No panel is configured, so nothing reaches one. Run 'sudo oledctl setup'.");
		return 0;
	}
	puts("No problem found. SPI cannot be read back, so if the screen is dark or wrong,\n"
	     "check the wiring and the module's bus jumpers, and try 'oledctl test-card'.");
	return 0;
}
