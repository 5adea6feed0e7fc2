expression_dependencies = [common_dep, libm, dependency('jansson', version: '>= 2.14')]

expression_dep = declare_dependency(
  link_with: static_library(
    'expression',
    'arena.c',
    'compare.c',
    'condition.c',
    'evaluate.c',
    'format.c',
    'functions.c',
    'json.c',
    'link.c',
    'listing.c',
    'map.c',
    'numbers.c',
    'parser.c',
    'path.c',
    'quantity.c',
    'slips.c',
    'template.c',
    'text.c',
    'value.c',
    include_directories: '../..',
    dependencies: expression_dependencies,
  ),
  include_directories: '../..',
  dependencies: expression_dependencies,
)
