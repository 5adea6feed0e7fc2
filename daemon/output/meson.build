output_dep = declare_dependency(
  link_with: static_library(
    'daemon-output',
    'brightness.c',
    'console.c',
    'controller_output.c',
    'framebuffer.c',
    'framebuffer_output.c',
    'handover.c',
    'output.c',
    c_args: vector_args,
    dependencies: planner_dep,
  ),
  dependencies: planner_dep,
)
