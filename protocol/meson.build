protocol_dep = declare_dependency(
  link_with: static_library(
    'protocol',
    'buffer.c',
    'codec.c',
    'event.c',
    'message.c',
    'reply.c',
    'request.c',
    dependencies: common_dep,
    pic: true,
  ),
  dependencies: common_dep,
)
