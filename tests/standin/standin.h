#pragma once

/* The stand-in's devices. Their functions run under one lock, and return as the kernel's do: a
 * count, or a negative errno. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/stat.h>

#include "common/macros.h"

#define NODE_OPTIONS_SIZE 1024
#define NODE_MAX_LINES 100
#define NODE_NAME_SIZE 32

struct file;

struct kernel_driver {
	const char *prefix; /* of the name in /dev */
	unsigned major;
	int gone; /* the errno of a descriptor whose device was unbound */
	void (*open)(struct file *file);
	void (*close)(struct file *file);
	long (*ioctl)(struct file *file, unsigned request, void *argument);
	long (*write)(struct file *file, const void *bytes, size_t count);
	long (*read)(struct file *file, void *bytes, size_t count);
};

struct chip_line {
	bool held, output, active_low, level, pulled_up;
	char consumer[NODE_NAME_SIZE];
};

/* A bound device. Its file in the board's dev folder holds its options, and is removed to unbind
 * it. */
struct node {
	struct node *next;
	const struct kernel_driver *driver;
	char name[NODE_NAME_SIZE];
	int number, users;
	uint64_t inode;
	struct timespec read_at;
	char options[NODE_OPTIONS_SIZE + 2];
	bool stuck, wire_time;
	uint64_t call_time;    /* nanoseconds, or 0 for the usual time */
	uint64_t wire_free_at; /* nanoseconds */

	uint32_t mode, speed, bufsiz;
	uint8_t bits;

	struct chip_line lines[NODE_MAX_LINES];
};

struct file {
	int fd;
	int node_fd; /* of the device's file; `fd`, unless that is a line's queue of edges */
	struct node *node;
	int address;          /* I2C */
	int line_count, uapi; /* a GPIO line request */
	uint8_t lines[NODE_MAX_LINES];
	bool cut_short;     /* this call is to fail halfway through its bytes */
	uint64_t wire_time; /* nanoseconds that this call has spent on the wire */
};

extern const struct kernel_driver spi_driver, i2c_driver, gpio_driver, framebuffer_driver;

/* The value of `key` up to the end of its line, "" for a bare key, or NULL. */
const char *node_option(const struct node *node, const char *key);
long node_number(const struct node *node, const char *key, long fallback);
void node_text(const struct node *node, const char *key, const char *fallback, char *text,
               size_t size);

/* Another descriptor on the same device. */
struct file *file_clone(const struct file *file);

/* The same, but the descriptor is `fd`, which the program can poll. */
struct file *file_clone_as(const struct file *file, int fd);

/* The name in /dev, however many slashes come before it, or NULL. */
const char *folder_device_name(const char *path);
const struct kernel_driver *folder_driver(const char *name);

/* The digits of the name, so spidev1.0 is 10. */
int folder_device_number(const char *name);

int folder_open(const char *path, int flags);

/* Reads part of a file of the board, and returns how much there was. */
size_t folder_read(const char *path, off_t offset, void *bytes, size_t size);
ssize_t folder_read_at(int fd, off_t offset, void *bytes, size_t size);

bool log_is_on(void);

/* One line: the time at which the call began, the text, and any bytes in hexadecimal. */
PRINTF_LIKE(3, 4) void log_event(const void *bytes, size_t count, const char *format, ...);
