#include <stdio.h>

#include "common/macros.h"
#include "pages/sources/player/radio_text.h"
#include "tests/unit.h"

static void a_title_is_shown_as_it_is_meant(void **state)
{
	static const char *const cases[][2] = {
		{"Salt &amp; Pepper", "Salt & Pepper"},
		{"Don&#39;t &#x1F3B5; &lt;&gt;&quot;&rsquo;", "Don't 🎵 <>\"’"},
		{"&iquest;&Agrave;&szlig;&eacute;&yuml;", "¿Àßéÿ"},
		{"&amp;amp;", "&amp;"},
		{"R&B; &amp &#; &#-5; &#0; &#xd800; &#1114112; &", NULL},
		{"Band - text=\"Song\" song_spot=\"M\" TAID=\"0\"", "Band - Song"},
		{"A &amp; B - text=\"The \"Best\" of\" song_spot=\"M", "A & B - The \"Best\" of"},
		{" - text=\"Break\" amgTrackId=\"1\"", "Break"},
		{"text=\"Break\" amgTrackId=\"1\"", "Break"},
		{"Band - text=\"\" song_spot=\"T\"", "Band"},
		{"title=\"Song\",artist=\"Band\",url=\"song_spot=\"M\"\"", "Band - Song"},
		{"title=\"Song\",artist=\"Band\"", "Band - Song"},
		{"title=\"Jingle\",artist=\" \",url=\"\"", "Jingle"},
		{"Band - text=\"no field follows\"", NULL},
		{"Band - context=\"a\" b=\"c\"", NULL},
		{"", NULL},
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char title[128];

		snprintf(title, sizeof(title), "%s", cases[i][0]);
		radio_unpack_title(title);
		radio_decode_entities(title);
		assert_string_equal(title, cases[i][1] ?: cases[i][0]);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {cmocka_unit_test(a_title_is_shown_as_it_is_meant)};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
