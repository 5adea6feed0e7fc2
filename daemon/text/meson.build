# libunibreak 1.1 has no pkg-config file in the library path.
unibreak = dependency('libunibreak', required: false)
if not unibreak.found()
  unibreak = cc.find_library('unibreak', has_headers: 'linebreak.h')
endif

text_dependencies = [
  bus_dep,
  common_dep,
  dependency('fontconfig'),
  dependency('freetype2'),
  dependency('fribidi', version: '>= 1.0'),
  dependency('harfbuzz'),
  libm,
  unibreak,
]

# oledctl installs fonts there.
font_dir_arg = '-DOLEDD_FONT_DIR="@0@"'.format(
  get_option('prefix') / get_option('sysconfdir') / 'oledd/fonts',
)

text_dep = declare_dependency(
  link_with: static_library(
    'text',
    'fonts/bitmap_font.c',
    'fonts/bitmap_strike.c',
    'fonts/catalog.c',
    'fonts/embolden.c',
    'fonts/font.c',
    'fonts/font_chain.c',
    'fonts/font_file.c',
    'fonts/font_list.c',
    'fonts/font_name.c',
    'fonts/glyph.c',
    'fonts/outline_font.c',
    'fonts/pixel_grid.c',
    'fonts/rom_font.c',
    'fonts/small_bold.c',
    'fonts/small_font.c',
    'fonts/small_glyphs.c',
    'layout/arabic.c',
    'layout/choose_fonts.c',
    'layout/clean.c',
    'layout/fit.c',
    'layout/layout.c',
    'layout/measure.c',
    'layout/paint.c',
    'layout/shape.c',
    'layout/typeset.c',
    'layout/unicode_text.c',
    'rom/font_rom.c',
    'rom/rom_device.c',
    'rom/rom_map.c',
    'text.c',
    c_args: [font_dir_arg, vector_args],
    dependencies: text_dependencies,
    include_directories: daemon_include,
  ),
  dependencies: text_dependencies,
  include_directories: daemon_include,
)
