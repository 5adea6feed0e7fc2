#include "pages/expression/condition.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

#include "common/ini.h"
#include "common/parse.h"
#include "common/utf8.h"
#include "pages/expression/quantity.h"

/* What is being read, in a copy that is cut up. */
struct place {
	const char *original, *copy;
	int line, column;
};

static const struct {
	const char *sign;
	unsigned comparison;
} signs[] = {
	{"!=", OUTCOME_UNEQUAL},
	{"<=", OUTCOME_LESS | OUTCOME_LEVEL},
	{">=", OUTCOME_GREATER | OUTCOME_LEVEL},
	{"==", OUTCOME_EQUAL},
	{"=", OUTCOME_EQUAL},
	{"<", OUTCOME_LESS},
	{">", OUTCOME_GREATER},
};

/* Steps over one character, or over all of a name in braces or a quoted text. */
static char *step(char *at, const char *start)
{
	bool quote = (*at == '"' || *at == '\'') && (at == start || strchr(" =<>", at[-1]));
	char *close = quote        ? strchr(at + 1, *at)
	              : *at == '{' ? (char *)template_braces_end(at)
	                           : NULL;

	return (close && *close && *close != '{' ? close : at) + 1;
}

static size_t match_word(const char *at, const char *word)
{
	size_t length = strlen(word);

	return *at == ' ' && strncasecmp(at + 1, word, length) == 0 &&
	                       (at[length + 1] == ' ' || !at[length + 1])
	               ? length + 1
	               : 0;
}

static int parse_side(struct template *side, char *text, const struct place *place,
                      struct error *error)
{
	size_t length;

	text = ini_trim(text);
	length = strlen(text);
	side->line = place->line;
	if (!length)
		return error_set(
			error, -EINVAL,
			"a value is missing from the condition; write \"\" for empty text");
	if (length >= 2 && (*text == '"' || *text == '\'') && text[length - 1] == *text) {
		text[length - 1] = '\0';
		text++;
		side->quoted = true;
	}
	side->column = place->column + (int)utf8_count(place->original, text - place->copy);
	side->is_side = true;
	side->is_number = !side->quoted;
	return template_parse(side, text, error);
}

/* Cuts the text at its first sign and returns what follows, or NULL. */
static char *cut_at_sign(char *text, unsigned *comparison)
{
	for (char *at = text; *at; at = step(at, text)) {
		for (size_t i = 0; i < ARRAY_SIZE(signs); i++) {
			if (strncmp(at, signs[i].sign, strlen(signs[i].sign)) == 0) {
				*comparison = signs[i].comparison;
				*at = '\0';
				return at + strlen(signs[i].sign);
			}
		}
	}
	return NULL;
}

/* Ends the error with the fix for what was probably meant. */
static int refuse(const char *text, struct error *error)
{
	if (strstr(text, "&&") || strstr(text, "||"))
		error_format(error, "%s; write 'and' for && and 'or' for ||", error->message);
	else if (*text == '!')
		error_format(error, "%s; write 'not' for !", error->message);
	else if (*text == '(' || (*text && text[strlen(text) - 1] == ')'))
		error_format(error, "%s; put parentheses inside the braces", error->message);
	return -EINVAL;
}

static int parse_term(struct condition_term *term, char *text, const struct place *place,
                      struct error *error)
{
	unsigned second;
	char *right;
	bool constant;
	int r;

	text = ini_trim(text);
	/* In "not found = {x}", the word is text. */
	term->negated = strncasecmp(text, "not ", 4) == 0 &&
	                strchr("{\"'-0123456789", text[3 + strspn(text + 3, " ")]);
	text = ini_trim(text + (term->negated ? 4 : 0));
	if (parse_bool(text, &constant) == 0) {
		term->negated = term->negated == constant;
		return 0;
	}
	if (*text && !strchr(text, '{'))
		return error_set(error, -EINVAL,
		                 "'%.60s' is not yes, no or a condition with a name in braces, "
		                 "such as {mpd.state} = play%s",
		                 text,
		                 term->after_or ? "; each side of 'or' needs its own name" : "");
	right = cut_at_sign(text, &term->comparison);
	if (right && cut_at_sign(right, &second)) {
		error_format(error,
		             "use one of =, !=, <, >, <= and >=; join comparisons with 'and'");
		return refuse(right, error);
	}
	term->left.is_test = !right;
	r = parse_side(&term->left, text, place, error);
	if (r == 0 && !right && term->left.count > 1) {
		error_format(error,
		             "'%.60s' is neither one name nor a comparison with =, !=, < or >",
		             text);
		return refuse(text, error);
	}
	return r < 0 || !right ? r : parse_side(&term->right, right, place, error);
}

static int parse_terms(struct condition *condition, char *text, const struct place *place,
                       struct error *error)
{
	bool after_or = false;

	for (char *at = text;;) {
		size_t or = match_word(at, "or"), word = or ? or : match_word(at, "and");
		struct condition_term *terms;
		int r;

		if (*at && !word) {
			at = step(at, text);
			continue;
		}
		terms = reallocarray(condition->terms, condition->count + 1, sizeof(*terms));
		if (!terms)
			return error_set(error, -ENOMEM, "out of memory");
		condition->terms = terms;
		terms[condition->count] = (struct condition_term){.after_or = after_or};
		*at = '\0';
		r = parse_term(&terms[condition->count++], text, place, error);
		if (r < 0 || !word)
			return r;
		after_or = or ;
		text = at += word;
	}
}

int condition_parse(struct condition *condition, const char *text, int line, struct error *error)
{
	char *copy = strdup(text);
	int r = copy ? parse_terms(condition, copy,
	                           &(struct place){text, copy, line, condition->column}, error)
	             : error_set(error, -ENOMEM, "out of memory");

	condition->line = line;
	free(copy);
	return r;
}

void condition_finish(struct condition *condition)
{
	for (size_t i = 0; i < condition->count; i++) {
		template_finish(&condition->terms[i].left);
		template_finish(&condition->terms[i].right);
	}
	free(condition->terms);
	*condition = (struct condition){0};
}

void condition_visit_names(const struct condition *condition, const struct name_visitor *visitor)
{
	for (size_t i = 0; i < condition->count; i++) {
		template_visit_names(&condition->terms[i].left, visitor);
		template_visit_names(&condition->terms[i].right, visitor);
	}
}

uint64_t condition_hash(const struct condition *condition, const struct lookup *lookup,
                        uint64_t hash)
{
	for (size_t i = 0; i < condition->count; i++)
		hash = template_hash(&condition->terms[i].right, lookup,
		                     template_hash(&condition->terms[i].left, lookup, hash));
	return hash;
}

static bool term_holds(const struct condition_term *term, const struct lookup *lookup)
{
	struct arena arena = {0};
	struct value left = template_evaluate(&term->left, lookup, &arena);
	struct value right = template_evaluate(&term->right, lookup, &arena);
	unsigned outcomes = term->comparison ? value_compare(&left, &right) : 0;
	bool holds = term->comparison ? term->comparison & outcomes
	                              : !term->left.line || value_holds(&left);

	if (outcomes & OUTCOME_LEFT_UNCLEAR)
		template_warn(&term->left, lookup, UNCLEAR_COMMA);
	if (outcomes & OUTCOME_RIGHT_UNCLEAR)
		template_warn(&term->right, lookup, UNCLEAR_COMMA);
	arena_clear(&arena);
	return holds != term->negated;
}

bool condition_holds(const struct condition *condition, const struct lookup *lookup)
{
	bool holds = true;

	for (size_t i = 0; i < condition->count; i++) {
		const struct condition_term *term = &condition->terms[i];

		if (term->after_or && holds)
			return true;
		holds = (holds || term->after_or) && term_holds(term, lookup);
	}
	return holds;
}
