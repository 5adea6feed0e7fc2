"""Makes the machine's CPU and memory figures change every second, so that each screen redraws."""

import itertools
import mmap
import os
import time

# Of one core, and in percent of all memory. No two that follow each other are alike.
STEPS = [(0.1, 0), (0.7, 1.2), (0.3, 0), (0.9, 1.2), (0.2, 0), (0.5, 1.2)]
MEMORY = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGESIZE")

for busy, percent in itertools.cycle(STEPS):
    start = time.time()
    with mmap.mmap(-1, int(MEMORY * percent / 100) + 1,
                   mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS | mmap.MAP_POPULATE):
        while time.time() < start + busy:
            pass
        time.sleep(max(0, start + 1 - time.time()))
