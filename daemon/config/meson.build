config_dependencies = [common_dep, panel_dep, dependency('inih')]

config_dep = declare_dependency(
  link_with: static_library(
    'config',
    'claims.c',
    'config.c',
    'keys.c',
    'panel_file.c',
    'report.c',
    'syntax.c',
    'values.c',
    'wiring.c',
    include_directories: daemon_include,
    dependencies: config_dependencies,
  ),
  include_directories: daemon_include,
  dependencies: config_dependencies,
)
