"""A file as its readers see it: as bytes, text, XML, JSON or a zip, each decoded when asked for."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any
from xml.etree.ElementTree import Element

from inkrom.ink import json_ink, limits, markup, packing
from inkrom.ink.limits import Tally
from inkrom.ink.text import Decoded, NotTextError, decode

if TYPE_CHECKING:
    from inkrom.ink.archive import Zip

_ZIP = (b"PK\3\4", b"PK\5\6")
_XML = re.compile(r"\s*<[?!\w]")
_FENCE = re.compile(r"\s*```\w*(?=\n)")
_JSON = re.compile(r"""\s*+(?:(?://|#).*+\s*+){0,99}+(\{|\[\s*([\[\]{"]|[-\d.]+\s*[,\]]|\Z))""")
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([-\w]+)""")


@dataclass(frozen=True, eq=False)
class Source:
    """A view that does not suit the file is empty or None. One that suits it but fails raises."""

    stored: bytes
    name: str
    path: Path | None = None
    """Where the file is, if it is one on a disk."""
    y_up: bool = False
    tally: Tally = field(default_factory=Tally)
    depth: int = 0
    """How many files it is inside."""

    def part(self, content: bytes | str) -> "Source":
        """A file inside this one."""
        limits.require(self.depth + 1, limits.PACKING, "files inside one another")
        data = content.encode("utf-8", "replace") if isinstance(content, str) else content
        return replace(self, stored=data, path=None, depth=self.depth + 1)

    @cached_property
    def data(self) -> bytes:
        if not self.stored.startswith(packing.GZIP_MAGIC):
            return self.stored
        return self.tally.unpacked(packing.gunzip(self.stored))

    @cached_property
    def decoded(self) -> Decoded | None:
        declared = _DECLARED_ENCODING.match(self.data[:200])
        try:
            return decode(self.data, self.name, declared[1].decode() if declared else None)
        except NotTextError:
            return None

    @cached_property
    def text(self) -> str:
        text = self.decoded.text if self.decoded else ""
        if fence := _FENCE.match(text):  # pasted from a web page or a chat
            return text[fence.end() :].rstrip().removesuffix("```")
        return text

    @cached_property
    def root(self) -> Element:
        """Of the XML. It has no tag if the file is none."""
        return markup.parse(self.text) if _XML.match(self.text) else Element("")

    @property
    def json(self) -> Any:
        """The first JSON document."""
        return self._documents[0].value if self._documents else None

    def has(self, *keys: str) -> bool:
        """Whether the JSON has these keys, each inside the last."""
        value = self.json
        for key in keys:
            if not isinstance(value, dict) or key not in value:
                return False
            value = value[key]
        return True

    def documents(self) -> Iterator[json_ink.Document]:
        """Every JSON document, once only: they are not all kept."""
        if self._documents:
            yield from itertools.chain(self._documents[:1], self._documents[1])

    @cached_property
    def zip(self) -> "Zip | None":
        if not self.data.startswith(_ZIP):
            return None
        from inkrom.ink.archive import Zip

        return Zip(self.data, self.tally)

    def holds(self, pattern: str) -> bool:
        """Whether it is a zip with a member whose whole name matches."""
        return bool(self.zip and any(re.fullmatch(pattern, name) for name in self.zip.names))

    @cached_property
    def _documents(self) -> tuple[json_ink.Document, Iterator[json_ink.Document]] | None:
        if not _JSON.match(self.text):
            return None
        documents = json_ink.documents(self.text)
        first = next(documents, None)
        return None if first is None else (first, documents)
