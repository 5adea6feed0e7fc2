foreach name : ['analysis', 'clock', 'radio_text', 'readers', 'scans', 'source', 'system', 'watch']
  test(
    'pages/sources/' + name,
    executable(
      'test_' + name,
      'test_@0@.c'.format(name),
      'fake_root.c',
      dependencies: [cmocka, sources_dep],
    ),
    suite: 'unit',
  )
endforeach

executable('print-values', 'print_values.c', dependencies: sources_dep)
shared_library('hanging-lookup', 'hanging_lookup.c', override_options: ['b_sanitize=none'])
