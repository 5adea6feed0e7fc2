# They are installed as source, so only the tests need them built.
if get_option('tests').allowed()
  foreach name : ['hello', 'counter', 'clock', 'system-monitor', 'reconnect']
    executable(name, name + '.c', dependencies: liboled_dep)
  endforeach
endif
