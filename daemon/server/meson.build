server_deps = [dependency('libsystemd'), config_dep, panel_dep, protocol_dep, scene_dep, text_dep]

server_dep = declare_dependency(
  link_with: static_library(
    'server',
    'client.c',
    'dispatch.c',
    'listener.c',
    'requests_draw.c',
    'requests_layer.c',
    'requests_panel.c',
    'scheduler.c',
    'screen.c',
    'server.c',
    'state_dir.c',
    'store.c',
    'watchdog.c',
    include_directories: daemon_include,
    dependencies: server_deps,
  ),
  include_directories: daemon_include,
  dependencies: server_deps,
)
