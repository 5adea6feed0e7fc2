#pragma once

/* The attributes of a device's folder in sysfs. */

#include "common/error.h"

#define SYSFS_VALUE_SIZE 64

/* Its first line, which is empty after a failure. */
int sysfs_read(const char *folder, const char *name, char value[SYSFS_VALUE_SIZE],
               struct error *error);

int sysfs_write(const char *folder, const char *name, int value, struct error *error);
