# Each part adds its own; fuzz/ builds them.
fuzz_targets = {}

subdir('common')
subdir('protocol')
subdir('emulator')
subdir('standin')
subdir('bus')
subdir('controller')
subdir('panel')
subdir('text')
subdir('scene')
subdir('config')
subdir('server')
subdir('lib')
subdir('oledctl')
subdir('fuzz')
subdir('e2e')
