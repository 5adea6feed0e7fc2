# Never instrumented, since it is also loaded into programs that are not, such as Python.
standin = shared_library(
  'standin',
  'board.c',
  'folder.c',
  'framebuffer.c',
  'gpio.c',
  'gpio_edges.c',
  'i2c.c',
  'interpose.c',
  'spi.c',
  c_args: '-fno-sanitize=all',
  dependencies: [threads, cc.find_library('dl')],
  gnu_symbol_visibility: 'hidden',
  include_directories: root_include,
  override_options: ['b_sanitize=none', 'b_coverage=false'],
)

wire_decode_exe = executable(
  'wire-decode',
  'decode.c',
  'decoder.c',
  dependencies: [emulator_dep, dependency('libpng')],
)
