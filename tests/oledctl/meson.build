foreach name : ['arguments', 'output', 'pixels', 'script', 'text_input']
  test(
    'oledctl/' + name,
    executable(
      'test_' + name,
      'test_@0@.c'.format(name),
      link_with: name == 'pixels' ? image_decoders_lib : [],
      dependencies: [cmocka, oledctl_dep],
    ),
    suite: 'unit',
  )
endforeach

fuzz_targets += {'draw': {'sources': files('fuzz_draw.c'), 'dependencies': [oledctl_dep]}}
