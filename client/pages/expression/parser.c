#include <ctype.h>
#include <string.h>

#include "common/utf8.h"
#include "pages/expression/node.h"
#include "pages/expression/path.h"
#include "pages/expression/quantity.h"

#define DIGITS "0123456789"
#define NAME_ENDS " ()[],\"'=!<>&|"

struct parser {
	const char *start, *at;
	size_t offset; /* of `start` */
	struct arena *arena;
	struct error *error;
	int depth, nodes;
};

static struct node *parse_level(struct parser *parser, enum level level);

static struct node *expected(struct parser *parser, const char *what)
{
	const char *at = parser->at;

	if (!*at)
		return error_set(parser->error, NULL, "%s is missing at the end", what);
	error_format(parser->error, "%s should stand in place of '%.20s'", what, at);
	if (strchr("+-*/", *at))
		error_format(parser->error, "%s; %c needs a space and a value on each side",
		             parser->error->message, *at);
	else if (strchr("&|!", *at))
		error_format(parser->error, "%s; write 'and', 'or' and 'not'",
		             parser->error->message);
	return NULL;
}

static void skip_spaces(struct parser *parser)
{
	parser->at += strspn(parser->at, " ");
}

static bool take(struct parser *parser, char character)
{
	skip_spaces(parser);
	return *parser->at == character && parser->at++;
}

/* Takes the next `length` bytes as its text. */
static struct node *add_node(struct parser *parser, enum node_type type, size_t length)
{
	struct node *node = arena_alloc(parser->arena, sizeof(*node) + length + 1);

	if (!node || ++parser->nodes > EXPRESSION_NODES_MAX)
		return error_set(parser->error, NULL,
		                 "an expression may have %d names, numbers and operators at most",
		                 EXPRESSION_NODES_MAX);
	*node = (struct node){type, memcpy(node + 1, parser->at, length),
	                      parser->offset + (parser->at - parser->start)};
	if (type == NODE_NAME &&
	    (path_after(node->text, "item") || strcmp(node->text, "index") == 0))
		node->type = NODE_ITEM;
	node->uses_item = node->type == NODE_ITEM;
	parser->at += length;
	return node;
}

/* Either may be NULL, after a failure. */
static struct node *add_argument(struct node *call, struct node *argument)
{
	struct node **end;

	if (!call || !argument)
		return NULL;
	for (end = &call->arguments; *end;)
		end = &(*end)->next;
	*end = argument;
	/* The test of where() has an item of its own. */
	call->uses_item |=
		argument->uses_item && !(call->count == 1 && strcmp(call->text, "where") == 0);
	call->count++;
	return call;
}

static struct node *add_call(struct parser *parser, const char *name, size_t length)
{
	struct node *node = add_node(parser, NODE_CALL, length);

	if (node)
		node->function = function_find(name ? name : node->text);
	return node;
}

/* With its keys and its fixed indexes, so that a source can match keys that hold dots. */
static size_t name_length(const char *text)
{
	size_t length = strcspn(text, NAME_ENDS);

	while (text[length] == '[') {
		const char *digits = text + length + 1 + (text[length + 1] == '-');
		size_t count = strspn(digits, DIGITS);
		size_t step = count && digits[count] == ']'
		                      ? (size_t)(digits + count + 1 - text) - length
		                      : path_quoted_length(text + length);

		if (!step)
			break;
		length += step;
		length += text[length] == '.' ? strcspn(text + length, NAME_ENDS) : 0;
	}
	return length;
}

static struct node *parse_text(struct parser *parser)
{
	size_t length = path_string_length(parser->at);
	struct node *node = length ? add_node(parser, NODE_LITERAL, length)
	                           : error_set(parser->error, NULL, "a quote is not closed");
	char *out = node ? (char *)(node + 1) : NULL;

	if (!node)
		return NULL;
	for (const char *in = node->text + 1; in < node->text + length - 1; *out++ = *in++)
		in += *in == '\\';
	*out = '\0';
	node->value = (struct value){VALUE_TEXT, .text = node->text, .decimal = DECIMAL_TYPED,
	                             .quoted = true};
	return node;
}

static struct node *parse_call(struct parser *parser, size_t length)
{
	struct node *call = add_call(parser, NULL, length), *source;

	if (call && take(parser, '(') && !take(parser, ')')) {
		do
			call = add_argument(call, parse_level(parser, LEVEL_OR));
		while (call && take(parser, ','));
		if (call && !take(parser, ')'))
			return expected(parser, "an operator, a comma or )");
	}
	source = call && call->count == 1 && call->arguments->type != NODE_CALL &&
	                         !call->arguments->value.type
	                 ? call->arguments
	                 : NULL;
	if (source && (strcmp(call->text, "failed") == 0 || strcmp(call->text, "age") == 0)) {
		char *name = arena_alloc(parser->arena, strlen(source->text) + sizeof("[failed]"));

		if (name)
			stpcpy(stpcpy(name, source->text),
			       *call->text == 'f' ? "[failed]" : "[age]");
		call->state_name = name;
	}
	return call;
}

/* A word that is neither a number nor a call is a name: a source may be called 1wire. */
static struct node *parse_word(struct parser *parser)
{
	size_t length = name_length(parser->at);
	struct quantity quantity;
	struct node *node;

	if (!length || (strchr("+-*/", *parser->at) && !isdigit((unsigned char)parser->at[1])))
		return expected(parser, "a value");
	if (strncmp(parser->at, "\u201c", 3) == 0 || strncmp(parser->at, "\u201e", 3) == 0)
		return expected(parser, "a straight quote, \",");
	if (parser->at[length] == '(')
		return parse_call(parser, length);
	node = add_node(parser, NODE_NAME, length);
	if (node && quantity_scan(node->text, DECIMAL_TYPED, &quantity) == 0 &&
	    !quantity.has_words &&
	    (!*quantity.suffix || quantity_shared(&quantity, NULL) != DIMENSION_NONE)) {
		node->type = NODE_LITERAL;
		node->value = (struct value){
			*quantity.suffix || quantity.clock_fields ? VALUE_TEXT : VALUE_NUMBER,
			.text = node->text, .number = quantity.number, .decimal = DECIMAL_TYPED};
	} else if (node && (strcmp(node->text, "true") == 0 || strcmp(node->text, "false") == 0)) {
		node->type = NODE_LITERAL;
		node->value = value_from_bool(*node->text == 't');
	}
	return node;
}

static struct node *parse_value(struct parser *parser)
{
	struct node *node;

	if (take(parser, '(')) {
		node = parse_level(parser, LEVEL_OR);
		if (node && !take(parser, ')'))
			return expected(parser, "an operator or )");
	} else if (*parser->at == '-' && !strchr(DIGITS ". -", parser->at[1])) {
		node = add_call(parser, "-x", 1);
		return node ? add_argument(node, parse_value(parser)) : NULL;
	} else {
		node = *parser->at == '"' || *parser->at == '\'' ? parse_text(parser)
		                                                 : parse_word(parser);
	}
	while (node && (*parser->at == '.' || *parser->at == '[')) {
		if (name_length(parser->at)) {
			node = add_argument(add_call(parser, ".", name_length(parser->at)), node);
			continue;
		}
		node = add_argument(add_call(parser, "[", 1), node);
		node = node ? add_argument(node, parse_level(parser, LEVEL_OR)) : NULL;
		if (node && !take(parser, ']'))
			return expected(parser, "an operator or ]");
	}
	return node;
}

/* The length of an operator of this level, if one is next. */
static size_t operator_length(struct parser *parser, enum level level)
{
	skip_spaces(parser);
	for (const struct function *function = functions; function->name; function++) {
		size_t length = strlen(function->name);
		const char *at = parser->at;

		if (function->level != level || strncasecmp(at, function->name, length) != 0)
			continue;
		/* Names may hold a hyphen. */
		if (level >= LEVEL_SUM
		            ? at > parser->start && at[-1] == ' ' && at[length] == ' '
		            : level == LEVEL_COMPARISON || at[length] == ' ' || at[length] == '(')
			return length;
	}
	return 0;
}

static struct node *parse_level(struct parser *parser, enum level level)
{
	size_t length = level == LEVEL_NOT ? operator_length(parser, level) : 0;
	bool nests = level == LEVEL_OR || length;
	struct node *node;

	if (level > LEVEL_PRODUCT)
		return parse_value(parser);
	parser->depth += nests;
	if (parser->depth > EXPRESSION_DEPTH_MAX + 1)
		return error_set(parser->error, NULL, "an expression may nest %d deep at most",
		                 EXPRESSION_DEPTH_MAX);
	node = length ? add_call(parser, NULL, length) : parse_level(parser, level + 1);
	if (node && length)
		node = add_argument(node, parse_level(parser, level));
	for (int count = 0; node && level != LEVEL_NOT && (length = operator_length(parser, level));
	     count++) {
		if (count && level == LEVEL_COMPARISON)
			return expected(parser, "'and' or 'or'");
		node = add_argument(add_call(parser, NULL, length), node);
		node = node ? add_argument(node, parse_level(parser, level + 1)) : NULL;
	}
	parser->depth -= nests;
	return node;
}

/* Pasted text brings other spaces. Each of their bytes becomes one, so that offsets still hold. */
static char *with_plain_spaces(const char *text, struct arena *arena)
{
	char *copy = arena_copy(arena, text);

	for (const char *at = text, *end = text + strlen(text), *next; copy && at < end;
	     at = next) {
		next = at + path_string_length(at);
		if (next == at && utf8_is_space(utf8_next(&next, end)))
			memset(copy + (at - text), ' ', next - at);
	}
	return copy;
}

struct node *expression_parse(const char *text, size_t *offset, struct arena *arena,
                              struct error *error)
{
	const char *copy = with_plain_spaces(text, arena);
	struct parser parser = {copy, copy, *offset, arena, error};
	struct node *node =
		copy ? parse_level(&parser, LEVEL_OR) : error_set(error, NULL, "out of memory");

	if (node && *parser.at)
		node = expected(&parser, "an operator");
	*offset += node ? 0 : parser.at - copy;
	return node;
}

struct node *expression_name(const char *text, size_t offset, struct arena *arena)
{
	return add_node(&(struct parser){text, text, offset, arena}, NODE_NAME, strlen(text));
}
