menu_dep = declare_dependency(
  link_with: static_library(
    'menu',
    'menu.c',
    'roles.c',
    'view.c',
    include_directories: client_include,
    dependencies: [liboled_dep, common_dep],
  ),
  include_directories: client_include,
)
