"""Whether the two backends give the same bits."""

import warnings
from copy import copy
from typing import NamedTuple

from inkrom.ink.model import Ink
from inkrom.rom import romfile
from inkrom.runtime.backend import STAGES, RawResult
from inkrom.runtime.recognizer import run
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup


class Difference(NamedTuple):
    stage: str
    """One of STAGES, or "result" if only what was written out differs."""
    what: str
    native: str
    arm610: str


def first_difference(native: RawResult, arm610: RawResult) -> Difference | None:
    for stage, ours, theirs in zip(STAGES, native.digests, arm610.digests, strict=True):
        if ours != theirs:
            return Difference(stage, "digest", f"{ours:08x}", f"{theirs:08x}")
    pairs: list[tuple[str, str, object, object]] = [
        ("net", "passes", native.net_passes, arm610.net_passes),
        ("result", "text", native.text, arm610.text),
        ("result", "word count", len(native.words), len(arm610.words)),
    ]
    for what, one, other in (
        ("word", native.words, arm610.words),
        ("word of stroke", native.stroke_words, arm610.stroke_words),
    ):
        items = enumerate(zip(one, other, strict=False))
        pairs += [("result", f"{what} {index}", a, b) for index, (a, b) in items]
    differences = (
        Difference(stage, what, repr(a), repr(b)) for stage, what, a, b in pairs if a != b
    )
    return next(differences, None)


class Comparison:
    def __init__(self, setup: Setup) -> None:
        if not romfile.has_todays_code(setup.rom):  # the native library is today's in any case
            cause = "its code is another release's, so its model is compared under today's"
            warnings.warn(f"{setup.path}: {cause}", stacklevel=2)
            setup = copy(setup)
            setup.rom = romfile.parse_rom(romfile.assemble(setup.rom.model), setup.path)
        self._native = setup.open("native", digests=True)
        self._arm610 = setup.open("arm610", digests=True)

    def difference(self, ink: Ink) -> Difference | None:
        raw = ScaledInk(ink).raw
        return first_difference(run(self._native, raw, ink.id), run(self._arm610, raw, ink.id))
