oledctl_deps = [liboled_dep, common_dep, image_dep, menu_dep]
setup_dir = get_option('libexecdir') / 'oledd'

# oledctl and oled-setup each take from it only what they call.
oledctl_lib = static_library(
  'oledctl',
  'cli/arguments.c',
  'cli/command.c',
  'cli/complete.c',
  'cli/help.c',
  'cli/options.c',
  'cli/run.c',
  'cli/setup_commands.c',
  'cli/sockets.c',
  'commands/commands.c',
  'commands/control/clear.c',
  'commands/control/layer.c',
  'commands/control/raw_command.c',
  'commands/control/settings.c',
  'commands/drawing/bar.c',
  'commands/drawing/draw.c',
  'commands/drawing/image.c',
  'commands/drawing/qr.c',
  'commands/drawing/stream.c',
  'commands/drawing/tail.c',
  'commands/drawing/test_card.c',
  'commands/drawing/text.c',
  'commands/fonts/add.c',
  'commands/fonts/fonts.c',
  'commands/info/font_rom.c',
  'commands/info/layers.c',
  'commands/info/panels.c',
  'commands/info/screenshot.c',
  'commands/keys/key_reader.c',
  'commands/keys/keys.c',
  'commands/keys/menu.c',
  'commands/keys/press.c',
  'commands/watch/keyboard.c',
  'commands/watch/text_picture.c',
  'commands/watch/watch.c',
  'input/files.c',
  'input/plain_text.c',
  'input/script.c',
  'input/scrollback.c',
  'input/terminal.c',
  'input/terminal_line.c',
  'input/words.c',
  'output/advice.c',
  'output/canvas.c',
  'output/json.c',
  'output/listing.c',
  'output/names.c',
  'output/table.c',
  'output/test_card.c',
  c_args: [
    font_dir_arg,
    '-DSETUP_PROGRAM="@0@"'.format(setup_dir / 'oled-setup'),
    '-DSETUP_PROGRAM_PATH="@0@"'.format(get_option('prefix') / setup_dir / 'oled-setup'),
  ],
  include_directories: daemon_include,
  dependencies: [oledctl_deps, threads],
)
oledctl_dep = declare_dependency(link_with: oledctl_lib, dependencies: oledctl_deps)

oledctl_exe = executable(
  'oledctl',
  'main.c',
  dependencies: oledctl_dep,
  link_depends: image_module,
  install: true,
)

datadir = get_option('datadir')
install_data(
  'cli/completions/oledctl.bash',
  rename: 'oledctl',
  install_dir: datadir / 'bash-completion/completions',
)
install_data('cli/completions/_oledctl', install_dir: datadir / 'zsh/vendor-completions')
install_data('cli/completions/oledctl.fish', install_dir: datadir / 'fish/vendor_completions.d')
