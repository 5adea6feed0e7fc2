#include "setup/host/panel_text.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/ini.h"
#include "common/parse.h"
#include "config/claims.h"

struct key_search {
	const char *section;
	const struct key *key;
	int key_line, section_line, last_line; /* 0 if there is none */
	char comment[200];
};

static struct line_reader *read_lines(const struct text_file *text)
{
	return line_reader_create_from_memory(text->bytes, text->size, TEXT_FILE_MAX);
}

int panel_text_read(struct text_file *text, const char *path, struct error *error)
{
	struct line_reader *reader;
	struct text_file saved;
	char *line;
	int r = text_file_read(&saved, path, error);

	if (r < 0)
		return r;
	reader = read_lines(&saved);
	if (!reader)
		return error_set(error, -ENOMEM, "out of memory");
	text->size = 0;
	while ((r = line_reader_next(reader, &line, NULL)) > 0)
		if ((r = text_file_add_line(text, line, "\n")) < 0)
			break;
	line_reader_destroy(reader);
	return r < 0 ? error_set(error, r, "cannot read %.300s: %s", path, strerror(-r)) : 0;
}

static void note_entry(void *data, const struct ini_entry *entry)
{
	struct key_search *search = data;

	if (!parse_same_word(entry->section, search->section))
		return;
	search->section_line = entry->section_line;
	search->last_line = entry->line;
	if (!search->key->repeats &&
	    panel_key_find(entry->section, entry->key, NULL) == search->key) {
		search->key_line = entry->line;
		if (entry->comment)
			snprintf(search->comment, sizeof(search->comment), "  ;%s", entry->comment);
	}
}

static int search_key(const struct text_file *text, struct key_search *search)
{
	struct line_reader *reader = search->key ? read_lines(text) : NULL;

	if (!reader)
		return -EINVAL;
	ini_parse(reader, &(struct report){.silent = true}, note_entry, search);
	line_reader_destroy(reader);
	return 0;
}

bool panel_text_has(const struct text_file *text, const char *section, const char *key)
{
	struct key_search search = {section, panel_key_find(section, key, NULL)};

	return search_key(text, &search) == 0 && search.key_line;
}

/* Of the line with this number, from 1. */
static size_t line_start(const struct text_file *text, int number)
{
	const char *at = text->bytes, *end;

	while (--number > 0 && (end = strchr(at, '\n')))
		at = end + 1;
	return (size_t)(at - text->bytes);
}

void panel_text_unset(struct text_file *text, const char *section, const char *key)
{
	struct key_search search = {section, panel_key_find(section, key, NULL)};

	if (search_key(text, &search) == 0 && search.key_line)
		text_file_splice(text, line_start(text, search.key_line), 0, "#");
}

/* The "#KEY = " line of the section that starts at `heading`, or NULL. */
static const char *find_example(const char *heading, const char *key)
{
	const char *end = strstr(heading, "\n["), *found;
	char example[64];

	snprintf(example, sizeof(example), "\n#%s = ", key);
	found = strstr(heading, example);
	return found && (!end || found < end) ? found + 1 : NULL;
}

static int place_line(struct text_file *text, const struct key_search *search, const char *line)
{
	const char *heading, *old = NULL;
	char wanted[64];
	int r = 0;

	snprintf(wanted, sizeof(wanted), "\n[%s]\n", search->section);
	if (!search->section_line && !strstr(text->bytes, wanted))
		r = text_file_splice(text, text->size, 0, wanted);
	if (r < 0)
		return r;
	heading = search->section_line ? text->bytes + line_start(text, search->section_line)
	                               : strstr(text->bytes, wanted) + 1;
	old = search->key_line ? text->bytes + line_start(text, search->key_line)
	                       : find_example(heading, search->key->name);
	if (old)
		return text_file_splice(text, (size_t)(old - text->bytes), strcspn(old, "\n") + 1,
		                        line);
	return text_file_splice(text,
	                        search->last_line
	                                ? line_start(text, search->last_line + 1)
	                                : (size_t)(heading - text->bytes) + strlen(wanted) - 1,
	                        0, line);
}

int panel_text_set(struct text_file *text, const char *section, const char *key, const char *value)
{
	struct key_search search = {section, panel_key_find(section, key, NULL)};
	const char *quote = strpbrk(value, "#;") ? "\"" : "";
	char line[2 * BUS_PATH_SIZE];

	if (search_key(text, &search) < 0 || strpbrk(value, "\r\n\""))
		return -EINVAL;
	snprintf(line, sizeof(line), "%s = %s%s%s%s\n", key, quote, value, quote, search.comment);
	return place_line(text, &search, line);
}

bool panel_text_revert(struct text_file *text, const struct text_file *before,
                       const struct text_file *after)
{
	size_t start = 0, length;
	const char *found;
	char *old;
	bool new_section, done;

	for (size_t i = 0; i < after->size && before->bytes[i] == after->bytes[i]; i++)
		if (after->bytes[i] == '\n')
			start = i;
	if (start + 1 == after->size)
		return false;
	/* A new heading stays, since other keys may be under it by now. */
	new_section = after->bytes[start + 1] == '\n';
	if (new_section)
		start += strcspn(after->bytes + start + 2, "\n") + 2;
	/* The line, with the line ends on both sides of it. */
	length = strcspn(after->bytes + start + 1, "\n") + 2;
	found = memmem(text->bytes, text->size, after->bytes + start, length);
	old = new_section ? strdup("\n")
	                  : strndup(before->bytes + start, length + before->size - after->size);
	done = found && old &&
	       text_file_splice(text, (size_t)(found - text->bytes), length, old) == 0;
	free(old);
	return done;
}

int panel_text_parse(const struct text_file *text, const char *path, const struct config *others,
                     struct panel_config *config)
{
	struct line_reader *reader = read_lines(text);
	struct panel_file file;

	if (!reader)
		return -ENOMEM;
	memset(&file, 0, sizeof(file));
	file.report = (struct report){.path = path ? path : "", .silent = !path};
	panel_file_parse(&file, reader);
	line_reader_destroy(reader);
	if (file.report.errors == 0 && others)
		claims_check(&file, others);
	if (file.report.errors > 0)
		return -EINVAL;
	memcpy(config, &file.config, sizeof(*config));
	return 0;
}
