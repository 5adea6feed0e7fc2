oledd.conf(5)

# NAME

oledd.conf - panel files of the display server oledd

# SYNOPSIS

/etc/oledd/_NAME_.conf

# DESCRIPTION

Each file describes one panel and gives it its _NAME_, of up to 63 bytes. Files
are read in name order, and the first is the panel that clients get by default.
There may be up to 32. Hidden files and those that do not end in _.conf_, such as an
editor's or a package's backups, are ignored.

```
[panel]
model = nhd-25664

[bus]
type = spi
device = /dev/spidev0.0
dc = GPIO24
reset = GPIO25
```

*oledd --check* reports each mistake as _FILE_:_LINE_. *systemctl reload oledd*
applies the files, or fails and leaves the old settings running.

*oledctl setup* writes such a file. A commented example for each Newhaven module,
each bus and an LCD, with its Raspberry Pi wiring, is installed in
_share/doc/oledd/examples_ under _/usr_ or _/usr/local_.

# SYNTAX

A line holds a [_section_], a _key_ = _value_, or nothing. *#* or *;* begins a
comment anywhere on a line, except between quotes. In sections, keys and fixed
words, letter case and indentation do not matter, and *-* equals *\_*. The file may
be UTF-8 or UTF-16, with any line ends. An unknown key is an error, and so is a
repeated one other than *init*.

_N_
	A whole number, in decimal or with 0x in hexadecimal.

_SWITCH_
	*yes*, *on*, *true* or *1*; *no*, *off*, *false* or *0*. A switch is off
	unless its key gives another default.

_TIME_
	Such as *500ms*, *30s*, *10min*, *1h 30min* or *2d*; or *off*. A bare number
	is seconds. The minimum is 10ms.

_FREQUENCY_
	Such as *8MHz*, *400 kHz* or *8000000*.

_LINE_
	A GPIO line: its name (*GPIO24*), its chip's label and its offset
	(*pinctrl-rp1:24*), or its chip's path and its offset (*/dev/gpiochip0:24*).
	*gpioinfo* lists the names and *gpiodetect* the labels. Prefer these to the
	path, which can change with the kernel. On a Raspberry Pi, *GPIO0* to *GPIO27*
	also work if the kernel has other names for them. An optional line may be *none*.

# [panel]

*board* = _BOARD_
	A ready-made board, which supplies *model*, *rotate*, [bus] and [input]. Any
	key in the file overrides the board's, wherever it stands. One of
	adafruit-128x64-bonnet, adafruit-pioled, adafruit-2.23-bonnet,
	waveshare-1.3-hat, waveshare-2.23-hat, argon-one-v5, pironman-5, nanohat-oled
	and audiophonics-evo-sabre. For a Waveshare HAT that is resoldered for I2C, add
	*type = i2c*.

	With an LCD: pirate-audio, display-hat-mini, adafruit-mini-pitft-1.14,
	adafruit-mini-pitft-1.3, adafruit-1.3-tft-bonnet, waveshare-1.3-lcd-hat and
	waveshare-1.44-lcd-hat. _docs/input.md_ names the keys of each board.

*model* = _MODEL_
	Required without *board*, except for a framebuffer. One of those below; the part number on a Newhaven
	module, such as NHD-2.7-12864WDW3-M; a controller and a size, such as
	*ssd1322-256x64* or *SSD1306 128 x 64*; or a controller alone, if only one size
	is listed for it. Every model works on the buses spi and virtual. Unless a note
	says otherwise, it also works on i2c, 8080 and 6800.

	Newhaven modules:
		nhd-25664, nhd-2.8-25664um (with the font ROM) and nhd-2.7-12864 are grey
		SSD1322s, with spi-3wire and no i2c. nhd-2.23-12832 is a one-bit SSD1305.
		nhd-0.95-9664 is a colour SSD1331, with no i2c.

	One bit:
		ssd1306-128x64, ssd1306-128x32, ssd1306-64x48, ssd1306-64x32, ssd1306-72x40,
		ssd1306-96x16, ssd1305-128x64, ssd1309-128x64, ssd1315-128x64, ssd1316-128x32,
		sh1106-128x64, sh1106-128x32, sh1107-64x128, sh1107-80x128, sh1107-128x128,
		ch1115-128x64 (no 8080 or 6800).

	Grey:
		ssd1325-128x64 (no i2c), ssd1327-128x128, ssd1327-128x96, ssd1327-96x96,
		ssd1362-256x64, ssd1363-256x128, sh1122-256x64 (no 8080 or 6800).

	Colour:
		ssd1333-176x176; and with no i2c, ssd1351-128x128, ssd1351-128x96 and
		seps525-160x128.

	Colour LCDs, on spi only:
		st7789-240x240, st7789-240x135, st7789-280x240, st7789-320x172, st7735-160x128,
		st7735-128x128, st7735-160x80; and also on 8080, st7789-320x240 and
		ili9341-320x240.

	These Newhaven part numbers work too: NHD-2.7-12864UC is ssd1325-128x64,
	NHD-1.5-128128 is ssd1351-128x128, NHD-1.27-12896 is ssd1351-128x96,
	NHD-1.91-176176 is ssd1333-176x176, and NHD-1.69-160128 is seps525-160x128.

*rotate* = 0|90|180|270
	Rotates the picture clockwise. Default: 0.

*fps* = _N_
	The maximum frames per second, up to 1000; 0 is as fast as the bus allows.
	Default: 60. With 0, oledd also never spends bus time to save CPU time.

*contrast* = _N_
	The brightness at start, 0 to 255. On an LCD it is the level of the
	*backlight*. Default: the model's, which is 255 for an LCD.

*refresh* = _TIME_
	How often every setting and a whole frame are sent again, which restores
	a panel that lost power. Default: 60s. On an ST7735, each refresh holds the
	picture still for 120 ms.

*master-current* = _N_
	Scales the brightness, 0 to 15. SSD1322, SSD1331, SSD1333 and SSD1351 only.
	Default: the model's.

*gamma* = _NUMBER_
	Loads a grey table with this curve, 0.1 to 10. 1.0 spaces the levels evenly
	and a higher value darkens the middle ones. For the controllers listed under
	*gray-table*. Default: the controller's own table, in which an SSD1322 leaves level 1 black.

*gray-table* = _N_, _N_, ...
	Instead of *gamma*: the controller's table of pulse widths, each above the
	last. An SSD1322 takes 15 values up to 180, an SSD1327 15 up to 63, an
	SSD1362 15 up to 255, an SSD1331 32 up to 125, an SSD1333 63 up to 124 and an
	SSD1351 63 up to 180. Also spelled *grey-table*.

*column-offset* = _N_
	The controller's column address at the left edge of the upright screen, for a
	board whose picture is shifted to one side. An address is four segments on an
	SSD1322 or SSD1363, two pixels on the other grey controllers, and otherwise one
	pixel. An SSD1309 or CH1115 takes up to 4, for boards that hold a wider chip.
	Default: 28 on an SSD1322, 8 on an SSD1363, 2 on an SH1106, 4 on
	nhd-2.23-12832, 32 on the SSD1306's screens of width 64, 28 on ssd1306-72x40, 8
	on ssd1327-96x96, 40 on st7789-240x135, 20 on st7789-280x240, 1 on st7735-128x128
	and st7735-160x80, otherwise 0.

*width* = _N_, *height* = _N_
	The upright size in pixels, for a screen that matches no model; start from the
	nearest model of its controller. The width must be a whole number of column
	addresses, and the height of a one-bit screen a multiple of 8. The screen must fit
	the controller's memory.

	Without *column-offset*, the screen is centred on the model's screen. Without
	*row-offset*, an LCD is centred in the same way, and an OLED's controller scans only the
	screen's rows. On an SH1107, which scans columns, *width* sets the scan and
	*init = D3* _BYTE_ centres it.

*row-offset* = _N_
	The row of the controller's memory at the top of the upright screen, in pixels;
	on a one-bit screen, a multiple of 8. Default: 53 on st7789-240x135, 34 on
	st7789-320x172, 2 on st7735-128x128, 26 on st7735-160x80, otherwise 0.

	On an OLED, if this key is given, even as 0, a
	smaller *height* does not change which rows the controller scans. The screen must
	end within those rows, unless *init* changes them.

*mirror-x* = _SWITCH_, *mirror-y* = _SWITCH_
	Swap left and right, or top and bottom, of the rotated picture.

*color-order* = rgb|bgr
	*bgr* swaps red and blue on a colour panel, whatever the model's own order is.
	Also spelled *colour-order*.

*inverted-glass* = _SWITCH_
	Whether an LCD needs its controller's inversion to show true colours, as IPS
	screens do. Change it if the picture looks like a negative. Default: yes on an
	ST7789 and on st7735-160x80, otherwise no.

*init* = _BYTE_ _BYTE_..., ...
	Controller commands that follow the model's own set-up, at start and at each
	refresh. Bytes are hexadecimal, the opcode first, and commas separate
	commands: *init = B3 F1, BE 04*. The key may be repeated, for up to 32
	commands of 72 bytes. They are sent unchecked. A command replaces the model's own
	command with that opcode. Contrast and inversion are sent afterwards, so *init*
	cannot set them.

*accelerate* = _SWITCH_
	Lets an SSD1331 fill and copy by itself where that is quicker than sending
	pixels. The chip's timing for this is undocumented.

*double-buffer* = _SWITCH_
	Draws in the hidden half of an SSD1322's RAM and then shows it, so that a
	half-written frame is never on the screen.

*hardware-scroll* = _SWITCH_
	If most of a frame is the previous frame moved along the controller's rows, oledd
	changes the controller's start line and sends only what still differs. This works
	for movement up and down on an upright panel, but left and right on an SH1107. The default is yes on the
	SSD1306 and SH1106, where other drivers do the same, and no on the rest. The
	SSD1316 cannot do it, and it is not offered on LCDs. It cannot be combined with *accelerate* or
	*double-buffer*.

	With *init* or *row-offset* the default is no, since they may change what the
	screen shows of the controller's memory. To combine it with *init*, put commas
	between commands and nowhere else. Before *oledctl command* sends its bytes, oledd
	restores the usual start line, and keeps it until the next refresh.

*on-stop* = off|keep
	With *keep*, the last picture stays lit when the daemon stops, until the next
	start resets the panel. Nothing protects it from burn-in meanwhile. The
	*reset*, *power* and *backlight* lines must stay high, so oledd switches their pull-ups on as it
	releases them. A panel that is asleep stays dark, and one that a
	reload removes is switched off. Default: off.

# [bus]

*type* = spi|spi-3wire|i2c|8080|6800|framebuffer|virtual
	Each type takes the keys below and refuses the others. *virtual* is an
	emulated panel. It ignores the other keys, so a file with a *model* or a *board* can be
	tried without its hardware by changing this one line. For *framebuffer*, see *FRAMEBUFFERS*.

[[ *Type*
:[ *Required*
:[ *Optional, besides reset, power and an LCD's backlight*
|  spi
:  device, dc
:  speed, mode
|  spi-3wire
:  device
:  speed, mode
|  i2c
:  device
:  address, speed, message-size, ignore-nak
|  8080
:  data, dc, wr
:  cs, rd
|  6800
:  data, dc, enable
:  cs, rw

Panels may share a *reset* line, a *power* line and, with *type = spi*, a *dc*
line. No other line, device, backlight or I2C address may be named twice.

*device* = _PATH_
	Such as _/dev/spidev0.0_ or _/dev/i2c-1_. On a Raspberry Pi 5,
	_/dev/spidev10.0_ is the boot flash. It exists even with SPI off, and is refused.

*speed* = _FREQUENCY_
	The SPI clock. Default: the controller's rating, but 40MHz on an ST7789 and 32MHz on
	an ILI9341. A clock above both the rating and the default is allowed, with a warning. An LCD's commands are sent at
	10MHz at most. The kernel sets the I2C clock, so on I2C this key only tells the
	daemon how long a byte takes.

*mode* = 0|3
	The SPI mode. Default: 0, but 3 for st7789-240x240 without a *board*.

*address* = _N_
	0x3c, the default, or 0x3d.

*message-size* = _N_
	The maximum bytes in an I2C message, its control byte included, 2 to 8192. For
	an adapter with a small buffer, or to let other devices use the bus in between.
	After each time-out, oledd halves the size. Default: 1025, or the adapter's maximum if
	that is less.

*ignore-nak* = _SWITCH_
	For a module whose SDA output is not wired, and so cannot acknowledge. Not
	every adapter can do this, and a Raspberry Pi's cannot.

*dc* = _LINE_
	D/C.

*reset* = _LINE_
	/RES. Without it, the board must reset the controller at power-up.

*power* = _LINE_
	/SHDN or a supply switch. High is on.

*backlight* = _LINE_|pwm:_CHIP_:_CHANNEL_|_FOLDER_
	An LCD's light: a line, a channel of _/sys/class/pwm/pwmchipCHIP_, which is run at
	1 kHz, or a folder in _/sys/class/backlight_, by its path or its name. High is
	on. It is lit after the first frame, and is off while the panel is off,
	asleep or faulty.

	*contrast* sets the light in steps that look even, from 1.6 % at 0 to 100 % at 255.
	Dimming leaves a quarter of that. If the backlight is only on or off, or there is
	none, the pixels of a colour screen are darkened instead; a screenshot does not show that.

*data* = _LINE_, _LINE_, ...
	The eight data lines, D0 first.

*wr* = _LINE_, *enable* = _LINE_
	/WR on the 8080 bus, E on the 6800 bus.

*cs* = _LINE_, *rd* = _LINE_, *rw* = _LINE_
	/CS, /RD and R/W. Leave them out if /CS is tied low, /RD high or R/W low.

# FRAMEBUFFERS

With *type = framebuffer*, the kernel drives the display, and gives its size and format.
The section [bus] takes only *backlight* and *device*, which is a path such as _/dev/fb1_ or an id
from _/proc/fb_. [panel] takes only *rotate*, *mirror-x*, *mirror-y*, *color-order*,
*fps*, *contrast*, *refresh*, *on-stop* and *board*, which then supplies only [input].

The screen may have up to 1048576 pixels, and 2048 on a side. A pixel is one bit, or
true colour in 16, 24 or 32 bits. Anything else, such as a palette, makes the panel
faulty; oledd never changes the mode. Clients are told a depth of 16 for all colour
screens, but 24 and 32 bits keep every shade.

These drivers report colour although their screens have one bit, so oledd gives them a
depth of 1: fb_ssd1305, fb_ssd1306, fb_sh1106, fb_pcd8544, fb_tls8204, fb_uc1701 and
ssd130x. ssd130x also drives grey and colour OLEDs. To get their shades, use a *model*
and a bus instead of the framebuffer.

Only the rows from the first that changed to the last are written. Switching off
paints the screen black, and blanks it if the driver can.

If a text terminal is on the framebuffer, oledd unbinds the kernel's framebuffer
console, which removes it from every display. It binds the console again when the panel
stops, but leaves a *backlight* off. With *on-stop = keep*, the picture and the light stay
instead. If oledd was killed and that panel does
not start again, write 1 to _/sys/class/vtconsole/vtcon1/bind_.

# [font-rom]

The source of the *rom-* fonts: the Multi-Font ROM of an nhd-2.8-25664um, or a
dump of it, which works with any panel.

*device* = _PATH_
	The ROM's own SPI device, such as _/dev/spidev0.1_.

*file* = _PATH_
	Instead of *device*: a file made by *oledctl font-rom dump*. A relative path
	starts from the panel file's folder. The service cannot see _/home_, _/root_
	or _/tmp_.

*speed* = _FREQUENCY_
	The ROM's clock, which is rated for 30MHz. Default: 10MHz.

*jis-layout* = p|q|r
	Where the ROM keeps its JIS kanji, which its maker does not document. Try
	another if Japanese text shows the wrong ones. Default: p.

# [care]

Protection against an OLED's burn-in; on an LCD, dimming and sleep act on the
backlight. All of it is off by default. A client's change
to the picture counts as activity and wakes the panel, and so does a key.
Scrolling does not count, and neither does a change to a backdrop or to a layer
that is marked as not waking the panel.

*dim-after* = _TIME_
	Dims the panel after this long without activity.

*sleep-after* = _TIME_
	Switches the screen off after this long without activity.

*shift-every* = _TIME_
	Moves the whole picture by a pixel this often. The picture is not made
	smaller, so its outermost row or column is cut off while it is moved: keep
	one pixel free at each edge.

*night* = _HH:MM_-_HH:MM_
	The hours of local time, such as *23:00-07:00*, in which the panel is
	held at *night-power*. Neither drawing nor *oledctl power on* lights it,
	but a key does for a while: see *night-wake*.
	The hours follow daylight saving, a change of time zone and a clock that is
	set later.

*night-power* = *off*|*dim*
	The default is *off*.

# [input]

Buttons and a rotary encoder on GPIO lines, which are named as in [bus]. A line
that is absent or busy is logged and shown by *oledctl status*, and is tried
again at least every 8 s. The panel and the other keys still work. With *type = virtual* a board's
buttons are left out, but those that the file names are read.

*up* = _LINE_, *down* = _LINE_, *left* = _LINE_, *right* = _LINE_, *select* = _LINE_, *back* = _LINE_, *a* = _LINE_, *b* = _LINE_, *c* = _LINE_
	A button. To remove a button that the board has, write *none* or give its
	line to another key.

*knob* = _LINE_, _LINE_
	An encoder's A and B. Clockwise, A changes first; if it turns the wrong
	way, swap them. Its push switch is a button, usually *select*.

*knob-steps* = *4*|*2*
	The changes of A and B from one click (detent) to the next. The default is 4.
	Write 2 if only every second click counts.

*active* = *low*|*high*
	The level of a closed contact. *low*, the default, switches the pull-ups on
	and suits contacts to ground. *high* switches the pull-downs on.

*debounce* = _TIME_
	A button counts once it has been steady for this long. The default is 15ms.

*hold* = _TIME_
	How long a button is down before it gives a hold. The default is 600ms.

*night-wake* = _TIME_
	How long a key lights the panel in the night hours. The default is 30s.

*enabled* = *yes*|*no*
	With *no*, oledd leaves all these lines free for a program that reads them
	itself.

# SEE ALSO

*oledd*(8), *oledctl*(1)
