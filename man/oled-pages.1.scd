oled-pages(1)

# NAME

oled-pages - show pages of figures, text and pictures on small panels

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

*disks*, *network*
	The use of every disk; the address and the traffic of every interface.

*now-playing*
	Any player's song, with its art where there is room; the volume as it changes;
	the time while nothing plays.

*spectrum*, *vu*
	The sound's spectrum; two VU meters. They need an *[audio]* section in another file.

*volumio*, *moode*, *lyrion*, *raspotify*
	These show nothing: each makes that system a player for the other pages.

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

*--preview* _FILE_
	Save the page that would be shown now as a PNG, and exit. See *PREVIEWS*.

*--page* _NAME_
	With *--once* or *--preview*: draw this page, whether it is due or not.

*--show* _NAME_
	Have the running oled-pages show that page, as a key with *page =* _NAME_ does,
	and exit. _NAME_ may be *next* or *previous*. See *FILES*.

*--panel* _NAME_
	The panel for the pages that name none. Default: the first.

*--values*
	Print one JSON object of every name and its value, and exit. Sizes are
	bytes, times are seconds, and a missing value is *null*.

*--print* _TEXT_
	Print the text with its braces filled in, as a page would show it, and exit. It
	waits up to 10 seconds for the values that it names. A missing one is a dash.
	Like *--values*, it needs no daemon.

*--set* _NAME_=_VALUE_
	Use _VALUE_ in place of a built-in value, a whole source or a part of one. It is
	JSON, or else text. A source that is set whole does not run. A built-in value
	keeps its unit, as in *--set cpu.percent=42* or *--set time=2036-05-04T08:00*.
	*--set 'NAME[failed]=true'* makes *failed(*_NAME_*)* true. It may be repeated.

*--on* *start*|*stop*
	Act as if the machine were starting or stopping. With *--once*, this
	previews such a page, or shows it on a machine without systemd.

*--socket* _PATH_
	The daemon's socket, if not *$OLEDD_SOCKET* or the default.

*--help*, *--version*
	Print the usage or the version.

# PREVIEWS

*--preview* needs no panel and no running daemon. It starts an *oledd* of its own in a
temporary folder, so the pixels are those that a panel would get. Sources run as
for *--once*, and *panel* in a page is ignored. Scrolling text is at its start.
A graph with a *span* shows a made-up past, which ends at its value.

A warning names each *[text]* that is cut short, and the first widget that does not
fit. Text that scrolls does not count. Warnings do not change the exit status.

*--model* _MODEL_
	The panel to draw on; *oledctl models* lists them. Default: ssd1306-128x64.
	For a framebuffer, take the model that is nearest in size.
	Given several times, up to 32, it makes a sheet with a name under each panel.
	*all* is a sheet with one model of each size and depth.

*--scale* _N_
	Makes each pixel _N_ by _N_, up to 8. Default: 1, and 2 on a sheet.

# FILES

_/run/oled-pages/oled-pages.sock_
	Where the service listens for *--show*, which needs the group *oled*.

_$XDG_RUNTIME_DIR/oled-pages.sock_
	The same for a user's own oled-pages, which *--show* tries first. Of several,
	the one that started first listens. *$OLED_PAGES_SOCKET* replaces both paths.

# SIGNALS

*SIGHUP* reads the files again. *SIGTERM* and *SIGINT* end the program and its
commands. After *SIGTERM*, a stop page is shown if systemd says that the machine
is stopping.

After *SIGKILL*, systemd ends the commands. Outside the service, they keep running
until they next print.

# EXIT STATUS

0 on success, and 2 for a faulty command line. It is 1 if errors leave no page to
show; with an option that exits, if any file has an error; and if that option
cannot do its work.

# SEE ALSO

*oled-pages.conf*(5), *oledctl*(1), *oledd*(8)
