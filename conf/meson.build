example_panel_files = files(
  'nhd-0.95-9664.conf',
  'nhd-1.27-12896.conf',
  'nhd-1.5-128128.conf',
  'nhd-1.69-160128.conf',
  'nhd-1.91-176176.conf',
  'nhd-2.23-12832-i2c.conf',
  'nhd-2.23-12832.conf',
  'nhd-2.7-12864.conf',
  'nhd-2.7-12864uc.conf',
  'nhd-2.8-25664um.conf',
  'nhd-25664-3wire.conf',
  'nhd-25664-6800.conf',
  'nhd-25664-8080.conf',
  'nhd-25664.conf',
  'ssd1306-128x64.conf',
  'ssd1309-128x64.conf',
  'st7789-240x240.conf',
)

install_data(example_panel_files, install_dir: get_option('datadir') / 'doc/oledd/examples')

subdir('pages')
