scene_deps = [dependency('cairo'), libm, protocol_dep]

scene_dep = declare_dependency(
  link_with: static_library(
    'scene',
    'animate.c',
    'compose.c',
    'draft.c',
    'layer_file.c',
    'picture.c',
    'pixels.c',
    'quota.c',
    'scene.c',
    'scroller.c',
    'shape.c',
    c_args: vector_args,
    include_directories: daemon_include,
    dependencies: scene_deps,
  ),
  include_directories: daemon_include,
  dependencies: scene_deps,
)
