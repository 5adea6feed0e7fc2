"""The Python module's copy of oled.h, against the header itself."""

import ctypes
import re

from support.binding import import_oled
from support.harness import BUILD, ROOT, run

native = import_oled()._native
PACKAGE = ROOT / "client/python/oledd"
INCLUDE = BUILD / "client/lib/include"
HEADER = re.sub(r"/\*.*?\*/", "", (INCLUDE / "oled.h").read_text(), flags=re.S)
STRUCTS = re.findall(r"struct (\w+) \{", HEADER)
FUNCTIONS = re.findall(r"^(\w[\w ]*?[ *]+)(oled_\w+)\(([^)]*)\);", HEADER, flags=re.M)


def assert_in_c(conditions):
    source = "#include <oled.h>\n" + "".join(f'_Static_assert({c}, "{c}");\n' for c in conditions)
    run("cc", "-xc", "-fsyntax-only", "-I", INCLUDE, "-", input=source)


def test_structs_have_the_layout_of_the_header():
    scalars = {ctypes.c_int32: "int32_t", ctypes.c_uint32: "uint32_t", ctypes.c_uint64: "uint64_t"}
    conditions = []
    for name in STRUCTS:
        struct = getattr(native, name)
        conditions.append(f"sizeof(struct {name}) == {ctypes.sizeof(struct)}")
        for field, kind in struct._fields_:
            place, member = getattr(struct, field), f"((struct {name} *)0)->{field}"
            conditions.append(f"offsetof(struct {name}, {field}) == {place.offset}")
            conditions.append(f"sizeof({member}) == {place.size}")
            if kind in scalars:
                conditions.append(f"_Generic({member}, {scalars[kind]}: 1, default: 0)")
    assert "oled_panel_info" in STRUCTS
    assert_in_c(conditions)


def test_constants_have_the_values_of_the_header():
    values = {k: v for k, v in vars(native).items() if k.isupper() and isinstance(v, int)}
    for prefix, words in native.ENUMS.items():
        values.update({f"{prefix}_{word.upper().replace('-', '_')}": i
                       for i, word in enumerate(words) if word})
    enums = "".join(re.findall(r"enum \w+ \{(.*?)\}", HEADER, flags=re.S))
    assert set(re.findall(r"OLED_(\w+)", enums)) <= set(values)
    assert_in_c(f"OLED_{name} == {value}" for name, value in values.items())


def ctype(declaration):
    if "*" in declaration:
        return ctypes.c_char_p if declaration.startswith("const char") else ctypes.c_void_p
    return {
        "void": None, "int": ctypes.c_int, "uint32_t": ctypes.c_uint32, "enum": ctypes.c_uint32,
        "size_t": ctypes.c_size_t, "struct": native.oled_rect, "oled_cancel_check": ctypes.c_void_p,
    }[declaration.split()[0]]


def test_functions_have_the_prototypes_of_the_header():
    assert {name for _, name, _ in FUNCTIONS} == set(native.PROTOTYPES)
    for result, name, arguments in FUNCTIONS:
        function = getattr(native.lib, name)
        expected = [ctype(a.strip()) for a in arguments.split(",") if a != "void"]
        assert (function.restype, list(function.argtypes)) == (ctype(result), expected), name


def test_every_function_is_reachable_from_python():
    source = "".join(path.read_text() for path in PACKAGE.glob("*.py"))
    assert set(re.findall(r"lib\.(oled_\w+)", source)) == set(native.PROTOTYPES)


def test_colour_names_are_those_of_the_c_table():
    arguments = import_oled()._arguments
    source = (ROOT / "common/color.c").read_text().replace("COLOR_TRANSPARENT", "0xff000000")
    table = {name: int(value, 16) for name, value in re.findall(r'\{"(\w+)", (\w+)', source)}
    assert {name: arguments.color(name) for name in arguments._COLOR_NAMES} == table
