#include "tests/unit.h"

#include <errno.h>
#include <string.h>

#include "protocol/message.h"
#include "protocol/request.h"

static const uint8_t pixel_message[] = {
	28, 0, 0,    0,    51,   0,    0, 0, 4, 3, 2,    1,    7,    0,
	0,  0, 0xff, 0xff, 0xff, 0xff, 2, 1, 0, 0, 0x56, 0x34, 0x12, 0,
};

static struct buffer holding(const uint8_t *bytes, size_t size)
{
	return (struct buffer){(uint8_t *)bytes, 0, size, size};
}

static void a_request_is_little_endian_after_its_header(void **state)
{
	struct request request = {OP_PIXEL, .layer = 7, .rect = {-1, 258}, .color = 0x123456};
	struct buffer out = {0};
	struct header header = {0, OP_PIXEL, MESSAGE_REQUEST, 0x01020304};

	assert_int_equal(message_write(&out, header, &request), 0);
	assert_int_equal(buffer_size(&out), sizeof(pixel_message));
	assert_memory_equal(buffer_head(&out), pixel_message, sizeof(pixel_message));
	buffer_finish(&out);
}

static void a_message_is_there_only_when_it_is_whole(void **state)
{
	struct header header;
	struct codec body;

	for (size_t size = 0; size <= sizeof(pixel_message); size++) {
		struct buffer in = holding(pixel_message, size);

		assert_int_equal(message_peek(&in, &header, &body), size == sizeof(pixel_message));
	}
	assert_int_equal(header.opcode, OP_PIXEL);
	assert_int_equal(header.serial, 0x01020304);
}

static void a_size_outside_the_limits_is_refused_from_the_header_alone(void **state)
{
	static const uint8_t sizes[][PROTOCOL_HEADER_SIZE] = {
		{11}, {1, 0, 2}, {0xff, 0xff, 0xff, 0xff}};
	struct header header;
	struct codec body;

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		struct buffer in = holding(sizes[i], PROTOCOL_HEADER_SIZE);

		assert_int_equal(message_peek(&in, &header, &body), -EMSGSIZE);
	}
}

static void a_string_must_end_in_its_only_nul(void **state)
{
	static const struct {
		uint8_t bytes[7];
		const char *expected;
	} cases[] = {
		{{3, 0, 0, 0, 'h', 'i', 0}, "hi"}, {{3, 0, 0, 0, 'h', 'i', '!'}},
		{{3, 0, 0, 0, 'h', 0, 0}},         {{0, 0, 0, 0, 'h', 'i', 0}},
		{{4, 0, 0, 0, 'h', 'i', 0}},
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct codec codec = codec_reader(cases[i].bytes, sizeof(cases[i].bytes));
		const char *string = NULL;

		codec_string(&codec, &string);
		assert_int_equal(codec.failed, !cases[i].expected);
		assert_string_equal(string, cases[i].expected ? cases[i].expected : "");
	}
}

static void a_refusal_names_the_field_the_value_and_the_limit(void **state)
{
	struct request request = {OP_LINE, .layer = 1,
	                          .to = {OLED_MAX_COORDINATE, -OLED_MAX_COORDINATE}};
	struct error error;

	assert_int_equal(request_check(&request, &error), 0);
	request.to.y--;
	assert_int_equal(request_check(&request, &error), -ERANGE);
	assert_string_equal(error.message, "y1 is -8193; the limit is -8192 to 8192");
}

static void a_queue_keeps_its_order_as_it_moves_and_grows(void **state)
{
	struct buffer queue = {0};
	uint32_t written = 0, expected = 0, value;

	for (int round = 1; round < 200; round++) {
		struct codec codec = codec_writer(&queue);

		for (int i = 0; i < 3 * round; i++, written++)
			codec_u32(&codec, &written);
		for (int i = 0; i < 2 * round; i++, expected++) {
			codec = codec_reader(buffer_head(&queue), buffer_size(&queue));
			codec_u32(&codec, &value);
			assert_int_equal(value, expected);
			buffer_consume(&queue, sizeof(value));
		}
	}
	buffer_finish(&queue);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_request_is_little_endian_after_its_header),
		cmocka_unit_test(a_message_is_there_only_when_it_is_whole),
		cmocka_unit_test(a_size_outside_the_limits_is_refused_from_the_header_alone),
		cmocka_unit_test(a_string_must_end_in_its_only_nul),
		cmocka_unit_test(a_refusal_names_the_field_the_value_and_the_limit),
		cmocka_unit_test(a_queue_keeps_its_order_as_it_moves_and_grows),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
