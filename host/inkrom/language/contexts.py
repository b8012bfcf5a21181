"""The LANG section: the case model, and each context's dictionaries with their links."""

import struct
from collections.abc import Mapping
from typing import NamedTuple

from inkrom.errors import InkromError
from inkrom.language import casing

NO_GRAPH, GRAMMARS, WORD_LISTS, USER = range(4)
"""Where a dictionary's graph is."""
NEVER = 0xFFFF
CASE_MODEL_SIZE = casing.STATES * casing.ROW_SIZE

_RECORD = struct.Struct(">IHBBI")


class Record(NamedTuple):
    """A dictionary. A context's first has no graph, and its links start a word."""

    section: int
    offset: int
    end_cost: int
    cycle_cost: int
    firsts: int
    """A bit for each kind of symbol that can come first, above four bits of first case state."""
    links: dict[int, int]
    """Cost by record number."""


Contexts = list[tuple[str, list[Record]]]
"""By name. The first reads a lexicon, and cannot be asked for."""


def encode_contexts(case_model: bytes, contexts: Contexts) -> bytes:
    head = case_model + struct.pack(">I", len(contexts))
    start = len(head) + 12 * len(contexts)
    body = bytearray()

    def stored(content: bytes) -> int:
        offset = start + len(body)
        body.extend(content + bytes(-len(content) % 4))
        return offset

    for name, records in contexts:
        encoded = b""
        for section, offset, *facts, costs in records:
            links = sorted(min(cost, NEVER) << 8 | to for to, cost in costs.items())
            linked = len(links) << 24 | stored(struct.pack(f">{len(links)}I", *links))
            encoded += _RECORD.pack(section << 24 | offset, *facts, linked)
        head += struct.pack(">3I", stored(name.encode() + b"\0"), stored(encoded), len(records))
    return head + body


def decode_contexts(sections: Mapping[str, bytes]) -> Contexts:
    def record(place: int, end: int, cycle: int, firsts: int, linked: int) -> Record:
        links = struct.unpack_from(f">{linked >> 24}I", section, linked & 0xFFFFFF)
        costs = {link & 255: link >> 8 for link in links}
        return Record(place >> 24, place & 0xFFFFFF, end, cycle, firsts, costs)

    try:
        section = sections["LANG"]
        (count,) = struct.unpack_from(">I", section, CASE_MODEL_SIZE)
        entries = struct.iter_unpack(">3I", section[CASE_MODEL_SIZE + 4 :][: 12 * count])
        return [
            (
                section[name : section.index(0, name)].decode(),
                [record(*each) for each in _RECORD.iter_unpack(section[at:][: _RECORD.size * n])],
            )
            for name, at, n in entries
        ]
    except (KeyError, ValueError, struct.error) as error:
        raise InkromError("the model's language is missing or damaged") from error
