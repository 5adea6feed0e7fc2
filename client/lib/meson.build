liboled_map = meson.current_source_dir() / 'liboled.map'

liboled = shared_library(
  'oled',
  'advice.c',
  'connection.c',
  'draw.c',
  'events.c',
  'layer.c',
  'panel.c',
  'restore.c',
  'session.c',
  'socket.c',
  'trace.c',
  'wait.c',
  dependencies: protocol_dep,
  link_args: '-Wl,--version-script=' + liboled_map,
  link_depends: liboled_map,
  version: '1.2.0',
  install: true,
)
liboled_dep = declare_dependency(link_with: liboled, include_directories: include_directories('.'))

subdir('include')
import('pkgconfig').generate(
  name: 'oled',
  description: 'Draw on the panels that oledd serves',
  libraries: ['-L${libdir}', '-loled'],
)
