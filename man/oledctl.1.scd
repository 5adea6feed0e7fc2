oledctl(1)

# NAME

oledctl - draw on the panels that oledd serves, and control them

# SYNOPSIS

*oledctl* [*--socket* _PATH_] [*--panel* _NAME_] _COMMAND_ [_OPTION_]... [_OPERAND_]...

# DESCRIPTION

A drawing command replaces the content of a kept layer and returns once it is on
the screen. The layer stays when the command ends. It is transparent where nothing
was drawn, so several scripts can share a panel by giving each its own *--layer*.
A command that fails leaves the old content. A command that keeps drawing, such as
*tail*, restores its layer each time it draws, even after *clear*. It continues
during a bus fault, and fails only if the panel is still faulty when it ends.

Options may appear anywhere, as *--name* _value_ or *--name*=_value_. After *--*
every word is an operand. Where a command takes a _FILE_, *-* is standard input or
output.

Text may be UTF-8 or, in a file or a pipe, UTF-16. Anything else is read as
Windows-1252, which includes Latin-1.

# GENERAL OPTIONS

*--socket* _PATH_
	The daemon's socket. The default is *$OLEDD_SOCKET*, else your own daemon's
	_$XDG_RUNTIME_DIR/oledd.sock_, else _/run/oledd.sock_.

*--panel* _NAME_
	The panel. The default is the first.

*--help*, *-h*
	Describe the command, or list the commands.

*--version*
	Print the version.

# DRAWING COMMANDS

## text TEXT...

Shows the words, centred, wrapped and at the largest size that fits. A single *-*
reads standard input; terminal escapes are dropped. Text that
is too long ends in an ellipsis. Text in several lines is not wrapped further if it
stays legible, and columns that are separated by tabs line up. Takes the layer, font and
layout options.

## notify TEXT...

As *text*, but on an opaque card in the layer *notify*, above every other layer,
with a timeout of five seconds. It does not wait for the timeout.

## image FILE

Shows a PNG, JPEG, GIF, WebP, SVG, BMP, XBM, PBM, PGM or PPM, recognised by its
content, centred, and rotated as its EXIF data says. Transparency is kept, so a
black icon needs a *--background*. A picture that already has the layer's size and
the panel's levels is not changed. In an XBM, a set bit is lit.

An animated GIF or WebP plays once, whatever the file says, and its last frame
stays.

An SVG needs the package *librsvg2-2*. It is rendered at the layer's size, with
the fonts of this machine. Files and addresses that it refers to are never opened.
One that is only black on transparent is drawn in white, unless the background is
light.

*--fit* contain|cover|stretch|shrink|none
	*contain*, the default, scales the picture so that all of it is visible. *cover*
	fills the layer and crops. *stretch* fills it and distorts. *shrink* is
	*contain* but never enlarges. *none* shows the middle, pixel for pixel.

*--dither* floyd-steinberg|ordered|none
	How to reduce it to the panel's depth. The default is *floyd-steinberg*, or
	*ordered* for an animation, where it does not flicker. By default line art and
	two-colour pictures are not dithered: on a one-bit panel the lighter colour is
	lit, and thin lines are kept. A picture of a QR code that would scale unevenly
	is redrawn as by *qr*.

*--loop*
	Repeat an animation until the command is interrupted. With *--timeout*,
	playing stops and the layer ends that long after the first frame.

The limits are 65535 pixels per side and 128 megapixels: 16 for a GIF or an
animation, and 80 for a lossless or transparent WebP. Memory does not grow with the
picture, with these exceptions:

- A progressive JPEG takes 3 to 6 bytes per pixel, up to 400 MB.
- A GIF or an animated WebP takes 4 to 8, and a lossless or transparent WebP up to 5.
- A WebP or SVG file is read whole, up to 128 MB.
- An SVG may take 400 MB, and 30 seconds of processor time.
- An animation's scaled frames take up to 128 MB, which is about 1950 frames of 256x64,
  or 550 of 240x240.

## qr TEXT

Shows a QR code, black on white, centred, and as large as whole pixels allow. A
single *-* reads standard input. The white border is four of the code's squares
wide where there is room, and never less than one. Takes the layer options.

A height of 32 pixels holds 53 bytes, and one of 64 holds 321. With up to 53 bytes on 64
pixels, the squares are two pixels wide, which is much easier to scan.

## bar PERCENT

Shows a progress bar with its number. _PERCENT_ is from 0 to 100, and may have
decimals and a percent sign. The number is left out on a layer under 20 pixels
high, and in a *--rect* without a label. Takes the layer and font options.

*--label* _TEXT_
	What the bar measures.

## draw [FILE]

Runs a script: see *DRAW SCRIPTS*. Takes the layer options, and the font options
as the script's defaults.

## stream

Shows raw frames from standard input. A frame has the layer's size and no padding.
None is dropped, values that the panel can show arrive unchanged, and the last
frame stays. Input that ends inside a frame is a failure.

*--format* gray8|rgb24
	One byte per pixel, the default, or three. For ffmpeg these are *gray* and
	*rgb24*.

*--fps* _RATE_
	Show this many frames per second, such as 25, 29.97 or 30000/1001. Otherwise
	they are shown as fast as the input and the panel allow.

## tail

Shows lines from standard input, wrapping and scrolling as a terminal does, in a
small fixed-width font. When lines come faster than the panel shows them, it skips
to the newest. Takes the layer and font options, and *--no-wrap*.

A progress line shows as it changes. Carriage returns, backspaces and the escapes
that move the cursor or erase work as in a terminal; colours are dropped. Most
programs print progress on standard error, so add *2>&1*, and some need an option
to print it into a pipe, such as *git clone --progress*.

Columns that are separated by tabs line up. In a file that is given with *<* and
has no line feed, a carriage return ends a line.

## test-card

Shows a white border one pixel wide, corner labels and sixteen steps from dark to light. Below them
are labelled colour bars or, on a panel without colour, diagonals.

# LAYER OPTIONS

Every drawing command takes these. An option that is left out goes back to its default.

*--layer* _NAME_
	The kept layer. The default is *main*.

*--z* _N_
	Its place in the stack; higher is on top. The default is 0.

*--rect* _X,Y,WxH_
	Its place and size. The default is the whole panel.

*--timeout* _TIME_
	Remove it this long after it was last drawn. 0 is never.

*--opacity* _N_
	From 0 to 255, or with a percent sign from 0% to 100%.

*--background* _COLOR_
	The colour behind the drawing. *black* hides the layers beneath.

*--no-wake*
	Its changes do not wake a dimmed or sleeping panel. This suits a clock.

A _TIME_ is written as *500ms*, *5s*, *2min* or *1h*; a bare number is seconds.

A _COLOR_ is *#rgb*, *#rrggbb*, *#rrggbbaa*, _R_,_G_,_B_, a grey from 0 to 255, or
one of white, black, gray, red, green, blue, yellow, cyan, magenta, orange, purple,
pink and transparent.

# FONT OPTIONS

*--font* _FONT_
	A fontconfig pattern, such as *DejaVu Sans:bold*, or a *rom-* font.
	*oledctl fonts* lists them, and *oledctl fonts add* installs a file.

*--size* _PX_
	The size in pixels, from 1 to 256. At small sizes the default font and
	*monospace* are pixel fonts: size 8 gives four lines of 21 characters on
	128x32.

*--color* _COLOR_
	The default is white.

*--lang* _LANG_
	The language, such as *ja*, which chooses the forms of Han characters.

*--no-antialias*
	Draw with sharp edges, as is always done on a one-bit panel.

# LAYOUT OPTIONS

*--align* left|center|right|start|end
	*start* is left, or right for right-to-left text.

*--valign* top|middle|bottom
	The vertical position of the text.

*--no-wrap*
	Break lines at line ends only.

*--scroll*
	Use one line, which the daemon scrolls if it does not fit. Sending the
	same text again does not restart it. Without *--size* its height is at most a
	sixth of the layer's width, or 16 pixels. Each of the next three options
	implies *--scroll*.

*--bounce*
	Scroll left and right in turn, not in a loop.

*--speed* _PX_
	Pixels per second. The default is 30.

*--pause* _TIME_
	The wait before scrolling. The default is 1.5s.

# OTHER COMMANDS

## clear

Removes your kept layers from the panel. It is not an error if a layer is already
gone. If other users' layers remain, as after *sudo oledctl text*, a warning names them and the
command that removes them; the exit status stays 0.

*--layer* _NAME_
	Only this one.

*--all*
	The layers of every user. Only root may do this.

## layer NAME

Changes a kept layer without redrawing it. Other settings stay as they are,
and a timeout goes on running unless you give a new one. If the layer ends
during a fade, it does not come back. Takes *--z*, *--opacity* and *--timeout*, and:

*--move* _X_,_Y_
	Put its top left corner here.

*--hide*, *--show*
	Hide the layer without removing it, or show it again.

*--fade* _TIME_
	Fade for this long when applying *--opacity*, *--hide* or *--show*.

## menu [ITEM...]

Shows a list, starting at the first item, and prints the one that is chosen. With no _ITEM_, or a
single *-*, the items are the lines of standard input that are not blank: up to 10000, of 8192 bytes
each. A line that is not UTF-8 is printed with the bytes that it had.
It takes the font options, *--rect*, and *--z*, which is 100 unless given. On a large colour
panel, the mark and the title are blue if *--color* is white, the default.

The first item follows the last, a held button keeps moving, and a long item scrolls while it is
selected. Leaving the menu gives exit status 1. What the buttons do depends on which are wired and
working. Holding one needs the panel's *hold* setting, which is on by default.

- All buttons, or none: *up*, *down* and the knob move; *select*, *right* and *a* choose;
  *back*, *left* and *b* leave.
- *select* with a knob, with *down*, or with *left* and *right*: *select* chooses, holding it
  leaves, and the others move.
- *up* and *down*: both move, holding *down* chooses, and holding *up* leaves.
- *a* and *b*: *a* moves and *b* chooses. *c* leaves; without *c*, hold *b*.
- One button: a press moves and a hold chooses. Only *--timeout* leaves.

*--title* _TEXT_
	A line above the items, if the panel has room for two.

*--timeout* _TIME_
	Leave, with exit status 1, after this long with no key.

## keys

Prints _KEY_ *press*, _KEY_ *hold* and _KEY_ *release*, a line each, as the panel's buttons are used.
Its layer is at *--z* 50 unless given, and changes nothing on the screen. See *KEYS* in *oledd*(8).

If the daemon stops, *keys* and *menu* wait for it and then continue; a menu waits no longer than its
*--timeout*. *keys* prints the release of a button that was down when the daemon or the panel went away.
Both end as soon as nothing reads their output.

*--count* _N_
	End after this many lines.

## press KEY

A press and a release, as if from a button, which need not be wired. _KEY_ is *up*, *down*, *left*,
*right*, *select*, *back*, *a*, *b*, *c*, *cw* or *ccw*.

*--hold*
	A long press: a hold comes before the release.

## contrast N

Sets the brightness, from 0 to 255. For an LCD, see *backlight* in *oledd.conf*(5).

## invert on|off

Swaps light and dark.

## power on|dim|off

Switches the screen on or off, or dims it. The layers stay.

## command HEX...

Sends one raw controller command, its opcode and then its arguments, as in
*oledctl command c1 9f*. Only root may do this. A framebuffer takes no commands.

## list

Lists the panels.

## status

Gives one panel's state, last error and settings, and the frames and bytes sent.
Once it has sent a few frames, it also gives the time that a bus call, a GPIO write
and a byte take on this host, and the rate of whole frames that they allow.

If keys are wired, it lists them and their faults, and the JSON has *keys*: an
array of *key*, *line*, *state* (starting, ok or faulty) and *error* (or null).

## layers

Lists every user's layers on the panel, bottom first.

## fonts

Lists the names that *--font* takes.

## fonts add FILE

Installs a TrueType, OpenType, BDF, PCF or OTB font, and prints its name, or one
name a line if it holds several. The font works at once. It is copied to
_/etc/oledd/fonts_, which needs *sudo*, or to *$OLEDD_FONT_DIR* if that is set. A
different file of the same name is never overwritten. It needs no daemon.

## models

Lists the modules that the daemon can drive. It needs no daemon.

## boards

Lists the ready-made boards that *setup* and a panel file's *board* can name. It needs
no daemon.

## screenshot FILE

Saves the panel's pixels, unscaled, as a PNG.

*--scale* _N_
	Make each pixel _N_ by _N_, up to 32.

*--glass*
	Show the glass, which is the module's physical pixel matrix: in the vendor's
	upright orientation, ignoring *rotate*, and at the brightness that it
	is set to. For virtual panels only.

## watch

Shows a live view in the terminal, until *q* or Ctrl-C. Each character shows two pixels
if the picture then fits the terminal (or *$COLUMNS*, without a terminal). Otherwise each
shows eight, as braille dots. If that is still too large, the picture is scaled down.
Colours are exact if *$COLORTERM* is *truecolor*. In a pipe or a file, or with
*$NO_COLOR*, it is plain characters. Takes *--glass*, and:

*--once*
	Print one picture and exit.

The arrow keys, Enter (*select*), Backspace (*back*), *a*, *b* and *c* press the panel's
buttons. The full stop and the comma turn its knob clockwise and back.

## font-rom dump FILE

Copies the module's Multi-Font ROM, with a progress bar on standard error.

## setup

Configures a wired panel, starts the services and shows a stock page; run it with *sudo*.
_docs/setup.md_ describes each step and what it changes. It writes _/etc/oledd/panel.conf_,
or _NAME.conf_ with *--panel* _NAME_. The exit status is 1 if the panel cannot be reached,
unless only a reboot is missing, and if a page file has an error.

*--board* _NAME_
	A board from *boards*.

*--model* _NAME_, *--bus* *i2c*|*spi*|*spi-3wire*|*framebuffer*|*virtual*
	A module and its bus. A framebuffer has no model, and with *--yes* needs *--device*.

*--device* _PATH_, *--address* _N_, *--dc* _LINE_, *--reset* _LINE_, *--rotate* _DEGREES_
	As in *oledd.conf*(5). On SPI the defaults are _/dev/spidev0.0_, GPIO24 and GPIO25.
	On I2C they are where a panel answers, else 0x3c on _/dev/i2c-1_.

*--backlight* _LINE_
	An LCD's *backlight*, in any form that *oledd.conf*(5) gives. With *--yes* the default
	is the board's, or none.

*--pages* *status*|*now-playing*|*clock*|*disks*|*network*|*spectrum*|*vu*|*none*
	The stock page to show. The default is the pages in _/etc/oledd/pages_, or else
	*status*. *none* disables the service, and is the default from then on.

*--yes*
	Ask nothing. This agrees to switching the bus on, to using the framebuffer of a kernel
	driver that has the SPI device, to MPD's FIFO and to raspotify's
	hook, but not to replacing a panel file.
	With no other option, a configured panel is kept, and a new one on I2C is taken to be an
	ssd1306-128x64.

*--replace*
	Replace a panel file that has the same name or device. A copy stays, as _FILE.bak_.

*--config* _DIR_
	Write the panel file there, with *shift-every* for an OLED, and change nothing else.

## doctor

Looks for faults, and prints the fix for each. It needs no daemon and writes to no bus.
A *PROBLEM* makes the exit status 1; a *note* does not. It checks:

- the service, and your group, or with *sudo* that of the user who ran it;
- the panel files, and whether the daemon has read their latest version;
- the devices, GPIO lines and backlights that they name, and the daemon's access to them;
- whether a kernel driver has the panel in place of spidev;
- the I2C clock, as set and as the daemon measures it;
- whether the service of a Pironman or Argon case draws on the panel too;
- which layers cover the page;
- the fonts, the page files and the pages' service.

*--config* _PATH_
	The panel file or folder, if not _/etc/oledd_. Pages are then not checked.

*--report*
	Also print what a bug report needs: versions, the kernel and the board, the bus
	settings of _config.txt_ or _armbianEnv.txt_, the panel files' keys, the devices with
	their owners and modes, the measured bus times, and the last 40 lines of the daemon's
	journal and of the kernel's about buses. Use *sudo*, or the journal may be missing.

	It leaves out the host name, comments, what is on the screen, and the text and the log of the
	pages, whose commands may hold passwords. Of a mistake in a file it gives only the line
	number. It can name users, layers and paths.

## help [COMMAND]

The same as *--help*.

# DRAW SCRIPTS

A script has one command per line, in any letter case. Spaces or commas separate the
numbers, which are pixels from the layer's top left. *#* or *;* starts a comment.
The file may have any line ends.

*pixel* _X Y_

*line* _X0 Y0 X1 Y1_

*rect* _X Y WIDTH HEIGHT_
	*radius=*_PX_ rounds the corners.

*circle* _X Y RADIUS_

*arc* _X Y RADIUS START END_
	Clockwise, in degrees from three o'clock.

*polygon* _X Y X Y X Y_...
	From 3 to 1024 corners.

*polyline* _X Y X Y_...
	Lines from each point to the next; from 2 to 1024 points.

*text* _X Y TEXT_
	_X Y_ is the top left of its box. With *width=*_PX_ it wraps, and with
	*height=*_PX_ and no size it is sized to fit. It takes the font and layout
	options without their dashes: *size=12*, *font="DejaVu Serif"*,
	*scroll=yes*. _TEXT_ needs quotes if it holds a word like _name_=_value_, or
	a separate # or ;. In double quotes, \\n is a new line, \\" is a quote and \\\\ is a
	backslash.

*image* _X Y FILE_
	A picture, or the first frame of an animation, shrunk if it would cross the
	layer's edge. With *width=*_PX_ and *height=*_PX_ it is fitted to that box.
	Takes *fit=* and *dither=*. _FILE_ is searched for in the script's folder, then
	in the working directory.

*clear* [_X Y WIDTH HEIGHT_]
	Reset to the background, or to *color=*.

*commit*
	Show what has been drawn. The drawing stays, so start a new frame with
	*clear*. The end of the script commits too.

*sleep* _TIME_

Shapes take *color=*_COLOR_ (a name or a #colour needs no *color=*), *stroke=*_PX_
for the outline's width, and *fill*.

The first error ends the script, with its file and line. A file's syntax is
checked before any of it shows. From a pipe each line runs as it arrives, and what
was committed before the error stays.

# JSON

*--json*
	For *status*, print one object. For *list*, *layers*, *fonts*, *models* and *boards*,
	print an array of objects. Later versions may add members.

A panel, in *list* and *status*
	*name*, *model*, *controller*, *width*, *height*, *depth* (1, 4, or 16 for any colour screen),
	*rotate*, *bus*, *device* (or null), *speed* (Hz, or 0), *call_ns*, *gpio_ns*
	and *byte_ns* (as measured, or 0), *frame_us* (a whole frame on the bus),
	*scrolls_x* and *scrolls_y* (whether it scrolls that way in hardware), *fps*, *virtual*,
	*default* (true for the virtual panel used when none is configured), *state*
	(starting, ok or faulty), *error* (the last fault, or null), *faults*,
	*frames*, *bytes*, *power* (on, dim or off), *contrast*, *invert*,
	*font_rom* (none, present or missing), *font_rom_error* (or null).

A layer
	*name* (or null), *panel*, *x*, *y*, *width*, *height*, *z*, *opacity*,
	*uid*, *kept*, *hidden*, *no_wake*, *backdrop*, *keys*, *scrolling*,
	*time_left_ms* (0 without a timeout).

A font
	*name*, *style*, *kind* (scalable, bitmap or rom), *size* (0 if scalable).

A model
	*name*, *controller*, *width*, *height*, *depth*, *buses* (an array),
	*description*.

For *boards*, the members are *name*, *model*, *bus*, *device* and *description*.

# ENVIRONMENT

*OLEDCTL_ROOT*
	For tests: a folder that *setup* and *doctor* use in place of _/_ for _/etc_, _/boot_,
	_/run_ and the programs that they run, such as *systemctl*.

# EXIT STATUS

0 for success, 1 for a failure, and 2 for bad usage, which is found before
connecting.

# EXAMPLES

Album art with a scrolling title beside it:

```
oledctl image --layer art --rect 0,0,64x64 cover.jpg
oledctl text --layer title --rect 68,0,188x64 --size 20 --scroll -- "$title"
```

A script:

```
rect 0 0 128 64 radius=6
arc 32 32 24 135 405 stroke=4 gray
text 64 20 "21 °C" size=20
```

# SEE ALSO

*oledd*(8), *oledd.conf*(5), *liboled*(3)
