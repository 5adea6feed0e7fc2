#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "common/line_reader.h"
#include "tests/unit.h"

#define FROM_LITERAL(text, max_line)                                                               \
	line_reader_create_from_memory(text, sizeof(text) - 1, max_line)

static void expect(struct line_reader *reader, int result, const char *text, int number)
{
	char *line;

	assert_int_equal(line_reader_next(reader, &line, NULL), result);
	assert_string_equal(line, text);
	assert_int_equal(line_reader_number(reader), number);
}

static void expect_end(struct line_reader *reader)
{
	char *line;

	assert_int_equal(line_reader_next(reader, &line, NULL), 0);
	assert_int_equal(line_reader_next(reader, &line, NULL), 0);
	line_reader_destroy(reader);
}

static void put(int fd, const char *text)
{
	assert_int_equal(write(fd, text, strlen(text)), strlen(text));
}

static void takes_every_kind_of_line_end(void **state)
{
	struct line_reader *reader = FROM_LITERAL("a\nb\r\n\r\nc\rd", 16);

	expect(reader, 1, "a", 1);
	expect(reader, 1, "b", 2);
	expect(reader, 1, "", 3);
	expect(reader, 1, "c", 4);
	expect(reader, 1, "d", 5);
	expect_end(reader);
}

static void finds_no_line_in_an_empty_file(void **state)
{
	expect_end(line_reader_create_from_memory(NULL, 0, 16));
	expect_end(FROM_LITERAL("\xef\xbb\xbf", 16));
	expect_end(FROM_LITERAL("\xff\xfe", 16));
}

static void decodes_wide_text_with_or_without_a_mark(void **state)
{
	static const uint32_t utf16[] = {0xfeff, 'a', 0x010a, 0xd83d, 0xde00, '\r', '\n', 'b', 0};
	static const uint32_t utf32[] = {0xfeff, 'a', 0x010a, 0x1f600, '\r', '\n', 'b', 0};

	for (int form = 0; form < 8; form++) {
		int width = form & 1 ? 4 : 2, big_endian = form & 2, unmarked = form >> 2;
		struct line_reader *reader;
		uint8_t bytes[64];
		size_t size = 0;

		for (const uint32_t *unit = (width == 4 ? utf32 : utf16) + unmarked; *unit; unit++)
			for (int i = 0; i < width; i++)
				bytes[size++] = *unit >> 8 * (big_endian ? width - 1 - i : i);
		reader = line_reader_create_from_memory(bytes, size, 16);
		expect(reader, 1, "a\xc4\x8a\xf0\x9f\x98\x80", 1);
		expect(reader, 1, "b", 2);
		expect_end(reader);
	}
}

static void replaces_broken_utf16(void **state)
{
	struct line_reader *reader = FROM_LITERAL("\xff\xfe\x3d\xd8x\0\n\0z", 16);

	expect(reader, 1, "\xef\xbf\xbdx", 1);
	expect(reader, 1, "\xef\xbf\xbd", 2);
	expect_end(reader);
}

static void drops_marks_and_passes_other_bytes_on(void **state)
{
	struct line_reader *reader = FROM_LITERAL("\xef\xbb\xbfone\n\xef\xbb\xbftwo \xe9\n", 16);

	expect(reader, 1, "one", 1);
	expect(reader, 1, "two \xe9", 2);
	expect_end(reader);
}

static void goes_on_after_a_long_line_or_a_nul(void **state)
{
	struct line_reader *reader = FROM_LITERAL("1234\n123456\r\n123\xc3\xa9\nx\0y\nend", 4);

	expect(reader, 1, "1234", 1);
	expect(reader, -E2BIG, "1234", 2);
	expect(reader, -E2BIG, "123", 3);
	expect(reader, -EILSEQ, "xy", 4);
	expect(reader, 1, "end", 5);
	expect_end(reader);
}

static void delivers_from_a_pipe_without_waiting_for_more(void **state)
{
	struct line_reader *reader;
	int ends[2];

	assert_int_equal(pipe(ends), 0);
	reader = line_reader_create(ends[0], 16);
	put(ends[1], "\n");
	expect(reader, 1, "", 1);
	put(ends[1], "a\r");
	expect(reader, 1, "a", 2);
	put(ends[1], "\nb\n");
	expect(reader, 1, "b", 3);
	close(ends[1]);
	expect_end(reader);
	close(ends[0]);
}

static void reads_past_its_buffer(void **state)
{
	struct line_reader *reader;
	int ends[2];

	assert_int_equal(pipe(ends), 0);
	for (int i = 0; i < 1000; i++)
		put(ends[1], "0123456789\r\n");
	close(ends[1]);
	reader = line_reader_create(ends[0], 16);
	for (int i = 1; i <= 1000; i++)
		expect(reader, 1, "0123456789", i);
	expect_end(reader);
	close(ends[0]);
}

static void reports_a_failed_read(void **state)
{
	int fd = open("/", O_RDONLY);
	struct line_reader *reader = line_reader_create(fd, 16);

	expect(reader, -EISDIR, "", 0);
	line_reader_destroy(reader);
	close(fd);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(takes_every_kind_of_line_end),
		cmocka_unit_test(finds_no_line_in_an_empty_file),
		cmocka_unit_test(decodes_wide_text_with_or_without_a_mark),
		cmocka_unit_test(replaces_broken_utf16),
		cmocka_unit_test(drops_marks_and_passes_other_bytes_on),
		cmocka_unit_test(goes_on_after_a_long_line_or_a_nul),
		cmocka_unit_test(delivers_from_a_pipe_without_waiting_for_more),
		cmocka_unit_test(reads_past_its_buffer),
		cmocka_unit_test(reports_a_failed_read),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
