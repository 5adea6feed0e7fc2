#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/error.h"

struct i2cdev;

int i2cdev_open(const char *path, int address, bool ignore_nak, struct i2cdev **i2cdev,
                struct error *error);
void i2cdev_close(struct i2cdev *i2cdev);

/* The most bytes that one message can carry, its first included. */
size_t i2cdev_max_message(const struct i2cdev *i2cdev);

/* One message: `first`, then the bytes. */
int i2cdev_write(struct i2cdev *i2cdev, uint8_t first, const uint8_t *bytes, size_t size,
                 struct error *error);
