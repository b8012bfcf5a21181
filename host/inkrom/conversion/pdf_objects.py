"""Python's values as pypdf's."""

import zlib
from typing import Any

from pypdf import PdfWriter, generic


def value(plain: Any) -> Any:
    """A str is a name, and bytes are a string."""
    match plain:
        case generic.PdfObject():
            return plain
        case dict():
            return generic.DictionaryObject({value(k): value(v) for k, v in plain.items()})
        case list():
            return generic.ArrayObject(map(value, plain))
        case str():
            return generic.NameObject(plain)
        case bytes():
            return generic.TextStringObject(plain.decode())
        case int():
            return generic.NumberObject(plain)
    return generic.FloatObject(plain)


def add(writer: PdfWriter, plain: Any) -> generic.IndirectObject:
    return writer._add_object(value(plain))  # pypdf has no public way


def add_stream(writer: PdfWriter, content: bytes, keys: Any = ()) -> generic.IndirectObject:
    stream = generic.StreamObject()
    stream.set_data(zlib.compress(content, 1))
    stream.update(value({"/Filter": "/FlateDecode", **dict(keys)}))
    return add(writer, stream)
