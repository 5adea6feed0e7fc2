emulator_rig_dep = declare_dependency(
  link_with: static_library('emulator-rig', 'rig.c', dependencies: [emulator_dep, cmocka]),
  dependencies: [emulator_dep, cmocka],
)

foreach name : ['color', 'gray', 'lcd', 'noise', 'other_drivers', 'paged']
  test(
    'emulator/' + name,
    executable('test_' + name, 'test_@0@.c'.format(name), dependencies: emulator_rig_dep),
    suite: 'unit',
  )
endforeach

test(
  'emulator/captures',
  executable(
    'test_captures',
    'test_captures.c',
    '../standin/decoder.c',
    dependencies: [emulator_rig_dep, dependency('libpng')],
  ),
  args: meson.project_source_root() / '..' / 'shared' / 'captures',
  suite: 'unit',
)
