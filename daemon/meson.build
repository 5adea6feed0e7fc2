daemon_include = include_directories('.')

# Each part may include only those above it in this list.
subdir('emulator')
subdir('bus')
subdir('controller')
subdir('model')
subdir('planner')
subdir('output')
subdir('panel')
subdir('input')
subdir('text')
subdir('scene')
subdir('config')
subdir('server')

oledd_exe = executable('oledd', 'main.c', 'options.c', dependencies: server_dep, install: true)
