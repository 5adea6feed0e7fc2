example_panel_files = files(
  'nhd-0.95-9664.conf',
  'nhd-2.23-12832-i2c.conf',
  'nhd-2.23-12832.conf',
  'nhd-2.7-12864.conf',
  'nhd-2.8-25664um.conf',
  'nhd-25664-8080.conf',
  'nhd-25664.conf',
  'sh1106-128x64.conf',
  'sh1107-128x128.conf',
  'sh1107-64x128.conf',
  'ssd1306-128x32.conf',
  'ssd1306-128x64.conf',
  'ssd1309-128x64.conf',
  'ssd1327-128x128.conf',
  'ssd1351-128x128.conf',
  'ssd1362-256x64.conf',
)

install_data(example_panel_files, install_dir: get_option('datadir') / 'doc/oledd/examples')
