root_include = include_directories('..')

common_dep = declare_dependency(
  link_with: static_library(
    'common',
    'choice.c',
    'color.c',
    'command_line.c',
    'error.c',
    'escape.c',
    'ini.c',
    'key.c',
    'key_types.c',
    'line_reader.c',
    'log.c',
    'number.c',
    'parse.c',
    'program.c',
    'report.c',
    'suggest.c',
    'utf8.c',
    include_directories: root_include,
  ),
  include_directories: root_include,
)
