subdir('expression')
subdir('sources')

stock_pages_dir = get_option('datadir') / 'oledd/pages'
pages_args = [
  '-DDEFAULT_PAGES_DIR="@0@"'.format(get_option('prefix') / get_option('sysconfdir') / 'oledd/pages'),
  '-DSTOCK_PAGES_DIR="@0@"'.format(stock_pages_dir),
  '-DSTOCK_PAGES_PATH="@0@"'.format(get_option('prefix') / stock_pages_dir),
]
pages_deps = [liboled_dep, common_dep, image_dep, sources_dep, dependency('libsystemd')]

pages_dep = declare_dependency(
  link_with: static_library(
    'pages',
    'actions.c',
    'app.c',
    'check.c',
    'connection.c',
    'display.c',
    'draw/history.c',
    'draw/icon.c',
    'draw/icon_names.c',
    'draw/image_decoder.c',
    'draw/pen.c',
    'draw/pixel_icons.c',
    'draw/raster.c',
    'draw/shape_icons.c',
    'draw/surface.c',
    'file/load.c',
    'file/names.c',
    'file/page.c',
    'file/page_file.c',
    'file/references.c',
    'file/sections.c',
    'file/time_check.c',
    'layout/layout.c',
    'machine.c',
    'popup.c',
    'remote.c',
    'schedule.c',
    'slide.c',
    'view.c',
    'widgets/bar.c',
    'widgets/bars.c',
    'widgets/column.c',
    'widgets/gauge.c',
    'widgets/graph.c',
    'widgets/icon.c',
    'widgets/image.c',
    'widgets/key_types.c',
    'widgets/level.c',
    'widgets/line.c',
    'widgets/meter.c',
    'widgets/qr.c',
    'widgets/range.c',
    'widgets/text.c',
    'widgets/widget.c',
    c_args: pages_args,
    dependencies: pages_deps,
  ),
  dependencies: pages_deps,
)

oled_pages_exe = executable(
  'oled-pages',
  'cli/main.c',
  'cli/preview.c',
  'cli/private_daemon.c',
  c_args: pages_args,
  dependencies: pages_dep,
  link_depends: image_module,
  install: true,
)
