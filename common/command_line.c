#include "common/command_line.h"

#include <getopt.h>
#include <stdio.h>
#include <string.h>

#include "common/log.h"

#define MAX_OPTIONS 32
#define FIRST_KEY 256 /* what getopt_long() returns for keys[0], clear of every letter */

static void describe_unknown(const struct option *known, const char *word, struct error *error)
{
	struct suggestion suggestion = {.typed = word + strspn(word, "-")};

	for (; known->name; known++)
		suggestion_offer(&suggestion, known->name);
	error_format(error, "unknown option '%s'", word);
	error_suggest(error, "--", &suggestion);
}

int command_line_read(const char *program, const char *help, const struct key *keys, void *target,
                      int argc, char **argv)
{
	struct option known[MAX_OPTIONS + 3] = {{"help", .val = 'h'}, {"version", .val = 'V'}};
	struct error error;
	int found;

	for (int i = 0; i < MAX_OPTIONS && keys[i].name; i++)
		known[2 + i] = (struct option){keys[i].name, keys[i].type != &key_flag, NULL,
		                               FIRST_KEY + i};
	while ((found = getopt_long(argc, argv, ":h", known, NULL)) >= FIRST_KEY)
		if (key_read(&keys[found - FIRST_KEY], optarg, target, &error) < 0)
			break;
	if (found < 0)
		return optind;
	if (found == 'h')
		exit(fputs(help, stdout) < 0);
	if (found == 'V')
		exit(printf("%s " OLEDD_VERSION "\n", program) < 0);

	if (found >= FIRST_KEY)
		error_format(&error, "--%s: %s", keys[found - FIRST_KEY].name, error.message);
	else if (found == ':')
		error_format(&error, "%s needs a value", argv[optind - 1]);
	else if (optopt && strncmp(argv[optind - 1], "--", 2) != 0)
		describe_unknown(known, (char[]){'-', (char)optopt, 0}, &error);
	else
		describe_unknown(known, argv[optind - 1], &error);
	log_error("%s: %s (see '%s --help')", program, error.message, program);
	exit(EXIT_USAGE);
}
