oled-run(1)

# NAME

oled-run - run a Python program for a display library through oledd

# SYNOPSIS

*oled-run* [_OPTION_]... _SCRIPT_ [_ARGUMENT_]...

*python3 -m oledd.run* [_OPTION_]... _SCRIPT_ [_ARGUMENT_]...

# DESCRIPTION

Runs _SCRIPT_, a file or a folder, as *python3* would. The displays of luma.oled,
adafruit_ssd1306, adafruit_ssd1305 and Adafruit_SSD1306 then draw through
*oledd*(8), and open neither a bus nor a pin. If oledd has a colour LCD, so do
those of adafruit_rgb_display, Pimoroni's st7789 and st7735, and luma.lcd's
st7789, st7735 and ili9341. The picture is the kept layer _oled-run_.
The guide under *FILES* says what differs from the real libraries.

# OPTIONS

All that follows _SCRIPT_ is for the program.

*-p*, *--panel* _NAME_
	Draw on this panel. Default: the first. For a program with several displays,
	give it once for each, in the order in which the program opens them.

*--socket* _PATH_
	The daemon's socket. Default: as for *oledctl*(1).

*--no-wake*
	Let the panel dim and sleep while the program draws.

*--python* _PATH_
	Use this interpreter, which need not have oledd installed. Default: that of the
	virtual environment that oled-run is installed in, that the script's *#!* line
	names, or that _$VIRTUAL_ENV_ names; otherwise the system's.

*-m*
	_SCRIPT_ is the name of a module.

*-h*, *--help*
	Print the options.

# ENVIRONMENT

So that a Python which the program starts is covered too, oled-run puts a folder
first in _PYTHONPATH_, and sets _OLED_RUN_OPTIONS_ and _OLED_RUN_PACKAGES_.

# EXIT STATUS

That of the program. It is 2 for a wrong option or a script that cannot be read,
127 if the interpreter cannot be run, and 1 if liboled is missing.

# FILES

_/usr/share/doc/python3-oled/oled-run.md_, or _docs/oled-run.md_ in the source
	What is covered, what differs, and a unit file for running a script at boot.

# SEE ALSO

*oledd*(8), *oledctl*(1), *oledd.conf*(5)
