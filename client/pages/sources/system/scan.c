#include "pages/sources/system/scan.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/number.h"
#include "pages/expression/text.h"

/* The room of an array is the power of two at or above its count. NULL when out of memory. */
static void *make_room(void *items, size_t count, size_t size)
{
	return count & (count - 1) ? items : reallocarray(items, MAX(2 * count, 1), size);
}

static int compare_counters(const void *a, const void *b)
{
	uint64_t first = ((const struct counter *)a)->id, second = ((const struct counter *)b)->id;

	return (first > second) - (first < second);
}

void scan_run(struct scan *scan, void (*read)(struct scan *scan), uint64_t now)
{
	scan->counters.taken_at = now;
	read(scan);
	if (scan->counters.items)
		qsort(scan->counters.items, scan->counters.count, sizeof(struct counter),
		      compare_counters);
	free(scan->before.items);
	scan->before.items = NULL;
}

void scan_finish(struct scan *scan)
{
	arena_clear(&scan->arena);
	free(scan->before.items);
	free(scan->counters.items);
	free(scan->items);
	*scan = (struct scan){scan->root};
}

void scan_add(struct scan *scan, struct value item)
{
	struct value *items = make_room(scan->items, scan->count, sizeof(item));

	if (!items)
		return;
	scan->items = items;
	items[scan->count++] = item;
}

void scan_add_object(struct scan *scan, const struct value *fields)
{
	struct value *copy;
	size_t count = 0;

	while (fields[count].key)
		count++;
	copy = arena_alloc(&scan->arena, count * sizeof(*fields));
	if (copy)
		scan_add(scan,
		         (struct value){VALUE_OBJECT,
		                        .items = memcpy(copy, fields, count * sizeof(*fields)),
		                        .size = count});
}

void scan_end_list(struct scan *scan, int (*compare)(const void *a, const void *b))
{
	if (compare && scan->items)
		qsort(scan->items, scan->count, sizeof(struct value), compare);
	scan->value = (struct value){VALUE_LIST, .items = scan->items,
	                             .size = MIN(scan->count, VALUE_LIST_MAX)};
}

struct value scan_text(struct scan *scan, const char *key, const char *text)
{
	char clean[PATH_MAX];
	struct value value;

	text_clean(clean, sizeof(clean), text);
	value = value_from_clean_text(arena_copy(&scan->arena, clean) ?: "");
	value.key = key;
	return value;
}

struct value scan_number(const char *key, double number, enum value_unit unit)
{
	struct value value = value_from_number(number, unit);

	value.key = key;
	return value;
}

void scan_keep(struct scan *scan, struct counter counter)
{
	struct counter *items =
		make_room(scan->counters.items, scan->counters.count, sizeof(counter));

	if (!items)
		return;
	scan->counters.items = items;
	items[scan->counters.count++] = counter;
}

const struct counter *scan_before(const struct scan *scan, uint64_t id)
{
	if (!scan->before.items)
		return NULL;
	return bsearch(&(struct counter){id}, scan->before.items, scan->before.count,
	               sizeof(struct counter), compare_counters);
}

double scan_seconds(const struct scan *scan)
{
	return (double)(scan->counters.taken_at - scan->before.taken_at) / USEC_PER_SEC;
}

char *file_text(const char *folder, const char *file, char *text, size_t size)
{
	char path[PATH_MAX];
	ssize_t got = 0;
	int fd;

	snprintf(path, sizeof(path), "%s/%s", folder, file);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd >= 0) {
		got = read(fd, text, size - 1);
		close(fd);
	}
	text[got > 0 ? got - (text[got - 1] == '\n') : 0] = '\0';
	return text;
}

double file_number(const char *folder, const char *file)
{
	struct number number;
	char text[64];

	return number_scan(file_text(folder, file, text, sizeof(text)), 0, &number) ? number.value
	                                                                            : NAN;
}

static int compare_paths(const void *a, const void *b)
{
	return strverscmp(*(char *const *)a, *(char *const *)b);
}

glob_t find_files(const char *folder, const char *pattern)
{
	char path[PATH_MAX];
	glob_t found = {0};

	snprintf(path, sizeof(path), "%s/%s", folder, pattern);
	if (glob(path, GLOB_NOSORT | GLOB_BRACE, NULL, &found) == 0)
		qsort((void *)found.gl_pathv, found.gl_pathc, sizeof(char *), compare_paths);
	return found;
}
