subdir('expression')
subdir('sources')

foreach name : ['history', 'layout', 'level', 'schedule', 'widgets']
  test(
    'pages/' + name,
    executable('test_' + name, 'test_@0@.c'.format(name), dependencies: [cmocka, pages_dep]),
    suite: 'unit',
  )
endforeach

foreach name : ['page_file', 'template']
  fuzz_targets += {name: {'sources': files('fuzz_@0@.c'.format(name)), 'dependencies': [pages_dep]}}
endforeach
