test(
  'protocol/messages',
  executable('test_messages', 'test_messages.c', dependencies: [cmocka, protocol_dep]),
  suite: 'unit',
)
