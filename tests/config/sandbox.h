#pragma once

/* Runs each test in an empty folder, and keeps what config_load() logs. */

#include "config/config.h"
#include "tests/unit.h"

#define PANEL "[panel]\nmodel = nhd-25664\n"
#define VIRTUAL "[bus]\ntype = virtual\n"
#define SPI "[bus]\ntype = spi\ndevice = /dev/spidev0.0\ndc = GPIO24\n"
#define I2C_PANEL "[panel]\nmodel = nhd-2.23-12832\n[bus]\ntype = i2c\ndevice = /dev/i2c-1\n"

#define sandboxed(test) cmocka_unit_test_setup_teardown(test, sandbox_enter, sandbox_leave)

extern struct config loaded;
extern char logged[8192];

int sandbox_enter(void **state);
int sandbox_leave(void **state);

void write_bytes(const char *path, const void *data, size_t size);
void write_text(const char *path, const char *text);

/* Replaces `loaded` and `logged`. */
int load(const char *path);

/* These write `text` to p.conf and load it. `message` is how the one line of the log starts. */
const struct panel_config *expect_good(const char *text);
void expect_warning(const char *text, const char *message);
void expect_error(const char *text, const char *message);

void expect_logged(const char *part);
