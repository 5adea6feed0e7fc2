foreach name : ['templates', 'value']
  test(
    'pages/expression/' + name,
    executable('test_' + name, 'test_@0@.c'.format(name), dependencies: [cmocka, expression_dep]),
    suite: 'unit',
  )
endforeach
