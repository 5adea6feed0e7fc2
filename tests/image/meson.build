test(
  'image/pixels',
  executable(
    'test_pixels',
    'test_pixels.c',
    link_with: image_decoders_lib,
    include_directories: image_include,
    dependencies: [cmocka, image_dependencies],
  ),
  suite: 'unit',
)

# The loader looks in ../image, which from here is this folder.
test(
  'image/memory',
  executable('test_memory', 'test_memory.c', dependencies: [cmocka, image_dep]),
  depends: shared_module(image_module_name, name_prefix: '', link_whole: image_decoders_lib),
  env: {'ASAN_OPTIONS': 'intercept_tls_get_addr=0'}, # see tests/e2e/support/cli.py
  suite: 'unit',
)

fuzz_targets += {
  'image': {
    'sources': files('fuzz_image.c'),
    'dependencies': [
      image_dependencies,
      declare_dependency(link_with: image_decoders_lib, include_directories: image_include),
    ],
  },
}
