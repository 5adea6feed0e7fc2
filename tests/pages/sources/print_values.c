/* The sources without the pages, for the end-to-end tests. It prints the wanted values as a line of
 * JSON at each change, and takes a line of JSON for each order:
 *
 *   {"sources": [{"name": "a", "command": "date", "every": 0.5}], "want": ["a", "host.ip"]}
 *   {"run": "echo pressed"}
 */

#include <jansson.h>
#include <stdio.h>
#include <unistd.h>

#include "common/clock.h"
#include "pages/expression/json.h"
#include "pages/sources/sources.h"

static struct sources *sources;
static json_t *wanted;

static void print_values(void *data)
{
	json_t *line = json_pack("{sb}", "answered", sources_answered(sources));

	for (size_t i = 0; i < json_array_size(wanted); i++) {
		const char *name = json_string_value(json_array_get(wanted, i));
		struct value value = sources_get(sources, name);

		json_object_set_new(line, name, value_to_json(&value));
	}
	json_dumpf(line, stdout, 0);
	putchar('\n');
	fflush(stdout);
	json_decref(line);
}

static uint64_t duration(const json_t *section, const char *key)
{
	return (uint64_t)(json_number_value(json_object_get(section, key)) * USEC_PER_SEC);
}

static void declare(const json_t *order)
{
	const json_t *sections = json_object_get(order, "sources");
	size_t count = MIN(json_array_size(sections), SOURCES_MAX);
	struct source_config configs[SOURCES_MAX];

	for (size_t i = 0; i < count; i++) {
		const json_t *section = json_array_get(sections, i);

		configs[i] = (struct source_config){
			.name = (char *)json_string_value(json_object_get(section, "name")),
			.command = (char *)json_string_value(json_object_get(section, "command")),
			.folder = (char *)json_string_value(json_object_get(section, "folder")),
			.file = (char *)json_string_value(json_object_get(section, "file")),
			.every = duration(section, "every"),
			.timeout = duration(section, "timeout"),
			.stale = duration(section, "stale"),
			.format = json_is_true(json_object_get(section, "json")) ? FORMAT_JSON
		                                                                 : FORMAT_TEXT,
		};
	}
	if (sources_declare(sources, configs, count, NULL) < 0)
		abort();
	json_decref(wanted);
	wanted = json_incref(json_object_get(order, "want"));
	sources_want_clear(sources);
	for (size_t i = 0; i < json_array_size(wanted); i++)
		sources_want(sources, json_string_value(json_array_get(wanted, i)), NULL);
	sources_want_apply(sources);
	print_values(NULL);
}

static int on_order(sd_event_source *source, int fd, uint32_t events, void *data)
{
	const char *command;
	char line[65536];
	json_t *order;

	if (!fgets(line, sizeof(line), stdin))
		return sd_event_exit(sd_event_source_get_event(source), 0);
	order = json_loads(line, 0, NULL);
	command = json_string_value(json_object_get(order, "run"));
	if (command)
		sources_run(sources, "[on select]", command, "/keys", NULL);
	else
		declare(order);
	json_decref(order);
	return 0;
}

int main(void)
{
	sd_event *event;
	int r;

	setvbuf(stdin, NULL, _IONBF, 0);
	if (sd_event_new(&event) < 0 || sources_create(event, print_values, NULL, &sources) < 0 ||
	    sd_event_add_io(event, NULL, STDIN_FILENO, EPOLLIN, on_order, NULL) < 0)
		return 1;
	r = sd_event_loop(event);
	sources_destroy(sources);
	sd_event_unref(event);
	json_decref(wanted);
	return r != 0;
}
