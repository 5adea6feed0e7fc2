#include "bus/delay.h"

#include <errno.h>

#include "common/clock.h"

void delay(uint32_t usec)
{
	struct timespec left = {.tv_sec = usec / USEC_PER_SEC,
	                        .tv_nsec = usec % USEC_PER_SEC * 1000};

	while (nanosleep(&left, &left) < 0 && errno == EINTR)
		continue;
}
