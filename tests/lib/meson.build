test(
  'lib/abi',
  executable('test_abi', 'test_abi.c', dependencies: [cmocka, common_dep, liboled_dep]),
  suite: 'unit',
)
test(
  'lib/advice',
  executable('test_advice', 'test_advice.c', '../../client/lib/advice.c', dependencies: [cmocka, common_dep]),
  suite: 'unit',
)

test(
  'lib/exports',
  find_program('test_exports.sh'),
  args: [liboled, installed_oled_h, files('exports.txt')],
  suite: 'unit',
)
test(
  'lib/header',
  find_program('test_header.sh'),
  args: [installed_oled_h],
  suite: 'unit',
)
