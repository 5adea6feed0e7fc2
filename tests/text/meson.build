text_rig_dep = declare_dependency(
  link_with: static_library('text_rig', 'rig.c', dependencies: [cmocka, text_dep]),
  dependencies: [cmocka, text_dep],
)

foreach name : ['clean', 'fit', 'fonts', 'layout', 'limits', 'rom', 'scripts']
  test(
    'text/' + name,
    executable('test_' + name, 'test_@0@.c'.format(name), dependencies: text_rig_dep),
    suite: 'unit',
    timeout: 120,
  )
endforeach

fuzz_targets += {'text': {'sources': files('fuzz_text.c'), 'dependencies': [text_dep]}}
