liboled(3)

# NAME

liboled - draw on the panels that oledd serves

# SYNOPSIS

*#include <oled.h>*

cc hello.c $(*pkg-config --cflags --libs oled*)

# DESCRIPTION

liboled talks to *oledd*(8) and needs nothing but libc. _oled.h_ documents every
function, the error convention, ownership and threading. This page shows how
they fit together.

```
struct oled *oled = oled_create();
struct oled_layer *layer;

if (oled_connect(oled, NULL) < 0 ||
    oled_layer_create(oled, NULL, "main", NULL, OLED_LAYER_KEPT, &layer) < 0 ||
    oled_text(layer, NULL, "Hello, world", NULL, OLED_WHITE) < 0 ||
    oled_commit(layer, OLED_COMMIT_SHOWN) < 0)
	fprintf(stderr, "%s\\n", oled_error(oled));
oled_destroy(oled);
```

# LAYERS

A layer is a rectangle with a z order and an opacity, transparent where nothing
was drawn. It ends with its connection unless it is kept, or when its timeout
expires; what was below it is then shown again automatically.

Redraw as much as is convenient for each frame: oledd sends the panel only the
pixels that changed. A frame that changes nothing costs no bus time, and does not
wake a panel that burn-in protection has put to sleep.

A commit applies only the settings that its handle changed. One program can
therefore move or hide a kept layer, through *oled_layer_open*(), while another
continues to draw on it. An opened handle that has drawn nothing never creates,
resizes or repaints a layer: once the layer has ended, its commits do nothing.
The first commit of a created handle replaces the kept layer of that name, even
if nothing was drawn. If another handle has replaced the layer since, drawing and
committing replaces it again.

A layer with *OLED_LAYER_BACKDROP* holds what is shown when there is nothing else. It is
hidden wherever the rectangle of a visible layer covers it, even where that layer
is transparent. Backdrops do not hide one another, and they go beneath other
layers of the same z. Their changes wake the panel only with *OLED_COMMIT_WAKE*.

# COLOUR

Draw in colour on any panel. For shapes and text, a grey panel takes the mean of
a colour's luma and its strongest channel, so that pure blue stays visible. A
one-bit panel lights any colour with a channel of 0x60 or more.

*oled_blit*() is exact instead: each pixel gets the level nearest to its luma, with no
dithering, and values that the panel can show arrive unchanged. On a one-bit
panel any pixel under half brightness is off, so a layer at less than half
opacity does not show.

# FRAME RATE

When commits come faster than the bus or the panel's _fps_, only the newest
frame is shown. For video, commit with *OLED_COMMIT_QUEUE* | *OLED_COMMIT_ASYNC*: no frame
is dropped, the next is prepared while this one is sent, and the calls block once
the socket is full. End with *oled_wait_shown*(): when a connection closes, only
the last of its queued frames is sure to be shown.

# EVENT LOOPS

Poll *oled_get_fd*() for input, and call *oled_dispatch*() until it returns 0.
Commit with *OLED_COMMIT_ASYNC* | *OLED_COMMIT_SHOWN*, and draw the next frame on
*OLED_EVENT_SHOWN*.

When a reload or a framebuffer's new mode changes a panel, each layer on it gets an event. After
*OLED_EVENT_PANEL_RESIZED* the layer keeps its size, so make a new one to fill the
panel. After *OLED_EVENT_PANEL_REMOVED* it gives *-ENODEV*; call *oled_connect*() to
look for a panel again.

# KEYS

Create a layer with *OLED_LAYER_KEYS* and commit it. *oled_dispatch*() then gives
*OLED_EVENT_KEY* for each key that goes to this layer: see *KEYS* in *oledd*(8). To take
keys and show nothing, add *OLED_LAYER_BACKDROP* and leave the layer transparent. After
connecting again, draw on the layer before the commit, even if only to clear it.

If a program does not read its events, presses are dropped once a thousand or more are
waiting. Other programs are not delayed.

*oled_list_keys*() tells which keys are wired, and *oled_press*() presses one.

# WHEN THE DAEMON RESTARTS

Calls fail with *-ENOTCONN*. Connect again and redraw; the layer handles are
still valid, and keep their size and settings. Until a handle draws again, its
commits leave a kept layer's picture as the daemon restored it.

```
while ((r = draw(layer)) == -ENOTCONN || r == -ETIMEDOUT)
	while (oled_connect(oled, NULL) < 0)
		sleep(1);
```

A layer that was made with no panel name goes to the first panel if its own is gone.
Any other layer without a panel gives *-ENODEV*, and the rest work. Connecting fails
only if no layer has a panel. The two panel events also report what changed while the
program was not connected.

# TIME LIMIT AND SIGNALS

If the daemon does not respond for 8 seconds, a call closes the
connection and returns *-ETIMEDOUT*. *oled_set_time_limit*() changes that time. A slow bus
does not count, because after a quarter of the limit the library asks on a second
connection whether the daemon is running.

Signal handlers run during a call, and the call then continues. To end it with *-EINTR*
instead, set a flag in the handler and give the library a function that reads it:

```
static volatile sig_atomic_t quit;

static int should_quit(void *data)
{
	return quit;
}

oled_set_cancel_check(oled, should_quit, NULL);
```

# COMPATIBILITY

A program built against _liboled.so.1_ keeps working with every later library
and daemon. Structs keep their size, and new fields take the place of
_reserved_.

The library also works with an older daemon. A call that needs a newer one gives
*-EOPNOTSUPP*, and *oled_error*() says so. oledd 1.0 sends no panel events, and leaves
newer fields zero.

A library before 1.2 gives an error for a screenshot of more than 43349 pixels, and for a
layer of more than 262144. Upgrade it for such screens; the program needs no change.

# ENVIRONMENT

*OLED_DEBUG*
	With *1*, liboled prints a line on standard error for each request (*->*) and each
	answer or event (*<-*): seconds on the monotonic clock, the name, the serial and the
	fields. This works in oledctl, oled-pages and Python too, but not in a set-user-ID
	program. The trace holds all text that is drawn, with control characters and invalid
	UTF-8 written as \\xNN. Pixels are only counted. The second connection that checks
	on a silent daemon is not traced.

# FILES

_/usr/share/doc/liboled-dev/examples_, or _client/examples_ in the source
	Complete programs: a clock, a system monitor, a now-playing screen, and an
	event loop that reconnects.

# SEE ALSO

*oledd*(8), *oledctl*(1)
