# The copies are for an oled-pages that runs from the build tree.
foreach name : [
  'clock.conf',
  'disks.conf',
  'lyrion.conf',
  'moode.conf',
  'network.conf',
  'now-playing.conf',
  'raspotify.conf',
  'spectrum.conf',
  'status.conf',
  'volumio.conf',
  'vu.conf',
]
  import('fs').copyfile(name, install: true, install_dir: stock_pages_dir)
endforeach
