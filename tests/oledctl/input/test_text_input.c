#include <string.h>

#include "common/utf8.h"
#include "oledctl/input/plain_text.h"
#include "oledctl/input/terminal.h"
#include "tests/unit.h"

static void escapes_are_removed_whole(void **state)
{
	char text[] = "\033[1;32ma\033[0m\033]0;title\ab\033]8;;url\033\\c\033(B\033[?25ld\033[3";

	assert_int_equal(plain_text_strip_escapes(text), 4);
	assert_string_equal(text, "abcd");
}

static void long_text_ends_in_an_ellipsis_after_a_whole_character(void **state)
{
	for (size_t lead = 0; lead < 3; lead++) {
		struct plain_text text = {0};

		plain_text_append(&text, &"xx"[lead]);
		for (int i = 0; i < OLED_MAX_TEXT; i++)
			plain_text_append(&text, "\u65e5");
		assert_true(text.full);
		assert_in_range(strlen(text.bytes), OLED_MAX_TEXT - 2, OLED_MAX_TEXT);
		assert_string_equal(text.bytes + text.length - 6, "\u65e5\u2026");
	}
}

static void text_that_is_not_utf8_is_windows_1252(void **state)
{
	static const char *const cases[][2] = {
		{"Cr\xe8me 21\xb0", "Crème 21°"},
		{"\x80 \x93hi\x94 \x96 \x9f\x81", "€ “hi” – Ÿ\ufffd"},
		{"\x84Gru\xdf\x93", "„Gruß“"},
		{"\xab\xa0th\xe9\xa0\xbb", "«\u00a0thé\u00a0»"},
		{"café 日本 \xe8", "café 日本 è"},
		{"x日 \ufffd", "x日 \ufffd"},
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct plain_text text = {0};

		plain_text_append(&text, cases[i][0]);
		assert_string_equal(text.bytes, cases[i][1]);
		assert_int_equal(text.length, strlen(cases[i][1]));
	}
}

/* The lines, oldest first, each followed by |. The reader splits the input every `step` bytes. */
static const char *screen_after(const char *input, size_t step)
{
	static char lines[8][TERMINAL_LINE_SIZE], screen[sizeof(lines) + 1];
	struct terminal *terminal = calloc(1, sizeof(*terminal));
	struct line_reader *reader = line_reader_create_from_memory(input, strlen(input), step);
	char *part, *end = screen;

	while (line_reader_next_part(reader, &part, NULL) > 0)
		terminal_write(terminal, part);
	*end = '\0';
	for (int i = terminal_read(terminal, lines, ARRAY_SIZE(lines)); i--;)
		end = stpcpy(stpcpy(end, lines[i]), "|");
	line_reader_destroy(reader);
	free(terminal);
	return screen;
}

#define APT_START "\n\0337\033[0;23r\0338\033[1A"
#define APT_BAR(percent) "\0337\033[24;0f\033[42m[" percent "]\033[49m\0338"
#define APT_END "\n\0337\033[0;24r\0338\033[1A\033[J"

static void lines_end_up_as_on_a_terminal(void **state)
{
	static const char *const cases[][2] = {
		{"Copy\n\r10%\r20%\r30%\n", "Copy|30%|"},
		{"a\r\n\r\nb\r\r\n", "a||b|"},
		{"10%\r20%\r", "20%|"},
		{"longer\rab", "abnger|"},
		{"Working\r       \rDone\n", "Done|"},
		{"remote: 100%\033[K\rremote: ok\033[K\n", "remote: ok|"},
		{"\033[?25lwait\r\033[2K\033[32mok\033[0m\n\033[?25h", "ok|"},
		{"pip -\b \b\\\b \b|\b \bdone\n", "pip done|"},
		{"a 1\nb 1\n\033[2A\033[2Ka 2\n", "a 2|b 1|"},
		{"a\nb\nc\033[2F\033[Jd", "d|"},
		{"100%\033[1G\033[0K5%\033[2D6\033[3Cx", "6%  x|"},
		{"n=\033[s10\033[u20", "n=20|"},
		{"old\nold\n\033[H\033[2J\033[3Jnew\n", "new|"},
		{"a\nb\n\033[Hc\033[2;3Hd", "c|b d|"},
		{"abcd\r\033[P\033[X\033[2C\033[@", " c d|"},
		{"abcd\b\b\033[1K", "   d|"},
		{APT_START "one\r\n" APT_BAR("10%") "two\r\n" APT_BAR("20%"), "one|two|[20%]|"},
		{APT_START "one\r\n" APT_BAR("10%") APT_END "$", "one|$|"},
		{"\033]0;títle\aa\033]8;;url\033\\b\033(B\033]open\nc\a", "ab|c|"},
		{"\té\033[1m\tb  \t", "    é   b|"},
		{"日本語\rabc", "abc 語|"},
		{"e\u0301e\u0301\rx", "xe\u0301|"},
		{"\b\033[9A\033[99999999999999999999Da", "a|"},
		{"gone\r\033[K", ""},
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		assert_string_equal(screen_after(cases[i][0], 4096), cases[i][1]);
		assert_string_equal(screen_after(cases[i][0], 1), cases[i][1]);
	}
}

static void a_long_line_keeps_its_end(void **state)
{
	static const char *const fillers[] = {"\u65e5", "\t", "x\n"};
	static char line[10000];

	for (size_t i = 0; i < ARRAY_SIZE(fillers); i++) {
		char *end = line;
		const char *screen;

		while (end < line + 9000)
			end = stpcpy(end, fillers[i]);
		stpcpy(end, "end");
		screen = screen_after(line, 4096);
		assert_in_range(strlen(screen), strchr(line, '\n') ? 18 : 1000, TERMINAL_LINE_SIZE);
		assert_string_equal(screen + strlen(screen) - 4, "end|");
		assert_true(utf8_is_valid(screen));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(escapes_are_removed_whole),
		cmocka_unit_test(long_text_ends_in_an_ellipsis_after_a_whole_character),
		cmocka_unit_test(text_that_is_not_utf8_is_windows_1252),
		cmocka_unit_test(lines_end_up_as_on_a_terminal),
		cmocka_unit_test(a_long_line_keeps_its_end),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
