/* Has the daemon read the panel files: through systemd, or without it by a signal. */

#include <errno.h>
#include <signal.h>

#include "setup/host/host.h"
#include "setup/host/panel_text.h"
#include "setup/steps/dialog.h"

bool setup_uses_systemd(const struct setup *setup)
{
	return !setup->context->options.socket && host_has_systemd();
}

/* The daemon takes a signal before the next request, so there is nothing to wait for. */
int setup_reload(struct setup *setup)
{
	pid_t daemon;
	int r;

	if (setup_uses_systemd(setup) &&
	    host_run(setup->error, "systemctl", "reload-or-restart", "oledd.service") < 0)
		return error_set(setup->error, -EIO, "%s; 'journalctl -u oledd' has the cause",
		                 setup->error->message);
	r = setup_connect_as_user(setup);
	setup->connected = r == 0;
	if (setup_uses_systemd(setup))
		return r;
	if (r == -ENOENT || r == -ECONNREFUSED)
		return 0;
	if (r < 0)
		return r;
	daemon = host_daemon_pid(setup->context->oled);
	if (!daemon || kill(daemon, SIGHUP) < 0)
		return error_set(setup->error, -EIO, "cannot signal the daemon at %.300s",
		                 oled_socket_path(setup->context->oled));
	return 0;
}

int setup_start_daemon(struct setup *setup)
{
	if (setup_uses_systemd(setup) && host_run(setup->error, "systemctl", "enable", "--quiet",
	                                          "oledd.socket", "oledd.service") < 0)
		return error_set(setup->error, -EIO, "%s; is oledd installed? See scripts/install",
		                 setup->error->message);
	return setup_reload(setup);
}

int setup_apply_text(struct setup *setup)
{
	int r;

	if (panel_text_parse(&setup->text, NULL, NULL, &setup->config) < 0)
		return error_set(setup->error, -EINVAL, "oledd would refuse that change");
	r = text_file_write(&setup->text, setup->path, setup->error);
	return r < 0 ? r : setup_reload(setup);
}
