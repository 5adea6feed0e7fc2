oled-pages.conf(5)

# NAME

oled-pages.conf - page files of oled-pages

# SYNOPSIS

/etc/oledd/pages/_NAME_.conf

# DESCRIPTION

A page is a list of widgets, which stack from the top and share the height.

```
[text]
value = {host.name}

[bar]
label = CPU
value = {cpu.percent}
```

A relative path in *file*, *[image]* or *[mqtt]* starts from the page file's folder. One in a
*command* does not: use *$PAGE_DIR* there.

# SYNTAX

The syntax and the encodings are those of *oledd.conf*(5). The keys *command*,
*value*, *label* and *reading* differ:

- They keep their quotes, spaces, *#* and *;*. Only quotes around the whole of a
  text are dropped.
- A *#* or *;* starts a comment only with two spaces before it and one after it.
  Such a comment is reported with a warning.
- In a *command*, the shell handles *#*, so use that for comments. A *;* before a
  word and a colon, as in *; note: ...*, also starts a comment with no warning.

# PAGE

*[page]* is optional. A second one starts another page, on the same panel. Widgets
above the first *[page]* belong to that page, with a warning.

A page is *due* when it may be shown: always, unless *when*, *popup* or *on*
restricts it. Of the pages that are due, only those with the highest *priority*
are shown, one after another.

*name* = _NAME_
	The name for *page* in *[on]*. A file's first page has the file's name by
	default.

*panel* = _NAME_
	Default: the first panel.

*duration* = _TIME_ | *off*
	How long the page is shown before the next one. Default: 10s, and 3s for a
	pop-up.

*when* = _CONDITION_
	The page is due only while the condition is true.

*priority* = _N_
	Default: 0. A page with -1 is shown when no page of 0 or more is due, or when
	a key names it.

*popup* = _TEXT_
	The page is due for *duration* each time this text changes, and interrupts
	pages of the same or a lower priority. The interrupted page then gets the rest
	of its turn. If the text goes missing while the pop-up is open, the page keeps
	the values that it last had.

	The value that a source gives within a second of its start does not open the
	pop-up, nor does the first reading of a built-in value or of a source with
	*every*. For a source without *every*, the same message twice opens it twice if
	the value was missing in between: give the source *stale*. An empty file counts as
	missing. Without *stale*, a file must be missing for a second.

*on* = *start* | *stop*
	The page is due only as the machine starts or stops, not when the service
	restarts. It comes before all other pages. A stop page stays for up to three
	minutes after oled-pages has ended. With *popup* too, the page is due in
	both cases.

*wake* = *yes* | *no*
	Whether the page's changes wake a dimmed or sleeping panel. Default: no.

*on-top* = *yes* | *no*
	Whether the page covers what other programs draw, and takes the keys from them.
	Default: no.

*dismiss* = _TIME_
	Any key hides the page for this long, and does nothing else.

*slide* = *yes* | *no*
	Whether the page slides in, if the bus is fast enough or the panel scrolls in
	hardware. Pop-ups never slide. Default: yes.

*margin* = _PIXELS_, *gap* = _PIXELS_, *background* = _COLOR_
	Around, between and behind the widgets. The default margin of 1 leaves
	room for the panel's *shift-every*. A large panel has a wider one.

*zoom* = *yes* | *no*
	Whether the page's sizes in pixels grow on a large panel (see below): *size*, *max-size*, *width*,
	*height*, *margin* and *gap*, but not *rect*. They are 1.15 times as large on 160x80,
	1.6 times on 240x240, and 4.3 times on 800x480. Default: no.

## Large panels

A panel is *large* if it has colour, at least 80 pixels on each side, and at least the area
of 160x80. Pages look different there:

- The default margin is a twentieth of the shorter side.
- Letters and icons are smooth from 9 pixels up.
- A long name is cut short, so that the text of its row does not get very small.
- Bars, rings and album art have round corners.
- The words of a meter are nearly white on a dark background.
- A light *color* fills a VU meter's face.

If both sides are from 128 to 176 pixels, only a page with *zoom* gets this look. Other
pages then keep the look that they had on the colour OLEDs of version 1.1.

# WIDGETS

*[text]*
	The *value*, as large as its row allows. *overflow* says what happens if
	it is too wide: *scroll* (the default) or *bounce*, with *speed* and
	*pause*; *shrink*; *wrap*; or *ellipsis*. An *icon* is drawn before it.
	With *wrap* and no *size* or *max-size*, the icon is large, as suits an alert.

	A large number keeps the room of the widest value that it has had, so its size
	and the places of its digits stay. A format such as *6.1f* reserves that room from
	the start.

*[bar]*, *[graph]*
	The *value* is a number from *min* to *max* (0 and 100). With a *label* or an
	*icon*, the value is also written as text; *reading* replaces that text, and ""
	hides it. If there is little room, the icon replaces the label. See *Meters*.

*[gauge]*
	A dial for such a *value*, with a *label* and a *reading*.

*[bars]*
	The *value* is a list of numbers from *min* to *max*. On a colour panel, the bars change
	from *color* on the left to *end-color*, if that is given.

*[icon]*
	The *value* is a name from Font Awesome 4.7, or *cpu*, *memory*, *disk*,
	*temperature*, *network*, *clock*, *volume* or *fan*; or *weather-* and one of *sunny*,
	*night*, *partly-cloudy*, *cloudy*, *fog*, *rainy*, *pouring*, *snowy*, *lightning* and
	*windy*. With another *font*, give a character such as *U+F2DB*.

	Font Awesome (the package *fonts-font-awesome*)
	is not legible below about 12 pixels, so 30 common icons have a built-in form
	of 7 pixels. Those of the stock pages also have one of 11.

*[image]*
	The *value* is a file, which is watched; a URL; or *{player.art}*. *fit* and *dither*
	are as in *oledctl*(1). An animation shows its first frame. While the value is
	missing, a frame with an icon is shown.

*[wallpaper]*
	A picture, as in *[image]*, that fills the panel behind all other widgets. It is blurred and
	darkened, so that text can lie on it. That is *style = blur*, the default; *fade* does it only
	to the lower half. It takes only *value*, *style* and *when*. Of several, the last is shown. A one-bit
	panel dithers it, so add *when = {panel.large}* to a page for several panels.

*[qr]*
	The *value* is the text to encode.

*[line]*
	A horizontal line, or a vertical one if it is beside other widgets or alone in
	a column.

*[space]*
	Takes room, and shows only its *background*.

Every widget but *[wallpaper]* takes:

*when* = _CONDITION_
	While the condition is false, the widget is hidden and the others take
	its room.

*beside* = *yes* | _CONDITION_
	Puts the widget in the same row as the one before it.

*width*, *height* = _PIXELS_ | _N_*%* | _N_*x*
	Widgets share the room that fixed sizes leave; *2x* takes two shares.

*rect* = _X_,_Y_,_W_*x*_H_
	A fixed place on the panel, outside the rows.

*blink* = *yes* | _CONDITION_
	The widget blinks, and keeps its room.

*color*, *background*, *align*, *valign*
	As in *oledctl*(1). On a one-bit panel, a background is dark if all that is
	drawn on it is lighter, and is otherwise lit unless it is nearly black. A
	colour is lit if it is lighter than a dark background.

Widgets that show text also take *font*, *lang*, *size*, *max-size* and *antialias*.

Any key of a widget may have braces, as in *color = {heat(temp)}*, except a graph's
*every*, *span* and *sample*. If the result is missing, empty or not valid, the key
counts as left out. One that is not valid is logged.

## Meters

*segments* = _N_
	Divides a *[bar]* or *[bars]* into 2 to 256 blocks, or fewer if a block would be
	under 2 pixels.

*peak* = _TIME_
	In a *[bar]* or *[bars]*, a mark stays at the highest level for this long, and then
	falls.

*style* = *arc* | *needle* | *vu*
	The form of a *[gauge]*. Default: arc. A VU meter takes a level in dBFS and
	ignores *min* and *max*. Its scale runs from -20 to +3, with 0 at *reference*
	(default: -18). It does not slow the needle: that is the source's task.

*min* = *auto*, *max* = *auto*
	In a *[graph]* or *[bars]*, the lowest and the highest number on the screen.

A *[graph]* records its value, also while another page is shown. If the value is a
list, it draws that list across its width, oldest first. It also takes:

*every* = _TIME_
	How often the graph moves by one pixel. Default: 1s. With *span*, this is the
	shortest step.

*span* = _TIME_
	The time that the whole width shows, from 1s to 365d, in up to 512 steps. This
	history survives a restart: it is saved every 5 minutes and at exit, in
	*$STATE_DIRECTORY* or else _$XDG_STATE_HOME/oled-pages_ (by default under _~/.local/state_). The time in which
	oled-pages did not run is a gap.

*sample* = *mean* | *max*
	Whether a step shows its mean (the default) or its highest value.

*scale* = *yes* | *no*
	Whether the range is written in figures. They need a height of 13 pixels.

# GROUPS AND REPEATS

*[row]*, *[stack]*
	Holds the widgets up to its *[end]*, side by side or from the top down. It takes
	the keys that every widget takes, and may hold other rows and stacks.

*[column]*
	The widgets after it form a new column on the right of the page. It has no *[end]*,
	takes *when* and *width*, and cannot be in a row or a stack. A column with only a picture is square.

A group with nothing to show takes no room. The texts of a row, or of a repeat, share
one size. In a group or in *[page]*, *color*, *font*,
*size*, *max-size* and *antialias* are the default for all widgets within.

A widget, a row or a stack takes these keys:

*each* = *{*_LIST_*}*
	Repeats it for each item of a list, or each value of an object. There, *{item}* is the item, and *{index}* is
	its place in the list, from 1. *when* is tested for each item. In a repeat
	within another, *each* can use the outer item. The cells of a
	repeated row line up as a table if they are equally many. A hidden cell leaves a gap.

*limit* = _N_
	Shows only the first _N_ items that pass *when*.

*per-page* = _N_
	Shows _N_ items at a time. The page is shown for its *duration* once for each
	such part, and the arrows step through them. A pop-up shows only the first.

# TEXT AND CONDITIONS

Braces hold an expression, most often just a name. Its value is written for people:
42%, 48°C, 1.5G, 3:07. *{{* and *}}* are braces.

In *{*_EXPRESSION_*:*_FORMAT_*}*, a number is written with no unit as *.1f*, *+.2f*, *6.1f*, *d* or
*02d*; or as *bytes*, *duration* (of seconds) or *fahrenheit* (of degrees Celsius). A time
is written as local time with a format of *strftime*(3), as in *{train.time:%H:%M}*. It may
be seconds since 1970, or ISO 8601 text, which is local time if it has no zone.

A missing value shows as a dash. A value is never read as an expression, and never
becomes part of a command line.

A condition compares two values with *=*, *!=*, *<*, *>*, *<=* or *>=*. A single value is
a condition too, and is true unless it is missing, empty, or JSON's *false*, *[]* or
*{}*. The number 0 is true. *not* before one of these gives its opposite. Join them
with *and* and *or*; *and* binds more tightly. A word outside braces is text.
Parentheses and arithmetic go inside the braces, as in
*when = {(a.x / 1000 > 20 or a.off) and not a.list}*. A missing value equals "", and is neither less nor greater than any
other.

Numbers are compared as numbers, and times of day such as *7:00* or *7pm* as times.
A decimal in quotes, here or in JSON, equals only the same text, so the version
*"1.10"* is not *1.1*.

A text or a condition that is valid but unlikely to do what was meant gets a
warning with the fix. Examples are *{{ host.name }}*, *$HOSTNAME*, *{time:HH:mm}*,
*{cpu.percent}%*, *{mpd.state} = Paused* and *&&*.

## Units

A unit counts in a condition, in *min* and *max*, and in a source's text:

- Bytes: *K*, *M*, *G*, *T* and *P*, in steps of 1024, also as *GB*, *GiB* or *MB/s*.
- Bits: *Mbit/s*, *Mbps* and the like, in steps of 1000.
- Time: *90s*, *5min*, *1h 30min*, *3d*, or *3:07* for minutes and seconds.
- *°C* and *°F*; and *W*, *Wh*, *V*, *A* and *Hz* with *m*, *k*, *M* or *G*.

Two numbers with units of one kind are converted, so *900M* is less than *1.2G*. A
built-in value is in bytes, seconds, percent or degrees Celsius.

A source's number with no unit is taken as bytes beside *K* to *P*, and as seconds
beside *s*, *min*, *h* or *d*. Beside any other unit, such as *100ms* or *2kW*, it is taken to
be in that unit. Beside a number with no unit, a source's *12G* is 12.

# EXPRESSIONS

Names
	*room.temp*; *trains[0].time* or *trains.0.time*; *trains[-1]* for the last item. Any
	key may be in quotes, as in *meter["switch:0"]*, with a backslash before a quote or
	a backslash in it. In a list of objects, *disks["/srv"]* is the one with that *mount* or
	*name*. An expression may stand in the brackets. A function's result has parts too: *sort(trains, "time")[0]*.

Literals
	*12.5*, *"text"*, *true*, *false*, and numbers with a unit: *500G*, *90%*, *10min*.

Operators
	In order of precedence: *\** and */*; *+* and *-*; the comparisons; *not*; *and*; *or*. Parentheses
	change the order. The first four need a space on each side, since a name may
	contain them. A sum or a difference keeps its unit, and cannot mix °C with °F. A product or a quotient has
	none: it is in bytes or seconds, so give it a format.
	Without one, a quotient shows six digits. A time plus *5h* is a time.

Arithmetic on a missing value is missing. So is the result of a fault, such as a division
by zero or a word in place of a number, which is logged once. If a source really has
a key such as *a - b*, then *{x.a - b}* is that key.

## Functions

*if(*_TEST_, _A_, _B_*)*
	_A_ if the test is true as a condition, and otherwise _B_.

*default(*_A_, _B_*)*
	_A_, or _B_ if _A_ is missing or empty text.

*contains(*_TEXT_|_LIST_, _X_*)*
	Whether _X_ is a part of the text, or an item of the list. Letter case counts.

*starts-with(*_TEXT_, _START_*)*, *unescape(*_TEXT_*)*
	Whether the text starts so; the text with a URL's *%XX* decoded.

*round(*_X_*)*, *abs(*_X_*)*
	The nearest whole number; the number without its sign.

*min(*...*)*, *max(*...*)*, *sum(*...*)*
	Of one list, whose missing items are left out, or of several numbers.

*count(*_LIST_*)*, *reverse(*_LIST_*)*, *join(*_LIST_, _TEXT_*)*
	The number of items; the items from the last; one text with _TEXT_ between them.

*pluck(*_LIST_, *"*_KEY_*")*
	A list of that part of each item.

*sort(*_LIST_*)*, *sort(*_LIST_, *"*_KEY_*")*
	The items in rising order: missing ones, then numbers and times, then text.

*where(*_LIST_, _TEST_*)*
	The items that pass a test, which has its own *item* and *index*, as in
	*where(files, item.size > 3)*.

*until(*_TIME_*)*, *since(*_TIME_*)*
	The seconds from now to that time, or from that time to now.

*failed(*_SOURCE_*)*, *age(*_SOURCE_*)*
	Whether the last attempt of a *[source]* failed; the seconds since its last good
	value.

## Maps

*[map* _NAME_*]* gives every page the function _NAME_*(*_X_*)*. Each line is _KEY_ *=* _RESULT_. If all
keys are numbers, with or without a unit, each applies from that number up to the next. Otherwise _X_ must
equal a key. The key *default* is for any other value. The result is missing if _X_ is
missing, or is a word in a map of numbers.

A map wins over a built-in function of the same name.

# KEYS

*[on* _KEY_*]* and *[on* _KEY_ *hold]* take one or more *ACTIONS*. If a key has a *hold*
section, its short press acts at the release.

A key's section is looked for first in the page that is shown, then in the page
that a pop-up interrupts, then in pages that have no widgets. If there is none,
the arrows and the knob turn the pages.

A page with no widgets, such as a file that has only keys, is for every panel unless
it has *panel*, and also for one that shows no page. Its keys apply only while its
*when* is true. Write such a guard with *=*, since *!=* is true for a value that is
missing, as it is before a source has answered.

On a panel that has buttons or key sections but no pages, *next*, *previous*, the
arrows and the knob act on the first one that has.

# MENUS

*[menu* _NAME_*]* holds the *[item]* sections after it. It takes a *title*, and a *timeout*
(default: 30s; or *off*) after which it closes if no key is pressed. Any page can open it.
A reload, or a restart of the daemon, closes it.

An open menu covers the panel and takes every key. The buttons work as for *menu* in
*oledctl*(1). Leaving a menu goes back to the one that opened it. A menu opens at the
item that was last selected.

An *[item]* has a *label* and one or more *ACTIONS*, after which the menu closes. It may
have *when* and *each*, as a widget does, and:

*checked* = _CONDITION_
	Shows a check box. The menu stays open when this item is chosen.

*confirm* = *yes* | *no*
	Whether to ask before the action. Default: no.

# ACTIONS

*command* = _LINE_
	Run by _/bin/sh_. *$PAGE_DIR* is the file's folder. Under *each*, *$ITEM* is the item,
	as JSON if it is a list or an object.

*page* = _NAME_ | *next* | *previous*
	A named page is shown for its *duration*, even if it is not due, on its own panel,
	which it wakes. Pop-ups interrupt it. If it was due, it ends when it stops being
	due.

*menu* = _NAME_
	Opens that menu.

*power* = *on* | *off* | *toggle*
	Switches the screen. If no *[on]* section can switch it on again, any key does.

*contrast* = _N_
	Sets the brightness, from 0 to 255.

*adjust* = *contrast* | *volume*
	Opens a bar that the knob or the arrows move, in steps of 5% or 2%. Choosing
	closes it. A single button that moves it starts again at 0. A bar that a key
	opened closes after 5 s with no key.

*player* = *toggle* | *next* | *previous* | *stop* | *volume* _N_
	Controls the player that *player.\** describes. _N_ is a level in percent, or a step such
	as *+2*. Fast steps are added up, and only the latest sum is sent.

# SOURCES

A *[source* _NAME_*]* section gives every page the value *{*_NAME_*}*. A source runs
whether its page is shown or not. A reload restarts only the sources whose
sections changed.

*command* = _LINE_
	Run by _/bin/sh_. With *every*, all that it prints is the value.
	Without *every*, it keeps running and each line is a new value. A line ends
	with LF or CR. An empty line clears the value, unless it comes within 50 ms of
	one, as it does behind a message that ends in a newline.

	A command does not start in the page file's folder, but gets that in
	*$PAGE_DIR*, as in *command = "$PAGE_DIR/fan.sh"*.

*file* = _PATH_
	The file's contents are the value. The file is watched, and may be replaced
	or created later, as may each link and folder on the way to it. While a program
	rewrites it, the old value stands for up to 5 s, or 1 s with *every*. A FIFO is read line by line. Files in _/proc_, in _/sys_ and
	on network file systems report no changes, so they are read every 2 s.

*url* = _URL_
	What an http or https address returns. See *HTTP*.

*topic* = _TOPIC_
	The last message on that topic. See *MQTT*.

*value* = _TEXT_
	Gives a name to a value that is computed from others, as in
	*value = {where(trains, item.late)}*. Such a source takes no other key, and cannot
	use *panel.\**. It has failed if any of its sources has. Sources that use each other in a circle are an error.

*every* = _TIME_
	Run the command, read the file or fetch the URL this often; at least 100ms. For a
	URL the default is 1min.

*format* = *text* | *json* | *keys* | *lines*
	*keys* reads lines of _KEY_*=*_VALUE_, as in _/etc/os-release_, and drops other lines. Quotes
	around a value are dropped if its key is in capitals. *lines* makes a list of the
	lines that are not empty. For a command, both need *every*. A key that the source
	lacks is logged once.

	In JSON, *true* and *false* are shown as those words, and *null* is missing. So is a field
	that JSON does not allow, such as *nan*; the others keep their values. Whole
	numbers keep every digit, and others 15.

*decimal* = *point* | *comma*
	The decimal mark in the source's text; the other mark then groups
	thousands. Without this key, *1,906,400*, *1.234,5* and *20,5* are all read, and
	*1.500* is 1.5. But *1,500* has two meanings: where a number is needed it is
	missing, with a warning. In a page file itself, *1,500* is 1.5.

*timeout* = _TIME_
	How long a repeated command, a file or a URL may take. For a command the
	default is *every*, but between 5 s and 60 s; for a file it is 5 s, and for a URL 10 s.

*stale* = _TIME_
	The value becomes missing unless it is renewed within this time. A file is
	renewed by being written, not by being read, so one that is older at the start
	is missing at once. Those in _/proc_ and _/sys_ are new at each reading.

*keep* = _TIME_
	After the first failure, the last good value stays for this long, unless *stale*
	ends it first. Text that is not valid JSON is a failure too.

Text from the network must be UTF-8. Other text may be UTF-8, UTF-16, UTF-32 or Windows-1252, but input that is read line by
line cannot be UTF-16 or UTF-32. Terminal escapes and the white space around the
text are dropped. Text that is a number works in a *[bar]*, a *[graph]* or a
comparison, also with a unit after it. *[bars]* takes a JSON array, in which an item
that is no number leaves a gap, or numbers with semicolons, spaces or line ends
between them. Commas separate numbers where nothing else does, unless *decimal* is
*comma*.

## When a command fails

A command fails if it ends with an error, takes too long or exceeds a limit. Its
process group gets SIGTERM, and SIGKILL half a second later. Its value becomes
missing (see *keep*), and each new cause is logged once, with the last line of its standard error.
It is started again after 1 s, then 2 s, and so on up to a minute, or up to *every*
if that is longer.

A command without *every* is restarted in the same way whenever it ends. If it
printed a value and succeeded within 5 s, the value stays until then.

## HTTP

*header* = _NAME_: _VALUE_
	Sent with the request. It may be repeated.

*body* = _TEXT_
	Makes the request a POST. One that starts with *{* or *[* is sent as JSON, unless a
	*header* gives another type.

These keys and *url* take no values in braces. In them, *${*_NAME_*}* is a variable of the
environment, which must not be empty unless it is written *${*_NAME_*:-*_DEFAULT_*}*.
No message quotes these keys.

A request fails on an error status, or if the certificate cannot be verified by the
system's authorities or *SSL_CERT_FILE*. It is tried again after 1 s, then 2 s, and so
on up to 30 s, or up to *every* if that is longer. *Retry-After* is obeyed up to an hour.
Up to 10 redirects are followed, but headers and a body never go to another server.
*http_proxy*, *https_proxy* and *no_proxy* apply.

An *[image]* fetches its URL only when that changes, or after a failure. To refresh it
each minute, add *?{time:%H%M}*. It takes no *${*_NAME_*}*.

## MQTT

A *topic* may have the wildcards *+* and *#*; write *"#"* for that alone. The value is the
last message on any topic that matches, starting with the retained one. Each
message that is not empty or retained opens a *popup*, even if it is the same again.

*[mqtt]* names the one broker of all page files. Several files may have this section, if
it is the same in each.

*host* = _NAME_ | _ADDRESS_ | _SOCKET-PATH_, *port* = _N_
	The host is required. The default port is 1883, or 8883 with *ca-file*.

*user* = _NAME_, *password-file* = _PATH_
	The password is the first line of the file, which is read at each connection.

*ca-file* = _PATH_
	Turns TLS on. The broker's certificate and name are verified with this file. For a
	public broker, give _/etc/ssl/certs/ca-certificates.crt_.

*home-assistant* = *yes* | *no*
	Announces each panel that has pages or keys as a device. Only one oled-pages on a
	machine may do so. Its topics are under _oledd/HOST-HASH/PANEL_, so a new host name
	makes a new device. Retained commands are ignored.

While the broker is away, every topic has failed. oled-pages tries to connect at least
every 8 s, and notices a silent broker within about 50 s. It uses MQTT 3.1.1 with QoS 0,
so messages from that time are lost unless they are retained. There are no client
certificates and no WebSockets.

# BUILT-IN VALUES

These are read from _/proc_, _/sys_ and netlink, and only while a condition or the
page that is shown uses them. The time in brackets says how often. What a machine
lacks is missing.

*host.name* (10 s), *host.uptime* (1 s), *host.load* (5 s)
	The load is the average over a minute.

*host.ip* (when it changes)
	The address of the default route that has the lowest metric and a link that
	is up; IPv6 if IPv4 has none. With no gateway, it is the address of any link
	that is up, except tunnels. A bridge counts as up only while one of its ports is
	up. Ports that lead to containers or virtual machines do not count.
	A self-assigned address (169.254) is
	shown only if there is no other.

*cpu.percent* (1 s)
	How busy all cores were since the last reading. Waiting for a disk counts as
	idle.

*cpu.temperature* (1 s)
	In degrees Celsius, from the processor's sensor or else the first thermal zone.
	Where an AMD processor has both, it is Tdie and not Tctl.

*cpu.frequency*, *fan.rpm* (2 s)
	Of the fastest core, and of the fastest fan.

*memory.percent*, *memory.used*, *memory.available*, *memory.total* (1 s)
	As *free*(1) counts them: all that is not available is used.

*disk.percent*, *disk.used*, *disk.available*, *disk.total* (10 s)
	The root file system, as *df*(1) counts it.

*net.in*, *net.out* (1 s)
	Bytes a second on the interface of the default route.

*wifi.signal*, *wifi.dbm* (5 s)
	Of the default route's adapter, or else of the first that is connected. The
	signal is 0% at -100 dBm and 100% at -50 dBm. They come from
	_/proc/net/wireless_, and are missing if the kernel was built without it.

*wifi.name* (5 s)
	The name of the network.

*battery.percent* (10 s), *battery.charging* (5 s)
	Several batteries count by their size. Those of mice and the like do not count.

*units.failed* (10 s)
	A list of the names of systemd's failed units.

*time* (when its text changes)
	Local time. The default format is *%H:%M*. *TZ* chooses a zone; without it, _/etc/localtime_ is followed,
	also when it changes. The names of days and months are in the language of
	*LC_ALL*, *LC_TIME* or *LANG*, if that locale is generated.

*panel.width*, *panel.height*, *panel.depth*, *panel.large*
	The size of the page's panel in pixels; its bits per pixel; and whether it is large
	(see *Large panels*).

## Lists

*disks* (5 s): *mount*, *name*, *percent*, *used*, *available*, *total*, *temperature*
	Each local or network file system once, as *df*(1) counts it. A ZFS pool is one
	disk, with the use of all its datasets. The name is the last part of the mount (all of it, if
	two would be the same), *root*, or the label in a name such as _dev-disk-by-label-data_.
	Left out are boot partitions, images such as snaps, file systems in memory,
	overlays, bind mounts, containers' mounts, and mounts that the user cannot reach.
	A mount that stops answering loses its figures after 8 s.

	The temperature needs an NVMe disk or the module *drivetemp*. Under RAID or LVM, it
	is that of the hottest disk. So that a spinning disk can sleep, it is asked only
	within 6 s of other use, and that reading stays for 10 minutes.

*interfaces* (1 s): *name*, *up*, *ip*, *in*, *out*
	*in* and *out* are bytes a second. VPNs are included. Loopback, the links of containers
	and virtual machines, and virtual links that are switched off are not.

*sensors* (5 s): *name*, *value*, *unit*, *chip*
	From hwmon and 1-Wire, without the corrections of _sensors3.conf_. The name is the
	sensor's label, a disk's device such as *sda*, a 1-Wire number, or else the chip
	and the input. The value is a plain number, and missing while the chip reports a fault.

*processes* (2 s): *name*, *cpu*, *memory*
	The busiest first. As in *top*(1), 100% is one core, and the memory is the resident
	size.

# PLAYERS

*player.\** describes one music player: the one that started playing last, or else the one
that played last. A *[player]* section wins while it plays, and a paused player wins over
a stopped MPRIS or Bluetooth one. Two players with the same
title and state count as one. With no player, all values are missing.

*player.state*
	*play*, *pause* or *stop*. When the player is stopped, the values of the song are
	missing.

*player.source*
	The player's name, such as *MPD*.

*player.title*, *player.artist*, *player.album*, *player.composer*, *player.track*, *player.station*
	The song's tags; the name of a radio station.

*player.elapsed*, *player.duration*, *player.percent*
	The position in the song. A stream has only the first.

*player.volume*
	In percent; missing if the player has no mixer.

*player.format*
	Such as *44.1 kHz 16 bit*, *48 kHz* or *DSD64*.

*player.bitrate*
	In kbit/s.

*player.random*, *player.repeat*
	*true* or *false*.

*player.art*
	The cover, for *[image]*.

## MPD

*mpd.\** has the same names for MPD alone, except *source*, *composer*, *track*, *bitrate*, *random*
and *repeat*. For MPD, these values need a note:

*title*
	The title, or else the name of the station or the file. In a stream's tags,
	HTML entities are decoded, and iHeartRadio's records become _ARTIST_ - _SONG_.

*artist*
	The artists, or else the album's artist. For a stream that has a title, it is
	the station.

*format*
	Lossy formats have no bit depth,
	so it is given only for FLAC, WAV, AIFF and WavPack files, and for others while
	they play at over 448 kbit/s. It is left out where MPD says 32 bits, as it does
	for some 24-bit files. An 8-bit WAV file counts as 16.

*art*
	The picture in the song's tags, or else the _cover_ file in its
	folder. *--values* gives its size.

MPD is found by *MPD_HOST* and *MPD_PORT*, as in *mpc*(1). It reports its changes at
once, and is also asked every 10 s. If it disconnects, or takes more than 5 s
(*MPD_TIMEOUT*) to answer, the values are missing. oled-pages then tries to connect
at least every 5 s.

## MPRIS and Bluetooth

MPRIS players are found on the system bus, and on the session bus if there is one.
Their *source* is the name on the bus, such as *vlc*, or else *AirPlay* or *Bluetooth*. They
give no *format*, *bitrate* or *station*. One that does not answer within 3 s is left out
until it does. AirPlay's position is counted from the sender's last report, so it is
behind if oled-pages starts during a song.

## Other players

*[player* _NAME_*]* makes a player from other sources. Each name of *player.\** except *percent* is a
key, as in *title = {radio.song}*.

*state*
	Required: *play*, *pause* or *stop*; or *playing*, *paused* or *stopped*. While it is missing
	or empty, there is no such player.

*elapsed*, *duration*
	In seconds. The position counts on between readings.

*art*
	A path, or a file, http or https URL. A URL is fetched again only when it changes.

*toggle*, *next*, *previous*, *stop*, *set-volume*
	The commands for the action *player*. The last gets a level from 0 to 100 in *$VOLUME*,
	and may take 10 s.

# SOUND

*audio.left*, *audio.right*
	The level in dBFS, with the timing of a VU meter. A full-scale sine is 0, and silence
	is -90.

*audio.spectrum*
	A list of numbers from 0 to 100, for bands from 40 Hz to 16 kHz that are spaced by
	ratio. 100 is the loudest band of the last seconds, and 0 is 40 dB below that. The
	treble is raised by 1.5 dB an octave. The channels are added, so sound in opposite
	phase cancels. The lowest bands overlap, so a note below about 70 Hz also raises
	the bars beside its own.

They are worked out about 30 times a second, and are missing without an *[audio]* section or
while its input cannot be read.
Several files may have that section, if it is the same in each.

*input* = _PATH_, *command* = _LINE_
	A FIFO, or else a command that prints raw samples. The FIFO must have no other
	reader, and is always emptied, so the player never waits. The command runs only while
	its values are needed. Either must write at least every 170 ms.

*format* = _RATE_:_BITS_:_CHANNELS_
	Signed, little-endian samples. The rate is from 8000 to 192000, with 1 or 2 channels.
	The bits are *16*, *32*, *24* (in four bytes, as MPD writes them) or *24_3*. Default: 44100:16:2.

*bands* = _N_
	Up to 128. Default: 32.

# LIMITS

- 64 pages, each with 256 widgets and groups, or 4096 with their repeats. Groups
  nest 16 deep. A line may have 4096 bytes.
- An expression has 500 names, numbers and operators, nests 32 deep, and takes a
  million steps. A call has 32 arguments, and a map 1000 keys.
- 10000 items in a menu, or in a list that is repeated or given to a function.
- 16 scrolling texts on a page. Any others end in an ellipsis.
- 64 sources in all, with names of up to 32 bytes; 16 *[player]* sections.
- 256 KB for a file, a repeated command's output, one line or an MQTT message.
- 1 MB for a URL's text, once unpacked. A picture from a URL has 8 MB and 30 s.
- 1 MB a second from a source's command or FIFO. It is read up to 100 times a second,
  and the newest line is used.
- A value keeps 4096 bytes of text, 256 numbers of a list, or 511 bytes of a song's
  tag. Album art may have 8 MB.
- 60 s for the command of a key or a menu. End it with *>/dev/null 2>&1 &* to let it run
  longer. Commands run one at a time, in the order of the presses, but others pass
  one that has run for 2 s. Up to 32 presses wait for each command; more are
  dropped, which is logged.

# SEE ALSO

*oled-pages*(1), *oledctl*(1), *oledd.conf*(5)
