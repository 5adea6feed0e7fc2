output_dep = declare_dependency(
  link_with: static_library(
    'daemon-output',
    'controller_output.c',
    'handover.c',
    'output.c',
    dependencies: planner_dep,
  ),
  dependencies: planner_dep,
)
