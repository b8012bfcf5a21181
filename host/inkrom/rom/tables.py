"""TOML tables as dataclasses, with errors that name the file and the key."""

import dataclasses
import typing
from collections.abc import Mapping
from typing import Any, TypeVar

from inkrom.errors import InkromError

Shape = TypeVar("Shape")

_KINDS = {int: "a whole number", float: "a number", str: "a string", bool: "true or false"}


def from_table(shape: type[Shape], table: object, where: str) -> Shape:
    """`where` names the file and the table. A field's metadata may give its `range`."""
    if not isinstance(table, Mapping):
        raise InkromError(f"{where} must be a table")
    fields = {field.name: field for field in dataclasses.fields(shape)}  # type: ignore[arg-type]
    hints = typing.get_type_hints(shape)
    values = {}
    for key, value in table.items():
        if key not in fields:
            raise InkromError(f"{where}: unknown key {key!r}; the keys are {', '.join(fields)}")
        values[key] = _converted(hints[key], value, f"{where}: {key}")
        low, high = fields[key].metadata.get("range", (None, None))
        if low is not None and not low <= value <= high:
            raise InkromError(f"{where}: {key} must be from {low} to {high}, not {value}")
    for name, field in fields.items():
        if name not in values and field.default is field.default_factory is dataclasses.MISSING:
            raise InkromError(f"{where}: {name} is missing")
    return shape(**values)


def within(default: Any, low: float, high: float) -> Any:
    """A dataclass field with a default and a range."""
    return dataclasses.field(default=default, metadata={"range": (low, high)})


def _converted(kind: Any, value: object, where: str) -> object:
    if dataclasses.is_dataclass(kind) and isinstance(kind, type):
        return from_table(kind, value, where)
    if typing.get_origin(kind) is tuple:
        if not isinstance(value, list):
            raise InkromError(f"{where} must be a list")
        return tuple(_converted(typing.get_args(kind)[0], item, where) for item in value)
    if kind not in _KINDS:
        if not isinstance(value, Mapping):
            raise InkromError(f"{where} must be a table")
        return value
    if type(value) is not kind and not (kind is float and type(value) is int):
        raise InkromError(f"{where} must be {_KINDS[kind]}, not {value!r}")
    return float(value) if kind is float else value  # type: ignore[arg-type]
