config_dependencies = [common_dep, panel_dep]

config_dep = declare_dependency(
  link_with: static_library(
    'config',
    'claims.c',
    'config.c',
    'key_types.c',
    'keys.c',
    'night.c',
    'panel_file.c',
    'wiring.c',
    include_directories: daemon_include,
    dependencies: config_dependencies,
  ),
  include_directories: daemon_include,
  dependencies: config_dependencies,
)
