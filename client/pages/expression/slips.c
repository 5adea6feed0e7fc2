#include "pages/expression/slips.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/ini.h"
#include "common/suggest.h"
#include "pages/expression/node.h"
#include "pages/expression/quantity.h"

#define DIGITS "0123456789"
#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_"
#define WORD_SIZE 64
#define ARITHMETIC_FIX "put it all in the braces, as in {x / 1000}"

/* The text of a part that is no name, or else "". */
static const char *literal_at(const struct template *template, size_t index)
{
	return index < template->count && !template->parts[index].node ? template->parts[index].text
	                                                               : "";
}

static struct value sample_of(const struct scope *scope, const char *name)
{
	return scope->sample(scope->data, name);
}

/* {{ host.name }} is read as a brace, a text and a brace. */
static bool find_double_braces(const struct template *template, size_t index,
                               const struct scope *scope, struct error *slip)
{
	const char *inside = literal_at(template, index + 1);
	char word[WORD_SIZE], *name;

	if (strcmp(literal_at(template, index), "{") != 0 ||
	    strcmp(literal_at(template, index + 2), "}") != 0)
		return false;
	snprintf(word, sizeof(word), "%.*s", (int)strcspn(inside, ":|"), inside);
	name = ini_trim(word);
	if (!*name || sample_of(scope, name).type == VALUE_MISSING)
		return false;
	return error_set(slip, true, "{{%.60s}} is shown as it is, since {{ is a brace; write {%s}",
	                 inside, name);
}

/* ${price} is dollars, so only a name that no source has is taken for a variable. */
static bool find_variable(const struct template *template, size_t index, const struct scope *scope,
                          struct error *slip)
{
	const char *text = literal_at(template, index);
	const struct template_part *next =
		index + 1 < template->count ? &template->parts[index + 1] : NULL;

	for (const char *at = text; (at = strchr(at, '$')); at++) {
		int length = (int)(at[1] == '(' ? strcspn(at, ")") : strspn(at + 1, LETTERS));

		if (!at[1] && next && next->node && !next->as_key &&
		    next->node->type == NODE_NAME &&
		    sample_of(scope, next->text).type == VALUE_MISSING)
			return error_set(
				slip, true,
				"a text has no shell variables; for ${%.60s}, use a built-in name or a [source] with a 'command'",
				next->text);
		if (!at[1] && next && next->node && !next->as_key &&
		    next->node->type == NODE_NAME &&
		    sample_of(scope, next->text).type != VALUE_OBJECT)
			return error_set(slip, true, "the $ is shown too; write {%.60s} without it",
			                 next->text);
		if (length >= 2 && (at == text || !isalnum((unsigned char)at[-1])))
			return error_set(
				slip, true,
				"%.*s is shown as it is, since a text is not run by a shell; use %s",
				MIN(length + 1, 60), at,
				strcasestr(at, "hostname")
					? "{host.name}"
					: "a built-in name in braces, or a [source] with a 'command'");
	}
	return false;
}

static bool find_second_unit(const struct template_part *part, const char *after,
                             const struct scope *scope, struct error *slip)
{
	struct quantity shown = {1, sample_of(scope, part->text).unit}, typed;
	char text[WORD_SIZE];
	enum dimension dimension;

	if (part->format)
		shown.unit = strcmp(part->format, "bytes") == 0        ? UNIT_BYTES
		             : strcmp(part->format, "fahrenheit") == 0 ? UNIT_CELSIUS
		                                                       : UNIT_NONE;
	snprintf(text, sizeof(text), "1%.*s", (int)strcspn(after, DIGITS ".,"), after);
	if (!shown.unit || quantity_scan(text, DECIMAL_POINT, &typed) < 0 || typed.clock_fields)
		return false;
	dimension = quantity_shared(&shown, &typed);
	/* 620MB and 620MiB are right, and so is a song's 3:07 min. */
	if (shown.unit == UNIT_SECONDS || (shown.unit == UNIT_BYTES && strchr("Bi", *after)))
		return false;
	if (dimension == DIMENSION_NONE &&
	    !(shown.unit == UNIT_BYTES_PER_SECOND && strcmp(typed.suffix, "/s") == 0))
		return false;
	error_format(slip, "{%.60s} is written with its unit already; leave out the '%s'",
	             part->text, typed.suffix);
	if (!part->format && dimension == DIMENSION_CELSIUS && quantity_in(&typed, dimension) != 1)
		error_format(slip, "%s, and write {%.60s:fahrenheit}", slip->message, part->text);
	else if (!part->format &&
	         (dimension == DIMENSION_CELSIUS || dimension == DIMENSION_PERCENT))
		error_format(slip, "%s, or write {%.60s:d} for the number alone", slip->message,
		             part->text);
	return true;
}

/* The formats of other languages, and %m, the month, in the place of %M. */
static bool find_time_format(const char *format, struct error *slip)
{
	static const char *const fixes[][2] = {
		{"%H:%m", "%H:%M"},
		{"%I:%m", "%I:%M"},
		{"%Y-%M", "%Y-%m"},
		{"%d.%M", "%d.%m"},
		{"%d/%M", "%d/%m"},
		{"%HH", "%H"},
		{"%MM", "%M"},
		{"%SS", "%S"},
		{"%YYYY", "%Y"},
		{":mm", ":%M"},
		{":MM", ":%M"},
		{":ss", ":%S"},
		{":SS", ":%S"},
		/* These count only in a format with no %. */
		{"YYYY", "%Y"},
		{"yyyy", "%Y"},
		{"YY", "%y"},
		{"yy", "%y"},
		{"MMMM", "%B"},
		{"MMM", "%b"},
		{"MM", "%m"},
		{"dddd", "%A"},
		{"ddd", "%a"},
		{"EEEE", "%A"},
		{"EEE", "%a"},
		{"DD", "%d"},
		{"dd", "%d"},
		{"HH", "%H"},
		{"hh", "%I"},
		{"mm", "%M"},
		{"ss", "%S"},
		{"H:", "%-H:"},
		{"h:", "%-I:"},
	};
	bool has_percent = strchr(format, '%');
	struct error fixed = {0};

	for (const char *at = format; *at;) {
		size_t i = 0;

		while (i < ARRAY_SIZE(fixes) &&
		       (strncmp(at, fixes[i][0], strlen(fixes[i][0])) != 0 ||
		        (has_percent && !strpbrk(fixes[i][0], "%:")) ||
		        (has_percent && fixes[i][0][1] == ':')))
			i++;
		snprintf(fixed.message + strlen(fixed.message),
		         sizeof(fixed.message) - strlen(fixed.message), "%.*s",
		         i < ARRAY_SIZE(fixes) ? WORD_SIZE : 1,
		         i < ARRAY_SIZE(fixes) ? fixes[i][1] : at);
		at += i < ARRAY_SIZE(fixes) ? strlen(fixes[i][0]) : 1;
	}
	if (has_percent && (strcmp(format, fixed.message) == 0 || strlen(format) > WORD_SIZE))
		return false;
	return error_set(
		slip, true,
		"{time:%.60s} does not show what it seems to, as the format is that of strftime(3); write {time:%.100s}",
		format, strchr(fixed.message, '%') ? fixed.message : "%H:%M");
}

/* "{score}/100" is a text, but "{x}/1000" and "{x} * 2" are meant as arithmetic. */
static bool is_scaling(const char *after)
{
	const char *sign = after + strspn(after, " "),
		   *number = *sign ? sign + 1 + strspn(sign + 1, " ") : sign;

	return *sign == '*' ? isdigit((unsigned char)*number)
	                    : *sign == '/' && (strncmp(number, "1000", 4) == 0 ||
	                                       strncmp(number, "1024", 4) == 0);
}

static void report_if(bool found, const struct error *slip, int line, const struct scope *scope)
{
	if (found)
		report_warning(scope->report, line, "%s", slip->message);
}

static bool find_arithmetic(const struct template_part *part, const char *after, struct error *slip)
{
	const char *sign = part->node->type == NODE_NAME && !strpbrk(part->text, " \"'")
	                           ? strpbrk(part->text, "*/")
	                           : NULL;

	if (sign && is_scaling(sign))
		return error_set(slip, true,
		                 "{%.60s} is read as one name; %c needs a space on each side",
		                 part->text, *sign);
	return is_scaling(after) &&
	       error_set(
		       slip, true,
		       "there is no arithmetic outside braces, so '%.20s' after {%.60s} is only text; %s",
		       after, part->text, ARITHMETIC_FIX);
}

void template_report_slips(const struct template *template, const struct scope *scope)
{
	const char *text = template_literal(template);
	int line = template->line;
	struct error slip;

	if (template->is_number && text &&
	    quantity_scan(text, DECIMAL_UNKNOWN, &(struct quantity){0}) == -EDOM)
		report_warning(
			scope->report, line,
			"'%.60s' is read with a decimal comma; leave the comma out, or write a point",
			text);
	for (size_t i = 0; i < template->count; i++) {
		const struct template_part *part = &template->parts[i];
		const char *after = literal_at(template, i + 1);

		report_if(find_double_braces(template, i, scope, &slip), &slip, line, scope);
		report_if(find_variable(template, i, scope, &slip), &slip, line, scope);
		if (!part->node)
			continue;
		/* A condition's own check finds more kinds of arithmetic. */
		report_if(find_arithmetic(part, template->is_side ? "" : after, &slip), &slip, line,
		          scope);
		report_if(part->format && sample_of(scope, part->text).type == VALUE_TIME
		                  ? find_time_format(part->format, &slip)
		                  : find_second_unit(part, after, scope, &slip),
		          &slip, line, scope);
	}
}

/* What other languages would take for an operator. `numeric` is whether a number is expected. */
static bool find_operator(const struct template *side, bool numeric, struct error *slip)
{
	int depth = 0;

	for (size_t i = 0; !side->quoted && i < side->count; i++) {
		const char *text = literal_at(side, i), *sign = text + strspn(text, " ");

		if (strstr(text, "&&") || strstr(text, "||"))
			return error_set(slip, true, "'%s' is only text here; write '%s'",
			                 strstr(text, "&&") ? "&&" : "||",
			                 strstr(text, "&&") ? "and" : "or");
		if (side->count > 1 &&
		    (strcmp(sign, "not") == 0 || (i == 0 && strcmp(sign, "!") == 0)))
			return error_set(slip, true,
			                 "'%s' is only text here; write != or start with 'not'",
			                 sign);
		if (numeric &&
		    (side->count > 1 ? i > 0 && *sign && strchr("+-*/", *sign)
		                     : strchr(text, '*') || strstr(text, " / ") ||
		                               strstr(text, " + ") || strstr(text, " - ")))
			return error_set(
				slip, true,
				"there is no arithmetic outside braces, so '%.20s' is only text; %s",
				sign, ARITHMETIC_FIX);
		for (; *text; text++)
			depth += (*text == '(') - (*text == ')');
	}
	if (depth == 0 && (side->quoted || side->count < 2 || !strchr(literal_at(side, 0), '(')))
		return false;
	return error_set(slip, true,
	                 "parentheses count only inside braces, as in {(a > 1 or b) and c}");
}

static bool find_wrong_word(const char *name, const char *words, const char *text,
                            struct error *slip)
{
	struct suggestion suggestion = {.typed = text};
	char copy[WORD_SIZE], *rest = copy;

	snprintf(copy, sizeof(copy), "%s", words);
	error_format(slip, "{%.60s} is never '%.60s', but one of", name, text);
	for (const char *word; (word = strsep(&rest, " "));) {
		if (strcmp(word, text) == 0)
			return false;
		error_format(slip, "%s %s%s", slip->message, word, rest ? "," : "");
		suggestion_offer(&suggestion, word);
	}
	error_suggest(slip, "", &suggestion);
	return true;
}

/* A built-in name beside a text that it cannot equal or be compared with. */
static bool find_mismatch(const struct template *named, const struct template *typed,
                          const struct scope *scope, struct error *slip)
{
	const char *text = template_literal(typed), *name;
	struct quantity quantity;
	struct value sample;
	bool is_number;

	if (!text || named->count != 1 || !named->parts->node || named->parts->format)
		return false;
	name = named->parts->text;
	sample = sample_of(scope, name);
	is_number = quantity_scan(text, DECIMAL_TYPED, &quantity) == 0;
	if (sample.text)
		return find_wrong_word(name, sample.text, text, slip);
	if (sample.type == VALUE_TIME && !(is_number && quantity.clock_fields))
		return error_set(
			slip, true,
			"'%.60s' is not a time of day such as 7:00; for other parts of the time, give a format, as in {time:%%H}",
			text);
	if (sample.unit && !is_number)
		return error_set(
			slip, true,
			"{%.60s} is a number, and '%.60s' is not; \"\" stands for a missing value",
			name, text);
	if (sample.unit && quantity_clashes(&quantity, &(struct quantity){1, sample.unit}))
		return error_set(slip, true, "{%.60s} is not measured in the unit of '%.60s'", name,
		                 text);
	return false;
}

static bool is_number(const struct template *side)
{
	struct quantity quantity;

	return template_literal(side) &&
	       quantity_scan(template_literal(side), DECIMAL_TYPED, &quantity) == 0;
}

void condition_report_slips(const struct condition *condition, const struct scope *scope)
{
	bool found_operator = false; /* one slip of that kind often shows in several terms */
	struct error slip;

	for (size_t i = 0; i < condition->count; i++) {
		const struct condition_term *term = &condition->terms[i];
		const struct template *left = &term->left, *right = &term->right;
		bool ordered = term->comparison & (OUTCOME_LESS | OUTCOME_GREATER);
		bool found = find_operator(left, ordered || is_number(right), &slip) ||
		             find_operator(right, ordered || is_number(left), &slip);

		if (i > 0 && !left->line && term->after_or && term[-1].right.line)
			report_warning(
				scope->report, condition->line,
				"the word after 'or' is yes or no by itself; repeat the name, as in {x} = off or {x} = on");
		report_if(found ? !found_operator
		                : find_mismatch(left, right, scope, &slip) ||
		                          find_mismatch(right, left, scope, &slip),
		          &slip, condition->line, scope);
		found_operator |= found;
	}
}
