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

text_dep = declare_dependency(
  link_with: static_library(
    'text',
    'arabic.c',
    'bitmap_font.c',
    'catalog.c',
    'choice.c',
    'clean.c',
    'fit.c',
    'font.c',
    'font_file.c',
    'font_list.c',
    'font_name.c',
    'font_rom.c',
    'glyph.c',
    'layout.c',
    'outline_font.c',
    'paint.c',
    'prose.c',
    'rom_font.c',
    'rom_map.c',
    'shape.c',
    'text.c',
    c_args: [
      '-DOLEDD_FONT_DIR="@0@"'.format(get_option('prefix') / get_option('sysconfdir') / 'oledd/fonts'),
      vector_args,
    ],
    dependencies: text_dependencies,
    include_directories: daemon_include,
  ),
  dependencies: text_dependencies,
  include_directories: daemon_include,
)
