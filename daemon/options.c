#include "options.h"

#include <errno.h>
#include <unistd.h>

#include "common/command_line.h"
#include "common/log.h"

#define STAND_IN_MODEL "nhd-25664"

static const char usage[] =
	"Usage: oledd [--config FILE|DIR] [--socket PATH] [--state-dir DIR] [--check]\n"
	"             [--virtual MODEL]... [--debug]\n"
	"\n"
	"The display server for small panels.\n"
	"\n"
	"  --config FILE|DIR  a panel file, or a folder of *.conf (default: " CONFIG_DEFAULT_DIR
	")\n"
	"  --socket PATH      where clients connect (default: $OLEDD_SOCKET, systemd's socket,\n"
	"                     /run/oledd.sock for root, or $XDG_RUNTIME_DIR/oledd.sock)\n"
	"  --state-dir DIR    where kept layers are stored (default: under /run)\n"
	"  --check            validate the panel files and exit\n"
	"  --virtual MODEL    add an emulated panel; without --config, no files are read\n"
	"  --debug            also log what the daemon decides\n"
	"  --help, --version\n";

static int read_virtual(const struct key_input *input, void *field, struct error *error)
{
	struct daemon_options *options = field;

	if (options->virtual_count == CONFIG_MAX_PANELS)
		return error_set(error, -E2BIG, "more than %d panels", CONFIG_MAX_PANELS);
	return key_argument.read(input, (void *)&options->virtual_models[options->virtual_count++],
	                         error);
}

static const struct key_type key_virtual = {read_virtual};

static const struct key keys[] = {
	{"config", &key_argument, offsetof(struct daemon_options, config), .min = 1},
	{"socket", &key_argument, offsetof(struct daemon_options, socket), .min = 1},
	{"state-dir", &key_argument, offsetof(struct daemon_options, state_dir), .min = 1},
	{"check", &key_flag, offsetof(struct daemon_options, check)},
	{"virtual", &key_virtual, .min = 1},
	{"debug", &key_flag, offsetof(struct daemon_options, debug)},
	{0},
};

void options_parse(struct daemon_options *options, int argc, char **argv)
{
	int operand;

	*options = (struct daemon_options){0};
	operand = command_line_read("oledd", usage, keys, options, argc, argv);
	if (operand < argc) {
		log_error("oledd: unexpected argument '%s'. Try 'oledd --help'", argv[operand]);
		exit(EXIT_USAGE);
	}
	log_debug_enabled = options->debug;
}

static int add_virtual(struct config *config, const char *model)
{
	struct error error;
	int r = config_add_virtual(config, model, &error);

	if (r < 0)
		log_error("--virtual: %s", error.message);
	return r;
}

int options_load_panels(const struct daemon_options *options, struct config *config)
{
	int r = 0;

	if (options->config)
		r = config_load(config, options->config);
	else if (options->virtual_count == 0 && access(CONFIG_DEFAULT_DIR, F_OK) == 0)
		r = config_load(config, CONFIG_DEFAULT_DIR);
	for (int i = 0; r >= 0 && i < options->virtual_count; i++)
		r = add_virtual(config, options->virtual_models[i]);
	if (r < 0 || config->count > 0)
		return MIN(r, 0);
	r = add_virtual(config, STAND_IN_MODEL);
	return r < 0 ? r : 1;
}
