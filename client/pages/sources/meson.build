sources_dependencies = [
  expression_dep,
  image_dep, # for library.h
  threads,
  dependency('libsystemd', version: '>= 248'),
  dependency('libmpdclient', version: '>= 2.20'),
  # Headers alone: each is loaded when a page needs it.
  dependency('libcurl', version: '>= 7.87').partial_dependency(compile_args: true),
  dependency('libmosquitto', version: '>= 2.0').partial_dependency(compile_args: true),
]

sources_dep = declare_dependency(
  link_with: static_library(
    'sources',
    'clock.c',
    'command/command.c',
    'command/key_commands.c',
    'command/process.c',
    'derived.c',
    'file.c',
    'loop.c',
    'network/broker.c',
    'network/download.c',
    'network/http.c',
    'network/mqtt.c',
    'network/topic.c',
    'network/url.c',
    'overrides.c',
    'player/mpd.c',
    'player/mpd_query.c',
    'player/mpd_reply.c',
    'player/radio_text.c',
    'source.c',
    'sources.c',
    'stream.c',
    'system/readers.c',
    'system/route.c',
    'system/system.c',
    'text_source.c',
    'watch.c',
    dependencies: sources_dependencies,
  ),
  dependencies: sources_dependencies,
)
