#include <locale.h>
#include <stdio.h>

#include "common/command_line.h"
#include "common/log.h"
#include "pages/app.h"
#include "pages/check.h"
#include "pages/file/load.h"

static const char help[] =
	"Usage: oled-pages [OPTION]... [FILE|DIR|STOCK-NAME]...\n"
	"Show pages of figures, text and pictures on the panels of oledd.\n"
	"\n"
	"The default is " DEFAULT_PAGES_DIR "/*.conf, or else the stock page status.\n"
	"The stock pages are status, clock and now-playing.\n"
	"\n"
	"  --check          Check the page files, and exit\n"
	"  --once           Draw the page that is due as a kept layer, and exit\n"
	"  --values         Print every name and its value as JSON, and exit\n"
	"  --on start|stop  Act as if the machine were starting or stopping\n"
	"  --socket PATH    The daemon's socket, if not $OLEDD_SOCKET or the default\n"
	"  --help           Print this help\n"
	"  --version        Print the version\n"
	"\n"
	"Example: oled-pages status clock\n"
	"Page files are described in oled-pages.conf(5).\n";

static const struct key flags[] = {
	{"check", &key_flag, offsetof(struct app_options, check)},
	{"once", &key_flag, offsetof(struct app_options, once)},
	{"values", &key_flag, offsetof(struct app_options, values)},
	{"on", &key_choice, offsetof(struct app_options, on), .choices = machine_event_names},
	{"socket", &key_argument, offsetof(struct app_options, socket)},
	{0},
};

static int check_pages(struct page_set *set, const char *socket)
{
	size_t count = page_set_count_pages(set);

	check_with_daemon(set, socket);
	printf("%zu %s, no errors\n", count, count == 1 ? "page" : "pages");
	page_set_destroy(set);
	return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
	struct app_options options = {0};
	int first = command_line_read("oled-pages", help, flags, &options, argc, argv);
	struct page_set *set;

	setlocale(LC_TIME, "");
	if (options.check + options.once + options.values > 1) {
		log_error("give only one of --check, --once and --values");
		return EXIT_USAGE;
	}
	options.operands = argv + first;
	options.operand_count = argc - first;
	set = page_set_load(options.operands, options.operand_count,
	                    !options.check && !options.once && !options.values, NULL);
	if (!set)
		return EXIT_FAILURE;
	return options.check ? check_pages(set, options.socket) : app_run(&options, set);
}
