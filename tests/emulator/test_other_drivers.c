/* Facts that other programs' traffic relies on, and that the daemon's own does not show. */

#include "rig.h"

static void ssd1325_takes_its_drawing_options_and_nop(void **state)
{
	rig_attach("ssd1325-128x64");
	rig_zeros(64 * 80);
	rig_send("A0 52, A2 4C, A8 3F, 23 03, E3, AF, 15 00 00, 75 00 00:F0");
	assert_only_lit(0, 0, WHITE);
}

static void ssd1316_resets_to_alternating_segments(void **state)
{
	rig_attach("ssd1316-128x32");
	rig_send("20 00");
	rig_zeros(128 * 5);
	rig_send("8D 15, A8 1F, A1, C0, AF, 21 01 01, 22 00 00:01");
	assert_only_lit(1, 0, WHITE);
}

static void ssd1322_scans_64_rows_at_most_in_dual_com_mode(void **state)
{
	rig_attach("nhd-25664");
	rig_refuse("A0:14 11, CA:40, AF", "up to 64 rows");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(ssd1325_takes_its_drawing_options_and_nop),
		cmocka_unit_test(ssd1316_resets_to_alternating_segments),
		cmocka_unit_test(ssd1322_scans_64_rows_at_most_in_dual_com_mode),
	};

	return cmocka_run_group_tests(tests, NULL, rig_detach);
}
