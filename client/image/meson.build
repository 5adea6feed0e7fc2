# The image libraries are linked to a module, which a program loads only when it needs them.
image_module_dir = get_option('libdir') / 'oledd'
image_module_name = 'oled-image'

image_include = include_directories('..')
image_dependencies = [liboled_dep.partial_dependency(includes: true), common_dep]

image_decoders_lib = static_library(
  'image-decoders',
  'decoder.c',
  'dither.c',
  'effects.c',
  'formats/bmp.c',
  'formats/exif.c',
  'formats/gif.c',
  'formats/jpeg.c',
  'formats/png.c',
  'formats/pnm.c',
  'formats/svg.c',
  'formats/svg_render.c',
  'formats/webp.c',
  'formats/xbm.c',
  'library.c',
  'line_art.c',
  'module.c',
  'qr_finder.c',
  'qr_grid.c',
  'scaler.c',
  include_directories: image_include,
  c_args: vector_args,
  gnu_symbol_visibility: 'hidden',
  dependencies: [
    image_dependencies,
    dependency('libpng'),
    dependency('libjpeg'),
    cc.find_library('gif', has_headers: 'gif_lib.h'),
    cc.find_library('m'),
    dependency('dl'),
    # Headers alone: library.c loads these when a file needs them.
    dependency('cairo').partial_dependency(compile_args: true),
    dependency('libwebpdemux').partial_dependency(compile_args: true),
  ],
)

image_module = shared_module(
  image_module_name,
  name_prefix: '',
  link_whole: image_decoders_lib,
  install: true,
  install_dir: image_module_dir,
)

# An executable that uses this also needs `link_depends: image_module`.
image_dep = declare_dependency(
  link_with: static_library(
    'image',
    'drawing_keys.c',
    'library.c',
    'loader.c',
    'qr.c',
    'qr_grid.c',
    'scaler.c',
    c_args: [
      '-DMODULE_DIR="@0@"'.format(image_module_dir),
      '-DMODULE_PATH="@0@"'.format(get_option('prefix') / image_module_dir),
    ],
    include_directories: image_include,
    dependencies: [
      image_dependencies,
      dependency('dl'),
      dependency('libqrencode').partial_dependency(compile_args: true),
    ],
  ),
  include_directories: image_include,
  dependencies: image_dependencies,
)
