#pragma once

/* A circular doubly linked list whose links are members of its items. */

#include <stdbool.h>

#include "common/macros.h"

struct list {
	struct list *prev, *next;
};

static inline void list_init(struct list *list)
{
	list->prev = list->next = list;
}

static inline bool list_empty(const struct list *list)
{
	return list->next == list;
}

/* Before the head is the end of the list. */
static inline void list_insert_before(struct list *next, struct list *link)
{
	link->prev = next->prev;
	link->next = next;
	next->prev->next = link;
	next->prev = link;
}

static inline void list_remove(struct list *link)
{
	link->prev->next = link->next;
	link->next->prev = link->prev;
	list_init(link);
}

/* The item that holds `link` at `offset`; NULL at the head. */
static inline void *list_item(const struct list *list, struct list *link, size_t offset)
{
	return link == list ? NULL : (char *)link - offset;
}

#define LIST_ITEM(list, link, type, member) ((type *)list_item(list, link, offsetof(type, member)))

/* Declares `item`. The body may remove it, but no other. */
#define list_for_each(type, item, list, member) LIST_WALK(type, item, list, member, next)
#define list_for_each_reverse(type, item, list, member) LIST_WALK(type, item, list, member, prev)

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a type and names */
#define LIST_WALK(type, item, list, member, way)                                                   \
	for (type *item = LIST_ITEM(list, (list)->way, type, member), *item##_after;               \
	     item && (item##_after = LIST_ITEM(list, item->member.way, type, member), true);       \
	     item = item##_after)
/* NOLINTEND(bugprone-macro-parentheses) */
