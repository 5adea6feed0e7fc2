#include <locale.h>
#include <stdio.h>
#include <string.h>

#include "common/command_line.h"
#include "common/log.h"
#include "pages/check.h"
#include "pages/cli/app.h"
#include "pages/cli/preview.h"
#include "pages/file/load.h"
#include "pages/file/names.h"
#include "pages/remote.h"
#include "pages/sources/overrides.h"

static const char help[] =
	"Usage: oled-pages [OPTION]... [FILE|DIR|STOCK-NAME]...\n"
	"Show pages of figures, text and pictures on the panels of oledd.\n"
	"\n"
	"The default is " DEFAULT_PAGES_DIR "/*.conf, or else the stock page status.\n"
	"The stock pages are status, clock, now-playing, spectrum, vu, disks and network.\n"
	"\n"
	"  --check           Check the page files, and exit\n"
	"  --once            Draw the page that is due as a kept layer, and exit\n"
	"  --preview FILE    Save that page as a PNG, and exit; it needs no panel\n"
	"  --model MODEL     The preview's panel; several, or all, make a sheet\n"
	"  --scale N         Make each pixel of the preview N by N\n"
	"  --page NAME       For --once and --preview: this page, due or not\n"
	"  --values          Print every name and its value as JSON, and exit\n"
	"  --print TEXT      Print the text with its braces filled in, and exit\n"
	"  --set NAME=VALUE  Use this JSON or text in place of a value or a source\n"
	"  --show NAME       Have the running oled-pages show that page, and exit\n"
	"  --panel NAME      The panel for pages that name none\n"
	"  --on start|stop   Act as if the machine were starting or stopping\n"
	"  --socket PATH     The daemon's socket, if not $OLEDD_SOCKET or the default\n"
	"  --help            Print this help\n"
	"  --version         Print the version\n"
	"\n"
	"Example: oled-pages status clock\n"
	"Page files are described in oled-pages.conf(5).\n";

#define FIELD(name) offsetof(struct app_options, name)

static int read_model(const struct key_input *input, void *field, struct error *error)
{
	const char **models = field;
	int count = 0;

	while (models[count])
		count++;
	if (count == PREVIEW_MAX_PANELS)
		return error_set(error, -E2BIG, "a sheet may have %d panels", count);
	if (count && (strcmp(input->text, "all") == 0 || strcmp(*models, "all") == 0))
		return error_set(error, -EINVAL, "give 'all' alone");
	return key_argument.read(input, (void *)&models[count], error);
}

static int read_set(const struct key_input *input, void *field, struct error *error)
{
	return override_add(input->text, error);
}

static int read_print(const struct key_input *input, void *field, struct error *error)
{
	struct template *template = field;

	template_finish(template);
	*template = (struct template){.line = 1, .column = 1};
	return template_parse(template, input->text, error);
}

static const struct key_type key_model = {read_model}, key_set = {read_set},
			     key_print = {read_print};

static const struct key flags[] = {
	{"check", &key_flag, FIELD(check)},
	{"once", &key_flag, FIELD(once)},
	{"preview", &key_argument, FIELD(preview), .min = 1},
	{"model", &key_model, FIELD(models), .min = 1},
	{"scale", &key_int, FIELD(scale), .min = 1, .max = 8},
	{"page", &key_argument, FIELD(page), .min = 1},
	{"values", &key_flag, FIELD(values)},
	{"print", &key_print, FIELD(print)},
	{"set", &key_set},
	{"show", &key_argument, FIELD(show), .min = 1},
	{"panel", &key_argument, FIELD(panel), .min = 1},
	{"on", &key_choice, FIELD(on), .choices = machine_event_names},
	{"socket", &key_argument, FIELD(socket)},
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

/* NULL if the options suit each other. */
static const char *find_conflict(const struct app_options *options)
{
	int jobs = options->check + options->once + options->values + !!options->print.text +
	           !!options->preview + !!options->show;

	if (jobs > 1)
		return "give only one of --check, --once, --preview, --values, --print and --show";
	if (!options->preview && (options->models[0] || options->scale))
		return "--model and --scale are for --preview";
	if (options->page && !options->preview && !options->once)
		return "--page is for --preview and --once; --show turns to a page";
	if (options->preview && (options->panel || options->socket))
		return "--preview has panels of its own; choose them with --model";
	if (options->preview && is_page_file_name(basename(options->preview)))
		return "--preview takes the picture to write, as in --preview out.png page.conf";
	if (options->show &&
	    (options->operand_count || overrides || options->panel || options->socket))
		return "--show takes only the name of a page";
	return NULL;
}

/* Takes the set. */
static int print_text(const struct app_options *options, struct page_set *set)
{
	struct report report = {.path = "--print"};
	struct scope scope = names_scope(set, &report);

	template_link(&options->print, &scope);
	if (!report.errors)
		return app_run(options, set);
	page_set_destroy(set);
	return EXIT_FAILURE;
}

static int run(const struct app_options *options)
{
	struct page_set *set;

	if (find_conflict(options)) {
		log_error("%s", find_conflict(options));
		return EXIT_USAGE;
	}
	if (options->show)
		return remote_show(options->show) ? EXIT_SUCCESS : EXIT_FAILURE;
	set = app_load_pages(options, NULL);
	if (!set)
		return EXIT_FAILURE;
	if (!names_check_overrides(set, &options->print)) {
		page_set_destroy(set);
		return EXIT_USAGE;
	}
	if (options->check)
		return check_pages(set, options->socket);
	if (options->print.text)
		return print_text(options, set);
	return options->preview ? preview_run(options, set) : app_run(options, set);
}

int main(int argc, char **argv)
{
	struct app_options options = {0};
	int first = command_line_read("oled-pages", help, flags, &options, argc, argv), status;

	setlocale(LC_TIME, "");
	options.operands = argv + first;
	options.operand_count = argc - first;
	status = run(&options);
	template_finish(&options.print);
	return status;
}
