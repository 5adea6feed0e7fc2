project(
  'oledd',
  'c',
  version: '1.2.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: [
    'c_std=gnu11',
    'warning_level=2',
    'buildtype=debugoptimized',
    'sysconfdir=/etc',
    # Without dpkg-dev, Meson picks lib64, which Debian's linker and pkg-config do not search.
    'libdir=lib',
  ],
)

cc = meson.get_compiler('c')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DOLEDD_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments(
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wno-format-truncation',
    '-Wno-missing-field-initializers',
    '-Wno-unused-parameter',
  ),
  language: 'c',
)
if get_option('fuzz')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

libm = cc.find_library('m')
threads = dependency('threads')

# For the pixel loops: at -O2, GCC 12 vectorises only loops of a known length.
vector_args = cc.get_supported_arguments('-ftree-vectorize', '-fvect-cost-model=dynamic')

subdir('common')
subdir('protocol')
subdir('daemon')
subdir('client')
subdir('conf')
subdir('systemd')
subdir('man')

cmocka = dependency('cmocka', required: get_option('tests'))
if cmocka.found()
  subdir('tests')
endif
