oled-pages(1)

# NAME

oled-pages - show pages of figures, text and pictures on OLED panels

# SYNOPSIS

*oled-pages* [_OPTION_]... [_FILE_|_DIR_|_STOCK-NAME_]...

# DESCRIPTION

Shows the pages that *oled-pages.conf*(5) describes, through *oledd*(8). From a
folder it reads the _.conf_ files, in name order. The default is _/etc/oledd/pages_. If
no file has a page, the stock page *status* is shown.

Files are read again when they are saved. If the new ones have an error, it is
logged and the old pages stay. The program waits for a daemon or a panel that is
absent, and lays the pages out again when a panel changes size.

Pages are a backdrop (see *liboled*(3)), so any other layer hides them:
*oledctl text Hello* takes the panel, and *oledctl clear* gives it back.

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
	Report each mistake as _FILE_:_LINE_, and exit. It runs no command. If the
	daemon is running, it also warns of fonts and panels that are not there.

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

0 on success, 1 for a faulty file or a panel that *--once* cannot draw on, and 2
for a faulty command line.

# SEE ALSO

*oled-pages.conf*(5), *oledctl*(1), *oledd*(8)
