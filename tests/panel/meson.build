# One build of the rig and the fake board serves every test here.
panel_rig_dep = declare_dependency(
  link_whole: static_library('panel-rig', 'rig.c', dependencies: [fake_board_dep, panel_dep]),
  dependencies: [cmocka, panel_dep],
)

foreach name : ['care', 'controls', 'faults', 'lcds', 'night', 'pacer', 'pack', 'pictures', 'thread', 'udev']
  test(
    'panel/' + name,
    executable('test_' + name, 'test_@0@.c'.format(name), dependencies: [panel_rig_dep, scene_dep]),
    suite: name in ['faults', 'pictures'] ? ['unit', 'one-thread'] : 'unit',
    timeout: 120,
  )
endforeach
