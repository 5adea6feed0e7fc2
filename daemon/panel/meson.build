panel_dep = declare_dependency(
  link_with: static_library(
    'panel',
    'care.c',
    'detached.c',
    'frame_queue.c',
    'night.c',
    'pack.c',
    'recovery.c',
    'thread.c',
    'udev.c',
    'worker.c',
    c_args: vector_args,
    dependencies: output_dep,
  ),
  dependencies: output_dep,
)
