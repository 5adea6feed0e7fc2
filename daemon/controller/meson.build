controller_dep = declare_dependency(
  link_with: static_library(
    'controller',
    'driver.c',
    'color.c',
    'gray.c',
    'lcd.c',
    'mono.c',
    dependencies: [bus_dep, libm],
  ),
  dependencies: [bus_dep, libm],
)
