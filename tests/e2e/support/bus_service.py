"""A mock of any D-Bus service, as a program: bus_service.py ADDRESS NAME.

It runs each line of its input as Python, and answers with a line. It appends the calls that it gets
to the list `calls`. With `delay` it answers that late, and with `error` it refuses GetAll.
"""

import json
import os
import sys
import time

import dbus
import dbus.lowlevel
from dbus.mainloop.glib import DBusGMainLoop
from gi.repository import GLib

PROPERTIES, MANAGER = "org.freedesktop.DBus.Properties", "org.freedesktop.DBus.ObjectManager"
objects, calls, listings, delay, error = {}, [], [], 0, None


def variants(values):
    return dbus.Dictionary({key: variants(value) if isinstance(value, dict) else value
                            for key, value in values.items()}, signature="sv")


def emit(path, interface, member, signature, *arguments):
    signal = dbus.lowlevel.SignalMessage(path, interface, member)
    signal.append(*arguments, signature=signature)
    bus.send_message(signal)


def change(path, interface, **values):
    if path not in objects:
        emit("/", MANAGER, "InterfacesAdded", "oa{sa{sv}}", path, {interface: variants(values)})
    else:
        emit(path, PROPERTIES, "PropertiesChanged", "sa{sv}as", interface, variants(values), [])
    objects.setdefault(path, {}).setdefault(interface, {}).update(values)


def remove(path):
    emit("/", MANAGER, "InterfacesRemoved", "oas", path, list(objects.pop(path)))


def answer(bus, call):
    if not isinstance(call, dbus.lowlevel.MethodCallMessage):
        return dbus.lowlevel.HANDLER_RESULT_NOT_YET_HANDLED
    path, member, arguments = call.get_path(), call.get_member(), call.get_args_list()
    reply = dbus.lowlevel.MethodReturnMessage(call)
    if member == "GetManagedObjects":
        listings.append(path)
        reply.append({path: {name: variants(values) for name, values in interfaces.items()}
                      for path, interfaces in objects.items()}, signature="a{oa{sa{sv}}}")
    elif member == "GetAll" and (error or arguments[0] not in objects.get(path, {})):
        reply = dbus.lowlevel.ErrorMessage(call, error or "org.freedesktop.DBus.Error.Failed", "")
    elif member == "GetAll":
        reply.append(variants(objects[path][arguments[0]]), signature="a{sv}")
    else:
        time.sleep(delay)
        calls.append([path, member, *arguments])
        if member == "Set":
            change(path, arguments[0], **{arguments[1]: arguments[2]})
    bus.send_message(reply)


def obey(*_):
    line = sys.stdin.readline()
    exec(line or "sys.exit()", globals())
    bus.flush()
    print(json.dumps(calls), flush=True)
    return True


def appear():
    bus.request_name(sys.argv[2])


# GLib would carry on after an exception, and the test would wait for its line for ever.
sys.excepthook = lambda *failure: (sys.__excepthook__(*failure), os._exit(1))
bus = dbus.bus.BusConnection(sys.argv[1], mainloop=DBusGMainLoop())
bus.add_message_filter(answer)
GLib.io_add_watch(0, GLib.IO_IN | GLib.IO_HUP, obey)
GLib.MainLoop().run()
