# systemd and udev look in lib/, whatever libdir is, under both /usr and /usr/local.
foreach name : ['oledd', 'oled-pages']
  configure_file(
    input: name + '.service.in',
    output: name + '.service',
    configuration: {'bindir': get_option('prefix') / get_option('bindir')},
    install_dir: 'lib/systemd/system',
  )
  install_data(name + '.sysusers', rename: name + '.conf', install_dir: 'lib/sysusers.d')
endforeach
install_data('oledd.socket', install_dir: 'lib/systemd/system')
install_data('59-oledd.rules', install_dir: 'lib/udev/rules.d')

# Under any other prefix nothing outside it is touched, so that such an install needs no root.
if get_option('prefix') in ['/usr', '/usr/local']
  install_emptydir('/etc/oledd')
  install_emptydir('/etc/oledd/fonts')
  install_emptydir('/etc/oledd/pages')
  meson.add_install_script('post-install', get_option('prefix') / get_option('libdir'))
endif

# Setup links the drop-in into /etc/systemd/system/raspotify.service.d.
hook_dir = get_option('libexecdir') / 'oledd'
install_data('raspotify-hook', install_dir: hook_dir, install_mode: 'rwxr-xr-x')
configure_file(
  input: 'raspotify.service.conf.in',
  output: 'raspotify.service.conf',
  configuration: {'hook': get_option('prefix') / hook_dir / 'raspotify-hook'},
  install_dir: get_option('datadir') / 'oledd',
)
