"""What the page asks of the server.

PRIVATE: these paths and their JSON serve page/server.js alone, and may change in any release. The
server keeps nothing of the person's; the page sends the ink and the writer file each time.
"""

from base64 import b64encode
from collections.abc import Callable, Mapping
from dataclasses import asdict

from inkrom.conversion.pdf import searchable_pdf
from inkrom.errors import InkromError
from inkrom.ink import limits, parse_ink
from inkrom.pad import breaks
from inkrom.pad.engines import Engines
from inkrom.pad.request import NOTEBOOK_POINTS, Request
from inkrom.pad.teaching import teach
from inkrom.rom import container
from inkrom.runtime.arm610.machine import CLOCK_HZ
from inkrom.runtime.setup import BACKENDS, File
from inkrom.shipped import built_roms

Json = dict[str, object]
Query = Mapping[str, str]
Route = Callable[[bytes, Query], Json | bytes]
"""Bytes are a PDF."""

TRACED_PHRASES = 12
TALLEST_LETTER = 1_000_000


class Routes:
    """Offers `rom` first, then the shipped ROMs."""

    def __init__(self, rom: File | None = None) -> None:
        first = Engines(rom)
        others = [Engines(path) for path in built_roms() if not path.samefile(first.path)]
        taken = first.path.stem in (other.path.stem for other in others)
        self._roms = {f"{first.path.stem}-own" if taken else first.path.stem: first}
        self._roms |= {other.path.stem: other for other in others}

    def table(self) -> dict[tuple[str, str], Route]:
        return {
            ("GET", "/private/choices"): self._choices,
            ("POST", "/private/read"): self._read,
            ("POST", "/private/peek"): self._peek,
            ("POST", "/private/gesture"): self._gesture,
            ("POST", "/private/learn"): self._learn,
            ("POST", "/private/open"): self._open,
            ("POST", "/private/pdf"): self._pdf,
        }

    def _choices(self, body: bytes, query: Query) -> Json:
        roms = [
            {"name": name, "contexts": rom.contexts, "languages": rom.languages}
            for name, rom in self._roms.items()
        ]
        return {"roms": roms, "backends": BACKENDS}

    def _read(self, body: bytes, query: Query) -> Json:
        request = Request.parse(body)
        engines, page = self._engines(request), request.ink()
        choices = engines.with_language_of(page, request.choices())
        parts = breaks.split(page, request.breaks())
        results = [engines.read(ink, request.field("backend", str), choices) for ink, _ in parts]
        answer: Json = {
            "words": [vars(word) for word in breaks.join(parts, results)],
            "language": choices.language,
            "drawing": [number for result in results for number in result.drawing],
            "struck": [number for result in results for number in result.struck],
        }
        if results[0].cycles is not None:
            answer["modelled"] = {
                "seconds": sum(result.cycles or 0 for result in results) / CLOCK_HZ,
                "megahertz": CLOCK_HZ / 1e6,
                "ram_bytes": max(result.ram_bytes or 0 for result in results),
            }
        if request.field("trace", bool):
            phrases = [phrase for ink, _ in parts for phrase in engines.trace(ink, choices)]
            shown = [asdict(phrase) for phrase in phrases[-TRACED_PHRASES:]]
            answer["trace"] = {"phrases": shown, "omitted": len(phrases) - len(shown)}
        return answer

    def _peek(self, body: bytes, query: Query) -> Json:
        request = Request.parse(body)
        settled, unsettled = self._engines(request).peek(request.ink(), request.choices())
        return {"settled": settled, "unsettled": unsettled}

    def _gesture(self, body: bytes, query: Query) -> Json:
        request = Request.parse(body)
        height = request.field("letter_height", int)
        limits.require(abs(height), TALLEST_LETTER, "units in a letter's height")
        return {"gesture": self._engines(request).gesture(request.ink(), height)}

    def _learn(self, body: bytes, query: Query) -> Json:
        request = Request.parse(body)
        writer, refusals = teach(self._engines(request).path, request.writer(), request.lessons())
        return {"writer": b64encode(writer).decode() or None, "refusals": refusals}

    def _open(self, body: bytes, query: Query) -> Json:
        """A writer file under the name of each ROM that takes it, or an ink file's pages."""
        name = query.get("name", "the file")
        if body.startswith(container.WRITER):
            container.unpack(container.WRITER, body, name)
            if not (roms := [rom for rom, engines in self._roms.items() if engines.accepts(body)]):
                raise InkromError(f"{name}: made for another ROM than {' or '.join(self._roms)}")
            return {"writers": dict.fromkeys(roms, b64encode(body).decode())}
        pages = [ink.strokes for ink in parse_ink(body, name)]
        if not (points := sum(len(stroke) for strokes in pages for stroke in strokes)):
            raise InkromError(f"{name}: has no ink")
        limits.require(points, NOTEBOOK_POINTS, "points in the pad; use `inkrom convert`")
        return {"pages": [[stroke.tolist() for stroke in strokes] for strokes in pages]}

    def _pdf(self, body: bytes, query: Query) -> bytes:
        request = Request.parse(body)
        pages = [(p.ink(), [w.word() for w in p.each("words")]) for p in request.each("pages")]
        return searchable_pdf(pages, request.field("title", str))

    def _engines(self, request: Request) -> Engines:
        if (name := request.field("rom", str)) not in self._roms:
            raise InkromError(f"no ROM {name!r}; there are {', '.join(self._roms)}")
        return self._roms[name]
