# With -Dfuzz=true each target gets libFuzzer. Otherwise it is a unit test that replays its seeds.
foreach name, target : fuzz_targets
  if get_option('fuzz')
    executable(
      'fuzz_' + name,
      target['sources'],
      dependencies: target['dependencies'],
      link_args: '-fsanitize=fuzzer',
    )
  else
    test(
      'replay_' + name,
      executable('fuzz_' + name, target['sources'], 'replay.c', dependencies: [target['dependencies'], cmocka, common_dep]),
      args: meson.current_source_dir() / 'corpus' / name,
      suite: 'unit',
    )
  endif
endforeach
