"""A compiled language that also knows the words of others."""

from collections.abc import Mapping

from inkrom.errors import InkromError
from inkrom.language.automaton import cost_of
from inkrom.language.bigrammar import MAX_DICTIONARIES
from inkrom.language.contexts import (
    CASE_MODEL_SIZE,
    NEVER,
    WORD_LISTS,
    Contexts,
    Record,
    decode_contexts,
    encode_contexts,
)

_GUEST_COST = cost_of(0.3)
_MOST_OFFSET = 0xFFFFFF


def with_guest(host: Mapping[str, bytes], guest: Mapping[str, bytes]) -> dict[str, bytes]:
    """In `general`, the guest's dictionary may stand wherever the host's does, for a little more.

    The rules, the word pairs and the letter model stay the host's.
    """
    contexts = decode_contexts(host)
    records, number = _dictionary(contexts)
    others, theirs = _dictionary(decode_contexts(guest))
    offset = len(host["DICT"]) + -len(host["DICT"]) % 4
    records.append(records[number]._replace(offset=offset + others[theirs].offset))
    if len(records) > MAX_DICTIONARIES + 1 or records[-1].offset > _MOST_OFFSET:
        raise InkromError("too many languages to mix")
    for record in records:
        if number in record.links:
            record.links[len(records) - 1] = record.links[number] + _GUEST_COST
    marks = int.from_bytes(host["LOCL"][:4]) | int.from_bytes(guest["LOCL"][:4])
    return {
        **host,
        "LANG": encode_contexts(host["LANG"][:CASE_MODEL_SIZE], contexts),
        "DICT": host["DICT"].ljust(offset, b"\0") + guest["DICT"],
        "LOCL": marks.to_bytes(4) + host["LOCL"][4:] + b"," + guest["LOCL"][4:],
    }


def _dictionary(contexts: Contexts) -> tuple[list[Record], int]:
    """The records of `general`, and which is the word list that most often makes a whole word."""
    records = dict(contexts[1:]).get("general", [])
    starts = records[0].links if records else {}
    whole = [n for n in starts if records[n].section == WORD_LISTS and records[n].end_cost != NEVER]
    if not whole:
        raise InkromError("languages without a dictionary cannot be mixed")
    return records, min(whole, key=starts.__getitem__)
