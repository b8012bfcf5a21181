"""The manual's pictures that show what the ROMs read, or their figures."""

import matplotlib.pyplot as plt

from toolchain.manual.source import Figures
from toolchain.manual.tables import NETS, of
from toolchain.native import ROOT

IMAGES = ROOT / "docs/images"


def draw(figures: Figures) -> None:
    for curve in of(figures, "gate").values():
        _gate(curve)
    if roms := of(figures, "speed"):
        _flash({rom: own["rom"] for rom, own in roms.items() if rom != "large"})


def _flash(roms: dict[str, dict[str, int]]) -> None:
    figure, panel = plt.subplots(figsize=(4.2, 3), layout="tight")
    starts = [0.0] * len(roms)
    for title, colour, belongs in (
        ("code", "#1b2a5b", lambda tag: tag == "code"),
        ("nets", "#2f4bc0", lambda tag: tag in NETS),
        ("language", "#a9b6e8", lambda tag: tag not in ("code", *NETS)),
    ):
        sizes = [sum(n for tag, n in own.items() if belongs(tag)) / 1024 for own in roms.values()]
        panel.barh(list(roms), sizes, 0.6, starts, color=colour, label=title)
        starts = [start + size for start, size in zip(starts, sizes, strict=True)]
    panel.invert_yaxis()
    panel.set_xlabel("Flash, KB")
    panel.legend(frameon=False, loc="upper right")
    panel.spines[["top", "right"]].set_visible(False)
    figure.savefig(IMAGES / "flash.png", dpi=110)


def _gate(curve: dict[str, list[float]]) -> None:
    figure, panel = plt.subplots(figsize=(6, 3.4), layout="tight")
    for title, (speed, error) in curve.items():
        panel.annotate(title, (speed, error), (-4, 6), textcoords="offset points", ha="center")
    panel.plot(*zip(*curve.values(), strict=True), "o-")
    panel.set(xlabel="Characters a second, modelled", ylabel="Word error, %")
    panel.margins(0.1)
    panel.grid(alpha=0.3)
    figure.savefig(IMAGES / "speed.png", dpi=100)
