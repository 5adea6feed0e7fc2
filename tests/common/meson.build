foreach name : [
  'color', 'error', 'ini', 'key', 'line_reader', 'log', 'number', 'parse', 'program', 'suggest', 'utf8',
]
  test(
    'common/' + name,
    executable('test_' + name, 'test_@0@.c'.format(name), dependencies: [cmocka, common_dep]),
    suite: 'unit',
  )
endforeach
