#include "oledctl/output/advice.h"

#include <ctype.h>
#include <pwd.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "oledctl/cli/sockets.h"

void advice_add(struct error *line, const char *word)
{
	const char *c = word;

	while (*c && (isalnum((unsigned char)*c) || strchr("-_./", *c)))
		c++;
	if (!*c) {
		error_format(line, "%s %s", line->message, word);
		return;
	}
	error_format(line, "%s '", line->message);
	for (; *(c = strchrnul(word, '\'')); word = c + 1)
		error_format(line, "%s%.*s'\\''", line->message, (int)(c - word), word);
	error_format(line, "%s%s'", line->message, word);
}

void advice_start_oledctl(struct error *line, const struct context *context, const char *panel,
                          bool as_root)
{
	const char *socket = oled_socket_path(context->oled);
	bool sudo = as_root && (geteuid() != 0 || getenv("SUDO_USER"));

	error_format(line, "%soledctl", sudo ? "sudo " : "");
	/* sudo drops the variables that lead to any other daemon than the system's. */
	if (context->options.socket || (sudo && strcmp(socket, SYSTEM_SOCKET) != 0)) {
		advice_add(line, "--socket");
		advice_add(line, socket);
	}
	if (panel) {
		advice_add(line, "--panel");
		advice_add(line, panel);
	}
}

const char *user_name(uid_t uid)
{
	static char number[16];
	const struct passwd *user = getpwuid(uid);

	snprintf(number, sizeof(number), "%u", (unsigned)uid);
	return user ? user->pw_name : number;
}
