#include <stdio.h>
#include <string.h>

#include "oledctl/cli/arguments.h"
#include "oledctl/commands/commands.h"
#include "tests/unit.h"

static struct context context;

/* The words are separated by |. */
static int parse(const char *line)
{
	static char copy[1024], *words[32];
	char *rest = copy;
	int count = 0;

	snprintf(copy, sizeof(copy), "%s", line);
	while (rest)
		words[count++] = strsep(&rest, "|");
	return arguments_parse(&context, oledctl_commands, count, words);
}

static void options_may_stand_anywhere(void **state)
{
	assert_int_equal(parse("--size|12|--panel=b|text|one|--z|-3|two|--colour|red"), 0);
	assert_string_equal(context.command->name, "text");
	assert_int_equal(context.operand_count, 2);
	assert_string_equal(context.operands[0], "one");
	assert_string_equal(context.operands[1], "two");
	assert_string_equal(context.options.panel, "b");
	assert_int_equal(context.options.size, 12);
	assert_int_equal(context.options.z, -3);
	assert_int_equal(context.options.color, 0xff0000);
}

static void dashes_in_text_are_not_options(void **state)
{
	assert_int_equal(parse("text|-5 C|-|-- live --|--:--|-a b|--|--size"), 0);
	assert_int_equal(context.operand_count, 6);
	assert_string_equal(context.operands[5], "--size");
	assert_int_equal(parse("text|--|-"), 0);
	assert_true(context.literal);
}

static void mistakes_name_the_cause(void **state)
{
	static const char *const cases[][2] = {
		{"txet|hi", "did you mean 'text'?"},
		{"text|--szie|9|hi", "did you mean '--size'?"},
		{"text|-size|9|hi", "did you mean '--size'?"},
		{"text|hi|--size", "--size needs a value"},
		{"text|hi|--size|0", "from 1 to 256"},
		{"text|hi|--align|rihgt", "did you mean 'right'?"},
		{"text|hi|--color|yelow", "did you mean 'yellow'?"},
		{"text|hi|--json", "'text' takes no --json"},
		{"--json|text|hi", "'text' takes no --json"},
		{"text|hi|--loop", "'text' takes no --loop"},
		{"--scale|2|text|hi", "'text' takes no --scale"},
		{"screenshot|x|--scael|2", "did you mean '--scale'?"},
		{"text|hi|--layer|", "empty"},
		{"text|hi|--rect|1,2,3", "X,Y,WxH"},
		{"text|hi|--rect|0,0,0x5", "1 to 2048"},
		{"text|hi|--rect|0,0,2048x2048", "1048576"},
		{"text|hi|--rect|9000,0,1x1", "8192"},
		{"text|hi|--timeout|soon", "not a time"},
		{"text|hi|--timeout|25d", "not a time"},
		{"text|hi|--opacity|256", "not an opacity"},
		{"text", "needs TEXT"},
		{"font-rom|dump", "needs dump FILE"},
		{"fonts|add|a|b", "does not expect 'b'"},
		{"draw|a|b", "does not expect 'b'"},
		{"list|x", "does not expect 'x'"},
		{"--panel|a", "no command"},
		{"bar|101", "0 to 100"},
		{"bar|nan", "0 to 100"},
		{"bar|", "0 to 100"},
		{"bar|5%%", "0 to 100"},
		{"contrast|256", "0 to 255"},
		{"power|offf", "did you mean 'off'?"},
		{"command|c1|9g", "'9g'"},
		{"command|c19", "'c19'"},
		{"command|,", "no bytes"},
		{"stream|--fps|0", "not a rate"},
		{"stream|--fps|1/0", "not a rate"},
		{"layer|a", "say what to change"},
		{"layer|a|--hide|--show", "contradict"},
		{"layer|a|--z|1|--fade|1s", "--fade needs"},
		{"font-rom|save|x", "dump"},
		{"help|imgae", "did you mean 'image'?"},
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		if (parse(cases[i][0]) >= 0 || !strstr(context.error.message, cases[i][1]))
			fail_msg("%s gave \"%s\"", cases[i][0], context.error.message);
}

static void numbers_come_as_other_tools_print_them(void **state)
{
	static const char *const halves[] = {"bar|12.5", "bar|12,5%", "bar| 12.50 %"};
	double rate;

	for (size_t i = 0; i < ARRAY_SIZE(halves); i++) {
		assert_int_equal(parse(halves[i]), 0);
		assert_float_equal(context.percent, 12.5, 1e-6);
	}
	assert_int_equal(parse("text|x|--rect|-1,08,0128X32|--opacity|50%|--timeout|0.0001s"), 0);
	assert_memory_equal(&context.options.rect, (&(struct oled_rect){-1, 8, 128, 32}),
	                    sizeof(struct oled_rect));
	assert_int_equal(context.options.opacity, 128);
	assert_int_equal(context.options.timeout_ms, 1);
	assert_int_equal(parse("text|x|--opacity|.2"), 0);
	assert_int_equal(context.options.opacity, 51);
	assert_int_equal(key_read_as(&key_rate, 0, 0, "30000/1001", &rate, &context.error), 0);
	assert_float_equal(rate, 29.97, 1e-3);
}

static void raw_commands_take_any_spelling_of_bytes(void **state)
{
	assert_int_equal(parse("command|0xB3, 91|a|0102"), 0);
	assert_int_equal(context.byte_count, 5);
	assert_memory_equal(context.bytes, "\xb3\x91\x0a\x01\x02", 5);
}

static void own_options_may_stand_before_the_command(void **state)
{
	assert_int_equal(parse("--label|text|bar|5"), 0);
	assert_string_equal(context.command->name, "bar");
	assert_true(context.own[0].given);
	assert_string_equal(context.own[0].string, "text");
}

/* Before the command is known, an option's name alone must tell whether a value follows. */
static void own_options_fit_and_do_not_clash(void **state)
{
	context.commands = oledctl_commands;
	for (const struct command *const *each = oledctl_commands; *each; each++) {
		const struct key *own = (*each)->own_options;

		for (int i = 0; own && own[i].name; i++) {
			struct suggestion name = {.typed = own[i].name};

			assert_true(i < MAX_OWN_OPTIONS);
			assert_ptr_equal(command_find_option(*each, &name), &own[i]);
			assert_int_equal(!commands_find_option(&context, &name)->placeholder,
			                 !own[i].placeholder);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(options_may_stand_anywhere),
		cmocka_unit_test(dashes_in_text_are_not_options),
		cmocka_unit_test(mistakes_name_the_cause),
		cmocka_unit_test(own_options_may_stand_before_the_command),
		cmocka_unit_test(own_options_fit_and_do_not_clash),
		cmocka_unit_test(numbers_come_as_other_tools_print_them),
		cmocka_unit_test(raw_commands_take_any_spelling_of_bytes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
