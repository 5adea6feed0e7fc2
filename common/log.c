#include "common/log.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/hash.h"
#include "common/utf8.h"

#define LINE_SIZE 1024
#define QUIET_BEFORE_NEW_CAUSE (5 * USEC_PER_SEC)
#define QUIET_BEFORE_SAME_CAUSE (60 * USEC_PER_SEC)

bool log_debug_enabled;

/* A terminal started by systemd inherits the variable too, so compare it with the stream. */
static bool stderr_is_journal(void)
{
	const char *stream = getenv("JOURNAL_STREAM");
	char identity[48];
	struct stat st;

	if (!stream || fstat(STDERR_FILENO, &st) < 0)
		return false;
	snprintf(identity, sizeof(identity), "%llu:%llu", (unsigned long long)st.st_dev,
	         (unsigned long long)st.st_ino);
	return strcmp(stream, identity) == 0;
}

void log_line(int priority, const char *format, ...)
{
	const char *label = priority == LOG_WARNING ? "warning: "
	                    : priority == LOG_DEBUG ? "debug: "
	                                            : "";
	char line[LINE_SIZE];
	va_list arguments;

	va_start(arguments, format);
	utf8_vformat_inert(line, sizeof(line), format, arguments);
	va_end(arguments);
	if (stderr_is_journal())
		fprintf(stderr, "<%d>%s\n", priority, line);
	else
		fprintf(stderr, "%s%s\n", label, line);
}

bool log_once_check(struct log_once *once, enum log_policy policy, const char *cause, uint64_t now)
{
	uint64_t hash = hash_text(0, cause);
	bool same = hash == once->cause;

	if (once->active && (same || policy == LOG_FIRST_CAUSE))
		return false;
	if (policy == LOG_PACED && once->cause &&
	    now - once->logged_at < (same ? QUIET_BEFORE_SAME_CAUSE : QUIET_BEFORE_NEW_CAUSE))
		return false;
	*once = (struct log_once){hash, now, true};
	return true;
}

void log_once(struct log_once *once, enum log_policy policy, int priority, const char *format, ...)
{
	char line[LINE_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(line, sizeof(line), format, arguments);
	va_end(arguments);
	if (log_once_check(once, policy, line, clock_now()))
		log_line(priority, "%s", line);
}

bool log_once_reset(struct log_once *once)
{
	bool was_active = once->active;

	once->active = false;
	return was_active;
}
