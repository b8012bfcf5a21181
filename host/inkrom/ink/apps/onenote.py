"""A page from OneNote's API: a multipart reply of HTML and InkML, with or without headers."""

import email
import re
from collections.abc import Iterator
from dataclasses import replace

from inkrom.ink import limits
from inkrom.ink.model import Ink
from inkrom.ink.source import Source
from inkrom.ink.standards import inkml

_BOUNDARY = re.compile(r'^--([^\s"]{1,70})[ \t]*\ncontent-', re.IGNORECASE | re.MULTILINE)


def read(source: Source) -> Iterator[Ink]:
    # The header that names the boundary is seldom saved with the body, so one is made.
    first = _BOUNDARY.search(source.text)
    if first is None:
        raise ValueError("no boundary")
    limits.require(source.text.count(first[1]), limits.ARCHIVE_MEMBERS, "parts in a reply")
    header = f'Content-Type: multipart/mixed; boundary="{first[1]}"\n\n'
    reply = email.message_from_bytes((header + source.text[first.start() :]).encode())
    parts = [part for part in reply.walk() if part.get_content_type() == "application/inkml+xml"]
    for number, part in enumerate(parts, 1):
        if isinstance(content := part.get_payload(decode=True), bytes):
            for ink in inkml.read(source.part(content)):
                yield replace(ink, page=number)
