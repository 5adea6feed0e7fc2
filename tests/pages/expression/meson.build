foreach name : ['conditions', 'expressions', 'json', 'numbers', 'value']
  test(
    'pages/expression/' + name,
    executable(
      'test_' + name,
      'test_@0@.c'.format(name),
      'values.c',
      dependencies: [cmocka, expression_dep],
    ),
    suite: 'unit',
  )
endforeach
