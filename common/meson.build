root_include = include_directories('..')

common_dep = declare_dependency(
  link_with: static_library(
    'common',
    'error.c',
    'escape.c',
    'line_reader.c',
    'log.c',
    'parse.c',
    'suggest.c',
    'utf8.c',
    include_directories: root_include,
  ),
  include_directories: root_include,
)
