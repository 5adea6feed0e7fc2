oled-pages(1)

# NAME

oled-pages - show pages of figures, text and pictures on OLED panels

# SYNOPSIS

*oled-pages* [_OPTION_]... [_FILE_|_DIR_|_STOCK-NAME_]...

# DESCRIPTION

Shows the pages that *oled-pages.conf*(5) describes, through *oledd*(8). From a
folder it reads the _.conf_ files, in name order. The default is _/etc/oledd/pages_. If
no file has a page, the stock page *status* is shown.

A file that has an error or cannot be read is logged and left out, and the others
are shown. Its sources run only if another file uses them. If that leaves no page,
the program ends; with no operand, it shows *status*.

Files are read again when they are saved. If a file that is in use gets an error,
it is logged and all the old pages stay until it is corrected. The program waits
for a daemon or a panel that is absent, and lays the pages out again when a panel
changes size.

Pages are a backdrop (see *liboled*(3)), so any other layer hides them:
*oledctl text Hello* takes the panel, and *oledctl clear* gives it back.

Of two oled-pages on one panel, the one that started later is on top and gets the
keys, also after the daemon restarts. While it has no page to show, the other one
does. Two that start together have no set order, but keep the one that they get.

# STOCK PAGES

*status*
	Name, address, CPU, temperature, memory and disk.

*clock*
	The time and the date.

*now-playing*
	MPD's song, with its art where there is room; the volume as it changes;
	the time while nothing plays.

They are ordinary page files in _/usr/share/oledd/pages_. For a file or a
folder of your own with one of these names, write _./status_.

# OPTIONS

*--check*
	Report each mistake as _FILE_:_LINE_, and exit. It runs no command. Likely
	slips are warnings, which do not stop a file from loading, and are in the log
	too. If the daemon is running, it also warns of fonts and panels that are not
	there, and of the first widget of a page that does not fit. For that, every
	value but those of the panel is taken as missing.

*--once*
	Draw the page that would be shown now as the kept layer *pages*, and exit.
	It waits up to 10 seconds for the sources to answer. The layer stays until *oledctl
	clear*, or until the same user runs the program again.

*--values*
	Print one JSON object of every name and its value, and exit. Sizes are
	bytes, times are seconds, and a missing value is *null*.

*--on* *start*|*stop*
	Act as if the machine were starting or stopping. With *--once*, this
	previews such a page, or shows it on a machine without systemd.

*--socket* _PATH_
	The daemon's socket, if not *$OLEDD_SOCKET* or the default.

*--help*, *--version*
	Print the usage or the version.

# SIGNALS

*SIGHUP* reads the files again. *SIGTERM* and *SIGINT* end the program and its
commands. After *SIGTERM*, a stop page is shown if systemd says that the machine
is stopping.

After *SIGKILL*, systemd ends the commands. Outside the service, they keep running
until they next print.

# EXIT STATUS

0 on success, and 2 for a faulty command line. It is 1 if errors leave no page to
show; with *--check*, *--once* or *--values*, if any file has an error; and if
*--once* cannot draw on a panel.

# SEE ALSO

*oled-pages.conf*(5), *oledctl*(1), *oledd*(8)
