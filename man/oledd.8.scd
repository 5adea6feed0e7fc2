oledd(8)

# NAME

oledd - display server for small panels

# SYNOPSIS

*oledd* [*--config* _FILE_|_DIR_] [*--socket* _PATH_] [*--state-dir* _DIR_] [*--check*] [*--debug*] [*--virtual* _MODEL_]...

# DESCRIPTION

oledd owns the buses, GPIO lines, backlights or framebuffers of one or more panels. Programs draw on
them through its socket, with *oledctl*(1) or *liboled*(3), and need no root.
It normally runs as _oledd.service_, and also runs in a terminal. It logs to
standard error.

With no panel configured, oledd uses one virtual nhd-25664.

# OPTIONS

*--config* _FILE_|_DIR_
	A panel file, or a folder of them; see *oledd.conf*(5). The default is
	_/etc/oledd_.

*--socket* _PATH_
	Where clients connect. Without it: *$OLEDD_SOCKET*, else the socket that
	systemd passes, else _/run/oledd.sock_ for root and
	_$XDG_RUNTIME_DIR/oledd.sock_ for anyone else. Members of the group *oled*
	may use the system's socket. A stale socket is replaced; if the socket is
	in use, oledd exits.

*--state-dir* _DIR_
	Where kept layers and controls are stored. The default is _/run/oledd_, or
	_$XDG_RUNTIME_DIR/oledd_ for a user's own daemon, with a subfolder for a
	socket that was given by path. Both are in RAM, so kept layers end at a reboot and
	never wear out an SD card.

*--check*
	Validate the panel files and exit.

*--debug*
	Log what the daemon decides, on lines that begin with *debug:* (in the journal,
	at that priority): clients that connect and leave, failed requests, commits,
	timeouts, where each key goes, changes of power and contrast, attempts on a faulty
	panel, saved files, and the bytes and windows of each frame. A window is
	_WxH+X+Y_ in the controller's cells: on a one-bit panel, columns and
	pages of eight rows. For a framebuffer, the rows are logged. Control characters from users appear as U+FFFD.

*--virtual* _MODEL_
	Add an emulated panel, named after the model. Without *--config*, no panel
	files are then read. *oledctl models* lists the models.

*--help*, *--version*
	Print the usage or the version.

# SIGNALS

*SIGHUP*
	Read the panel files again, as *systemctl reload oledd* does. If any has an
	error, all the old settings stay. A panel is started again only if a setting
	other than fps, contrast, refresh, [font-rom] or [care] changed. Clients and
	their layers are not affected.

*SIGTERM*, *SIGINT*
	Save the kept layers, switch the screen off and exit.

# FAULTS

A bus error, or a device that is absent, marks that panel faulty, with the cause
in *oledctl status* and in the log. A client that waits for the screen is told at
once, and its drawing is kept. oledd opens the device again, sets the
panel up and repaints, first after 200 ms, and then with a wait that doubles up to 8 s.
Other panels keep working.

A call to the kernel that does not return makes its panel faulty too, after 4
seconds plus four times what a whole frame takes on that bus. The panel recovers
when the call returns. Meanwhile it can be changed or removed by a reload, and oledd
can be stopped. A font ROM counts as missing after 3 seconds of such a call.

While udev is busy, as at boot, a device that is absent or that oledd may not open is
tried five times a second. This is not logged for the first minute.

oledd notifies systemd's watchdog while the event loop runs, unless every panel has
hung for a whole watchdog interval. A restart might not end such a call, so oledd
avoids one while any panel works.

A backlight is off while its panel is faulty. One that cannot be set makes its panel faulty.

A framebuffer that has gone or changed its mode is noticed at the next frame or
refresh. If its size or depth is then another, the panel starts again, and clients
are told the new size. Until a framebuffer is first found, its panel is 320x240
before rotation.

# PERMISSIONS

The service runs as the user *oledd*, in a sandbox that lets it open no devices but
spidev, i2c-dev, GPIO chips and framebuffers. Under _/sys_ it can write only what its
groups can. Its udev rules give them these files:

[[ *Files*
:[ *Group*
|  A PWM chip's export; a channel's period, duty_cycle and enable
:  gpio
|  A backlight's brightness and bl_power
:  video
|  The framebuffer console's bind
:  oledd

# KEPT LAYERS

A kept layer stays after its client has ended. It belongs to the user who made it,
and each user has their own names. Only root may change another user's layers. Two users who both draw on _main_ therefore have
a layer each. Root is the exception: if it has no layer of that name, it draws on
another user's layer, which still belongs to that user.

Requests that a client sent before it ended are still carried out, before any later
change to the same kept layer. Of its queued frames, only the last is sure to be shown.

Kept layers are restored after a restart or a crash, with their scrolling text and
the time they have left. A change is saved before it is answered, but after 8 rapid
changes, and for queued frames that nobody waits for, saving happens only twice a
second. So a crash can lose the last half second of an animation.
A save that fails is tried again every 2 seconds, and nobody waits
more than 3 seconds for a disk that hangs.

A damaged file is logged and renamed to _NAME.damaged_. One that cannot be restored
for another reason, such as a limit, is logged and stays for the next start, unless
its layer is cleared or drawn again first.

The contrast, inversion and power that clients set are kept in the same way. The panel
file's contrast applies again once that value or the model changes.

# KEYS

A press goes to the top visible layer that asked for keys. A layer is visible if it
is committed, on the panel, not hidden and not at opacity 0. Layers that did not ask
are ignored, so a page's buttons still work under a notification.

A button gives *press*, then one *hold* if it stays down, then *release*. All three go
to the same layer. Each click (detent) of the knob is one *press* of *cw* or *ccw*.

A key brightens a dimmed panel. A press that wakes a dark panel does nothing else.
If the panel was switched off with *oledctl power off*, it stays off and its keys are
passed on. The same is true in the night hours with *night-wake = off*.

The kernel stores 16 edges for a line under libgpiod 1.6, and 256 under libgpiod 2.
If more arrive before oledd can run, a knob loses clicks; a button still ends in its
true state. A line must have an interrupt, since oledd does not poll.

# LIMITS

A request over a limit is refused with a message that names it.

[[ *What*
:] *Limit*
|  Panels
:  32
|  Connections, for each user
:  256
|  Connections, in all
:  768
|  Layers, and open layer handles, for each user
:  256
|  Layer memory, with large screenshots not yet read, for each user
:  64 MiB
|  A screen's or a layer's side
:  2048 pixels
|  A screen's or a layer's area
:  1048576 pixels
|  Scrolling texts on a layer
:  16
|  A message
:  131072 bytes
|  A text
:  8192 bytes
|  A font's name
:  255 bytes
|  A panel's or a layer's name
:  63 bytes
|  Font size, and the width of a stroke
:  256 pixels
|  Coordinates, sizes and radii, positive or negative
:  8192
|  Points in a polygon or a polyline
:  1024
|  Rows that its edges cross, in all
:  131072
|  Scrolling speed
:  1000 pixels per second

A layer takes 4 bytes per pixel, and the same amount again for each client that has it
open. A polygon or a polyline whose edges cross more than 8192 rows is not antialiased.

# EXIT STATUS

0 after a signal or a successful *--check*, 1 for a failure, 2 for bad usage.

# SEE ALSO

*oledd.conf*(5), *oledctl*(1), *liboled*(3)
