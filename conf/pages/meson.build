# The copies are for an oled-pages that runs from the build tree.
foreach name : ['clock.conf', 'disks.conf', 'network.conf', 'now-playing.conf', 'status.conf']
  import('fs').copyfile(name, install: true, install_dir: stock_pages_dir)
endforeach
