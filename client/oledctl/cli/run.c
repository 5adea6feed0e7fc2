#include "oledctl/cli/run.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/command_line.h"
#include "oledctl/cli/arguments.h"
#include "oledctl/cli/complete.h"
#include "oledctl/cli/help.h"

/* Or the socket would take the place of a closed one. Using one still fails, as it should. */
static void reserve_standard_descriptors(void)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0 && open("/", O_PATH) < 0)
			return;
}

static int run(struct context *context)
{
	int r;

	if (given(context, OPT(HELP))) {
		help_print(context, context->command);
		return 0;
	}
	if (given(context, OPT(VERSION))) {
		puts("oledctl " OLEDD_VERSION);
		return 0;
	}
	context->oled = oled_create();
	if (!context->oled)
		return context_out_of_memory(context);
	r = context->command->connects_itself
	            ? 0
	            : oled_connect(context->oled, context->options.socket);
	return r < 0 ? r : context->command->run(context);
}

int run_command_line(const struct command *const *commands,
                     void (*explain_lost_daemon)(const char *socket), int argc, char **argv)
{
	struct context context;
	int r;

	reserve_standard_descriptors();
	if (argc > 1 && strcmp(argv[1], COMPLETE_COMMAND) == 0) {
		complete_print(commands, argc - 2, argv + 2);
		return EXIT_SUCCESS;
	}
	if (arguments_parse(&context, commands, argc - 1, argv + 1) < 0) {
		print_diagnostic("%s", context.error.message);
		fprintf(stderr, "Try 'oledctl %s%s--help'.\n",
		        context.command ? context.command->name : "", context.command ? " " : "");
		return EXIT_USAGE;
	}
	r = run(&context);
	if (r >= 0)
		r = context_flush_output(&context);
	else
		fflush(stdout);
	if (r < 0)
		print_diagnostic("%s", context_error(&context));
	if (r == -ENOTCONN || r == -ECONNREFUSED)
		explain_lost_daemon(oled_socket_path(context.oled));
	oled_destroy(context.oled);
	return r < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
