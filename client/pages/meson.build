subdir('expression')
subdir('sources')

stock_pages_dir = get_option('datadir') / 'oledd/pages'
pages_args = [
  '-DDEFAULT_PAGES_DIR="@0@"'.format(get_option('prefix') / get_option('sysconfdir') / 'oledd/pages'),
  '-DSTOCK_PAGES_DIR="@0@"'.format(stock_pages_dir),
  '-DSTOCK_PAGES_PATH="@0@"'.format(get_option('prefix') / stock_pages_dir),
]
pages_deps = [liboled_dep, common_dep, image_dep, values_dep, sources_dep, dependency('libsystemd')]

pages_dep = declare_dependency(
  link_with: static_library(
    'pages',
    'actions.c',
    'app.c',
    'check.c',
    'display.c',
    'file/icon_names.c',
    'file/load.c',
    'file/page.c',
    'file/page_file.c',
    'file/page_keys.c',
    'file/references.c',
    'layout.c',
    'link.c',
    'machine.c',
    'paint.c',
    'rotation.c',
    'slide.c',
    'spans.c',
    'view.c',
    'widgets/gauge.c',
    'widgets/icon.c',
    'widgets/meter.c',
    'widgets/picture.c',
    'widgets/pixel_icons.c',
    'widgets/surface.c',
    'widgets/text.c',
    c_args: pages_args,
    dependencies: pages_deps,
  ),
  dependencies: pages_deps,
)

oled_pages_exe = executable(
  'oled-pages',
  'main.c',
  c_args: pages_args,
  dependencies: pages_dep,
  link_depends: image_module,
  install: true,
)
