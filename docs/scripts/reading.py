"""Draws docs/images/reading.png: the examples, and what the default ROM reads in them."""

from pathlib import Path

import matplotlib.pyplot as plt

import inkrom

ROOT = Path(__file__).resolve().parents[2]


def main() -> None:
    recognizer = inkrom.Recognizer()
    figure, panels = plt.subplots(1, 3, figsize=(9, 2), width_ratios=(5, 2, 4), layout="tight")
    for panel, name in zip(panels, ("note", "cursive", "phone"), strict=True):
        ink = inkrom.read_ink(ROOT / f"examples/{name}.json")[0]
        for stroke in ink.strokes:
            panel.plot(stroke[:, 0], -stroke[:, 1], "#1b2a5b", marker=".", markersize=0.8)
        text = recognizer.recognize(ink).text
        panel.set_aspect("equal", "datalim")
        panel.text(0.5, -0.05, text, transform=panel.transAxes, ha="center", va="top", size=13)
        panel.axis("off")
    figure.savefig(ROOT / "docs/images/reading.png", dpi=100)


if __name__ == "__main__":
    main()
