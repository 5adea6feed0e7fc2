#include "common/suggest.h"

#include <string.h>

#include "common/macros.h"
#include "common/parse.h"

#define LONGEST_WORD 64
#define SHORTEST_PREFIX 3

/* Letters to insert, delete, replace or swap with a neighbour. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length)
{
	int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {0};

	for (int i = 0; i <= a_length; i++)
		cost[i][0] = i;
	for (int j = 0; j <= b_length; j++)
		cost[0][j] = j;
	for (int i = 1; i <= a_length; i++) {
		for (int j = 1; j <= b_length; j++) {
			int best = cost[i - 1][j - 1] + !parse_same_letter(a[i - 1], b[j - 1]);

			best = MIN(best, cost[i - 1][j] + 1);
			best = MIN(best, cost[i][j - 1] + 1);
			if (i > 1 && j > 1 && parse_same_letter(a[i - 1], b[j - 2]) &&
			    parse_same_letter(a[i - 2], b[j - 1]))
				best = MIN(best, cost[i - 2][j - 2] + 1);
			cost[i][j] = best;
		}
	}
	return cost[a_length][b_length];
}

static int common_prefix(const char *a, const char *b)
{
	int length = 0;

	while (a[length] && parse_same_letter(a[length], b[length]))
		length++;
	return length;
}

/* Of two that are equally near, the one that starts as typed: "of" is "off" rather than "on". */
static bool is_better(const struct suggestion *suggestion, const char *candidate, int distance)
{
	if (!suggestion->best || distance < suggestion->distance)
		return true;
	return distance == suggestion->distance &&
	       common_prefix(suggestion->typed, candidate) >
	               common_prefix(suggestion->typed, suggestion->best);
}

void suggestion_offer(struct suggestion *suggestion, const char *candidate)
{
	int typed_length = (int)strnlen(suggestion->typed, LONGEST_WORD + 1);
	int length = (int)strnlen(candidate, LONGEST_WORD + 1);
	int shorter = MIN(typed_length, length), longer = MAX(typed_length, length);
	int allowed = (longer + 1) / 3, distance;

	if (shorter == 0 || longer > LONGEST_WORD)
		return;
	distance = edit_distance(suggestion->typed, typed_length, candidate, length);
	/* A word cut short or run on is near at any distance: "addr", "rectangle". */
	if (shorter >= SHORTEST_PREFIX && common_prefix(suggestion->typed, candidate) == shorter)
		distance = MIN(distance, allowed);
	if (distance <= allowed && is_better(suggestion, candidate, distance)) {
		suggestion->best = candidate;
		suggestion->distance = distance;
	}
}

void error_suggest(struct error *error, const char *prefix, const struct suggestion *suggestion)
{
	if (error && suggestion->best)
		error_format(error, "%s; did you mean '%s%s'?", error->message, prefix,
		             suggestion->best);
}
