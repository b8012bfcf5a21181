"""The structs of inkrom.h as bytes, for any processor and any released version of the library.

The header is the only description of them. A struct grows only at its end, so an older library's
is the start of today's.
"""

import struct
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any, Literal

from inkrom.runtime.library import ffi

Processor = Literal["@", "<", ">"]
"""As the struct module has it: this one, or one of 32 bits in either byte order."""

RELEASE_1 = 100
"""The INKROM_VERSION of a ROM whose code cannot tell it."""

_LAST_FIELDS = {
    RELEASE_1: {
        "inkrom_options": "digests",
        "inkrom_word": "readings",
        "inkrom_result": "digests",
        "inkrom_stream_options": "magnification",
        "inkrom_update": "bottom",
    },
}
"""Where each struct that may grow ended, by version. Add a row when a version is released."""

_CODES = {"uint32_t": "I", "int32_t": "i"}


class Struct:
    """A field is a number or an address. A struct or an array in one is a flat tuple of those."""

    def __init__(self, name: str, processor: Processor, version: int) -> None:
        fields = dict(ffi.typeof(name).fields)
        self._names = names = list(fields)
        released = [at for at in _LAST_FIELDS if at >= version and name in _LAST_FIELDS[at]]
        if released:
            names = names[: names.index(_LAST_FIELDS[min(released)][name]) + 1]
        self._places: dict[str, int | slice] = {}
        count = 0
        for field in names:
            size = len(_codes([fields[field].type]).replace("0P", ""))
            self._places[field] = slice(count, count + size) if size > 1 else count
            count += size
        codes = _codes_of_struct(fields[field].type for field in names)
        if processor != "@":
            codes = codes.replace("0P", "").replace("P", "I")
        self._count, self._format = count, struct.Struct(processor + codes)
        self.size = self._format.size

    def has(self, field: str) -> bool:
        return field in self._places

    def pack(self, **fields: Any) -> bytes:
        """Those not given are zero. Those that this version lacks are left out."""
        values = [0] * self._count
        for field, place in self._places.items():
            if field in fields:
                values[place] = fields[field]
        return self._format.pack(*values)

    def unpack(self, content: bytes) -> Iterator[dict[str, Any]]:
        """Each struct of an array. A field that this version lacks is 0."""
        zeros = dict.fromkeys(self._names, 0)
        for values in self._format.iter_unpack(content):
            yield zeros | {field: values[place] for field, place in self._places.items()}


@cache
def struct_of(name: str, processor: Processor, version: int) -> Struct:
    return Struct(name, processor, version)


def _codes(types: Iterable[Any]) -> str:
    def code(kind: Any) -> str:
        if kind.kind == "array":
            return _codes([kind.item] * kind.length)
        if kind.kind == "struct":
            return _codes_of_struct(field.type for _, field in kind.fields)
        return _CODES[kind.cname] if kind.kind == "primitive" else "P"

    return "".join(map(code, types))


def _codes_of_struct(types: Iterable[Any]) -> str:
    codes = _codes(types)
    return f"0P{codes}0P" if "P" in codes else codes  # aligned like its pointers
