#pragma once

/* The machine's own files, programs and users. Files and programs are found through HOST_PATH(). */

#include <stdarg.h>
#include <sys/types.h>

#include "config/config.h"
#include "oledctl/cli/command.h"
#include "oledctl/cli/sockets.h"

#define PAGES_PROGRAM "oled-pages"
#define PAGES_LAYER_NAME "pages" /* as oled-pages(1) gives it */
#define PAGES_SERVICE "oled-pages.service"
#define PAGES_DIR CONFIG_DEFAULT_DIR "/pages"
#define PAGE_FILES PAGES_DIR "/[!#]*.[cC][oO][nN][fF]"

bool host_has_systemd(void);

/* oled-pages is a package of its own. */
#define host_has_pages() host_find_program(PAGES_PROGRAM, (char[PATH_MAX]){0})

/* Whether any path matches the glob() pattern, which is taken as it is. */
bool host_has_file(const char *pattern);

/* One that others can enter, whatever the umask. It may exist already. Sets errno if false. */
bool host_make_folder(const char *path);

/* It may be gone already. */
int host_remove_file(const char *path, struct error *error);

/* Formats one inert line for the user. Root on a system with no sudo gets its commands without. */
PRINTF_LIKE(2, 0)
void host_format_line(char line[MAX_MESSAGE], const char *format, va_list arguments);

/* The process that made the socket, or 0 if that is unknown or is systemd. */
pid_t host_daemon_pid(const struct oled *oled);

bool host_find_program(const char *name, char path[PATH_MAX]);

/* Where oled-pages installs the file `name`, under share/oledd. */
int host_find_stock_file(const char *name, char path[PATH_MAX], struct error *error);

/* Runs a program from the system's folders, since $PATH often lacks sbin. With a NULL `error` its
 * output is dropped, or goes to `log` if that is a descriptor. Gives -ENOENT if there is no such
 * program, and -EIO if it fails. */
int host_run_words(struct error *error, int log, const char *const *words);
#define host_run(error, ...) host_run_words(error, -1, (const char *const[]){__VA_ARGS__, NULL})

/* The command that starts a daemon at the socket that the user named, or else the system's. */
void host_start_command(struct error *line, const char *named_socket);

/* Whether a case's own service draws on the panel too. If so, `advice` says which, and `command`
 * stops its drawing and leaves its fan control running. */
bool host_has_case_service(const struct bus_settings *bus, const char **advice,
                           const char **command);
