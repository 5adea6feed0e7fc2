libgpiod = dependency('libgpiod', version: '>= 1.6')

bus_dependencies = [common_dep, emulator_dep, libgpiod, threads]

bus_dep = declare_dependency(
  link_with: static_library(
    'bus',
    'backlight.c',
    'batch.c',
    'boot_flash.c',
    'bus.c',
    'clock.c',
    'device.c',
    'gpio/gpio.c',
    libgpiod.version().version_compare('>= 2') ? 'gpio/gpio_chip_v2.c' : 'gpio/gpio_chip_v1.c',
    'gpio/gpio_lookup.c',
    'transports/i2c.c',
    'transports/i2cdev.c',
    'transports/parallel.c',
    'gpio/shared_line.c',
    'transports/spi.c',
    'transports/spi_3wire.c',
    'transports/spidev.c',
    'sysfs.c',
    'timing.c',
    'transport.c',
    'transports/virtual.c',
    c_args: vector_args,
    include_directories: daemon_include,
    dependencies: bus_dependencies,
  ),
  include_directories: daemon_include,
  dependencies: bus_dependencies,
)
