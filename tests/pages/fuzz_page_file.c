#include "pages/file/page_file.h"
#include "pages/file/references.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct line_reader *reader = line_reader_create_from_memory(data, size, INI_MAX_LINE);
	struct report report = {.path = "/folder/fuzz.conf", .silent = true};
	struct page_set *set = calloc(1, sizeof(*set));

	page_file_parse(set, reader, &report);
	if (!report.errors)
		references_check(set, true);
	for (size_t i = 0; report.errors && i < set->count; i++)
		set->pages[i].faulty = true;
	page_set_drop_faulty(set);
	line_reader_destroy(reader);
	page_set_destroy(set);
	return 0;
}
