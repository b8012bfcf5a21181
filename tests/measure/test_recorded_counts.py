"""Cycles, RAM and ROM may not grow unnoticed. They are counts, the same on every machine.

Lower a figure when a change earns it. Raise one only for something worth its price.
"""

import pytest

from inkrom import Recognizer, read_ink
from inkrom.shipped import find_rom
from toolchain.native import ROOT

RECORDED = {
    "print": {"cycles": 21_209_593, "ram": 31_952, "rom": 204_528},
    "full": {"cycles": 50_411_704, "ram": 34_128, "rom": 520_368},
}


@pytest.mark.parametrize("rom", RECORDED)
def test_no_count_has_grown(rom):
    inks = [read_ink(ROOT / f"examples/{name}.json")[0] for name in ("note", "phone", "cursive")]
    results = list(Recognizer(rom, "arm610").recognize_all(inks))
    counts = {
        "cycles": sum(result.cycles for result in results),
        "ram": max(result.ram_bytes for result in results),
        "rom": find_rom(rom).stat().st_size,
    }
    assert all(counts[name] <= most for name, most in RECORDED[rom].items()), counts
