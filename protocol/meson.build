protocol_dep = declare_dependency(
  link_with: static_library(
    'protocol',
    'buffer.c',
    'codec.c',
    'message.c',
    'request.c',
    dependencies: common_dep,
    pic: true,
  ),
  dependencies: common_dep,
)
