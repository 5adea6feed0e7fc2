"""oled.h in ctypes. Structs and constants have their C names, less the OLED_ of a constant."""

import ctypes
from ctypes import (
    Structure, c_char, c_char_p, c_int, c_int32, c_size_t, c_uint32, c_uint64, c_void_p,
)
from typing import Any

PANEL_VIRTUAL, PANEL_DEFAULT, PANEL_INVERTED = 1, 2, 4
PANEL_SCROLLS_X, PANEL_SCROLLS_Y = 8, 16
LAYER_KEPT, LAYER_NO_WAKE, LAYER_HIDDEN, LAYER_BACKDROP, LAYER_KEYS = 1, 2, 4, 8, 16
TEXT_WRAP, TEXT_ELLIPSIS, TEXT_FIT, TEXT_NO_ANTIALIAS = 1, 2, 4, 8
COMMIT_SHOWN, COMMIT_QUEUE, COMMIT_ASYNC, COMMIT_WAKE = 1, 2, 4, 8
PRESS_HOLD = 1
SCREENSHOT_GLASS = 1
REMOVE_ANY_USER = 1
FILL = 0
SCROLL_NO_PAUSE = -1
FONT_ROM_SIZE = 0x100000

# The enums that Python spells as words: ENUMS[prefix][value] is the rest of the C name.
ENUMS = {
    "PANEL": ("starting", "ok", "faulty"),
    "POWER": ("on", "dim", "off"),
    "FONT_ROM": ("none", "present", "missing"),
    "FONT": ("scalable", "bitmap", "rom"),
    "FORMAT": ("gray8", "rgb24", "rgba32"),
    "ALIGN": ("start", "center", "end", "left", "right"),
    "VALIGN": ("top", "middle", "bottom"),
    "SCROLL": ("loop", "bounce"),
    "KEY": ("up", "down", "left", "right", "select", "back", "a", "b", "c", "cw", "ccw"),
    "ACTION": ("press", "hold", "release"),
    "EVENT": ("", "shown", "changed", "panel-resized", "panel-removed", "key"),
    "INPUT": ("starting", "ok", "faulty"),
}


def word(enum: str, value: int) -> str:
    return ENUMS[enum][value] if value < len(ENUMS[enum]) else "unknown"


def _each(ctype: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, ctype) for name in names.split()]


class oled_point(Structure):
    _fields_ = _each(c_int32, "x y")


class oled_rect(Structure):
    _fields_ = _each(c_int32, "x y width height")


class oled_panel_info(Structure):
    _fields_ = [
        *_each(c_uint64, "frames bytes faults"),
        *_each(c_int32, "width height depth rotate fps contrast"),
        *_each(c_uint32, "state power font_rom flags speed config_checksum"),
        *_each(c_uint32, "call_ns gpio_ns byte_ns frame_us"),
        ("reserved", c_uint32 * 10),
        *_each(c_char * 64, "name model"),
        *_each(c_char * 32, "controller bus"),
        ("device", c_char * 256),
        *_each(c_char * 512, "error font_rom_error"),
    ]


class oled_model_info(Structure):
    _fields_ = [
        *_each(c_int32, "width height depth"),
        ("reserved", c_uint32 * 13),
        ("name", c_char * 64),
        ("controller", c_char * 32),
        ("buses", c_char * 64),
        ("description", c_char * 128),
    ]


class oled_font_info(Structure):
    _fields_ = [
        ("kind", c_uint32),
        ("size", c_int32),
        ("reserved", c_uint32 * 6),
        ("name", c_char * 256),
        ("style", c_char * 64),
    ]


class oled_layer_info(Structure):
    _fields_ = [
        ("rect", oled_rect),
        *_each(c_int32, "z opacity"),
        *_each(c_uint32, "flags uid time_left_ms scrolling"),
        *_each(c_int32, "panel_width panel_height"),
        ("reserved", c_uint32 * 4),
        *_each(c_char * 64, "name panel"),
    ]


class oled_text_style(Structure):
    _fields_ = [
        *_each(c_char_p, "font lang"),
        ("size", c_int32),
        *_each(c_uint32, "align valign flags"),
        ("reserved", c_uint32 * 8),
    ]


class oled_text_metrics(Structure):
    _fields_ = [
        *_each(c_int32, "width height baseline line_height lines size right_to_left truncated"),
        ("reserved", c_uint32 * 8),
    ]


class oled_scroll(Structure):
    _fields_ = [("mode", c_uint32), *_each(c_int32, "speed pause_ms"), ("reserved", c_uint32 * 5)]


class oled_key_info(Structure):
    _fields_ = [
        *_each(c_uint32, "key state"),
        ("reserved", c_uint32 * 6),
        ("line", c_char * 256),
        ("error", c_char * 512),
    ]


class oled_event(Structure):
    _fields_ = [
        ("type", c_uint32),
        *_each(c_int32, "width height"),
        *_each(c_uint32, "key action"),
        ("reserved", c_uint32 * 3),
        ("layer", c_void_p),
    ]


# A letter stands for a type. An enum is u.
_TYPES = {"p": c_void_p, "s": c_char_p, "i": c_int, "u": c_uint32, "z": c_size_t, "r": oled_rect}

# Each function's arguments, and after > its result if that is not int; v is void.
PROTOTYPES = {
    "oled_create": ">p",
    "oled_destroy": "p>v",
    "oled_connect": "ps",
    "oled_set_time_limit": "pu>v",
    "oled_set_cancel_check": "ppp>v",
    "oled_error": "p>s",
    "oled_socket_path": "p>s",
    "oled_sync": "p",
    "oled_free": "p>v",
    "oled_get_panel": "psp",
    "oled_list_panels": "pp",
    "oled_list_models": "pp",
    "oled_list_fonts": "psp",
    "oled_set_contrast": "psi",
    "oled_set_invert": "psi",
    "oled_set_power": "psu",
    "oled_send_command": "pspz",
    "oled_screenshot": "psuppp",
    "oled_read_font_rom": "psupz",
    "oled_layer_create": "psspup",
    "oled_layer_open": "pssp",
    "oled_layer_destroy": "p>v",
    "oled_layer_rect": "p>r",
    "oled_layer_move": "pii",
    "oled_layer_set_z": "pi",
    "oled_layer_set_opacity": "pi",
    "oled_layer_set_hidden": "pi",
    "oled_layer_set_timeout": "pu",
    "oled_layer_set_antialias": "pi",
    "oled_list_layers": "psp",
    "oled_remove_layers": "pssu",
    "oled_clear": "ppu",
    "oled_pixel": "piiu",
    "oled_line": "piiiiiu",
    "oled_rectangle": "piiiiiiu",
    "oled_circle": "piiiiu",
    "oled_arc": "piiiiiiu",
    "oled_polygon": "ppziu",
    "oled_polyline": "ppziu",
    "oled_blit": "ppupz",
    "oled_text": "ppspu",
    "oled_measure_text": "psiispp",
    "oled_scroll_text": "ppspup",
    "oled_commit": "pu",
    "oled_discard": "p",
    "oled_wait_shown": "ps",
    "oled_list_keys": "psp",
    "oled_press": "psuu",
    "oled_key_name": "u>s",
    "oled_get_fd": "p",
    "oled_dispatch": "pp",
    "oled_watch": "ps",
}


def _load() -> ctypes.CDLL:
    try:
        library = ctypes.CDLL("liboled.so.1")
    except OSError as error:
        raise ImportError(
            f"{error}; install liboled (the package liboled1, or scripts/install in oledd's "
            "source), or name its folder in LD_LIBRARY_PATH"
        ) from None
    for name, prototype in PROTOTYPES.items():
        if not hasattr(library, name):
            raise ImportError(f"liboled is too old for this module, as it lacks {name}; upgrade it")
        function = getattr(library, name)
        arguments, _, result = prototype.partition(">")
        function.argtypes = [_TYPES[letter] for letter in arguments]
        function.restype = _TYPES.get(result or "i")
    return library


lib = _load()
