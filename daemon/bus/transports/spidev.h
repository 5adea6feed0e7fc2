#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/error.h"

#define SPIDEV_DEFAULT_BUFSIZ 4096

struct spidev;

int spidev_open(const char *path, uint32_t speed, int mode, struct spidev **spidev,
                struct error *error);
void spidev_close(struct spidev *spidev);

/* Switches to 9-bit words, each in a uint16_t, if the host has them. */
bool spidev_try_9_bits(struct spidev *spidev);

/* For the transfers that follow; at most the speed that it was opened with. */
void spidev_set_speed(struct spidev *spidev, uint32_t speed);

/* The most bytes that one message can carry. */
size_t spidev_max_message(const struct spidev *spidev);

/* One full-duplex message, so one assertion of /CS. The kernel keeps it apart from the traffic of
 * other devices on the bus. `receive` may be NULL. */
int spidev_transfer(struct spidev *spidev, const void *send, void *receive, size_t size,
                    struct error *error);
