#include "oledctl/cli/run.h"
#include "oledctl/cli/setup_commands.h"
#include "oledctl/commands/commands.h"

int main(int argc, char **argv)
{
	return run_command_line(oledctl_commands, explain_with_setup_program, argc, argv);
}
