oledctl_include = include_directories('.')
oledctl_deps = [liboled_dep, common_dep]

# The image libraries are linked to a module that oledctl loads only for the commands that need it.
image_module_dir = get_option('libdir') / 'oledd'
image_module_name = 'oledctl-image'

image_decoders_lib = static_library(
  'image-decoders',
  'image/decoder.c',
  'image/dither.c',
  'image/exif.c',
  'image/gif.c',
  'image/jpeg.c',
  'image/png.c',
  'image/scaler.c',
  c_args: vector_args,
  gnu_symbol_visibility: 'hidden',
  dependencies: [
    liboled_dep.partial_dependency(includes: true),
    common_dep,
    dependency('libpng'),
    dependency('libjpeg'),
    cc.find_library('gif', has_headers: 'gif_lib.h'),
  ],
)

oledctl_image_module = shared_module(
  image_module_name,
  name_prefix: '',
  link_whole: image_decoders_lib,
  install: true,
  install_dir: image_module_dir,
)

oledctl_lib = static_library(
  'oledctl',
  'arguments.c',
  'canvas.c',
  'command.c',
  'commands/bar.c',
  'commands/controls.c',
  'commands/draw.c',
  'commands/image.c',
  'commands/layer.c',
  'commands/lists.c',
  'commands/save.c',
  'commands/stream.c',
  'commands/tail.c',
  'commands/test_card.c',
  'commands/text.c',
  'commands/watch.c',
  'complete.c',
  'doctor/doctor.c',
  'doctor/hardware.c',
  'doctor/panel_files.c',
  'files.c',
  'half_blocks.c',
  'help.c',
  'image/loader.c',
  'image/scaler.c',
  'json.c',
  'names.c',
  'options.c',
  'plain_text.c',
  'script.c',
  'scrollback.c',
  'table.c',
  'values.c',
  'words.c',
  c_args: [
    '-DIMAGE_MODULE_NAME="@0@.so"'.format(image_module_name),
    '-DIMAGE_MODULE_DIR="@0@"'.format(image_module_dir),
    '-DIMAGE_MODULE_PATH="@0@.so"'.format(get_option('prefix') / image_module_dir / image_module_name),
  ],
  dependencies: [oledctl_deps, threads, dependency('dl')],
)

oledctl_dep = declare_dependency(
  link_with: oledctl_lib,
  include_directories: oledctl_include,
  dependencies: oledctl_deps,
)

oledctl_exe = executable(
  'oledctl',
  'main.c',
  dependencies: oledctl_dep,
  link_depends: oledctl_image_module,
  install: true,
)

datadir = get_option('datadir')
install_data(
  'completions/oledctl.bash',
  rename: 'oledctl',
  install_dir: datadir / 'bash-completion/completions',
)
install_data('completions/_oledctl', install_dir: datadir / 'zsh/vendor-completions')
install_data('completions/oledctl.fish', install_dir: datadir / 'fish/vendor_completions.d')
