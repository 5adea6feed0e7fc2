subdir('lib')
subdir('oledctl')
subdir('examples')
subdir('python')
