/* oled-setup: the commands that know the host. oledctl runs it. */

#include <string.h>

#include "oledctl/cli/run.h"
#include "setup/catalog.h"
#include "setup/doctor/checks.h"
#include "setup/steps/steps.h"

int main(int argc, char **argv)
{
	struct command boards = command_boards, models = command_models;
	struct command doctor = command_doctor, setup = command_setup;

	if (argc == 3 && strcmp(argv[1], EXPLAIN_COMMAND) == 0) {
		doctor_explain_lost_daemon(argv[2]);
		return EXIT_FAILURE;
	}
	boards.run = boards_run;
	models.run = models_run;
	doctor.run = doctor_run;
	setup.check = setup_check;
	setup.run = setup_run;
	return run_command_line((const struct command *[]){&boards, &models, &doctor, &setup, NULL},
	                        doctor_explain_lost_daemon, argc, argv);
}
