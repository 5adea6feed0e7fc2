foreach name : ['liboled', 'night_timer', 'save_waits', 'scheduler', 'store']
  test(
    'server/' + name,
    executable('test_' + name, 'test_@0@.c'.format(name), dependencies: [liboled_dep, server_dep, scene_rig_dep]),
    suite: 'unit',
  )
endforeach

fuzz_targets += {'protocol': {'sources': files('fuzz_protocol.c'), 'dependencies': [server_dep]}}
