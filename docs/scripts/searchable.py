"""Makes examples/notebook.xopp, in a synthetic hand, and draws docs/images/searchable.png.

The picture shows the PDF as Poppler draws it, with the places where Poppler finds a word.
"""

import gzip
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import ArrayLike

import inkrom
from inkrom.corpus.synthetic import write
from inkrom.ink import plane

ROOT = Path(__file__).resolve().parents[2]
NOTEBOOK = ROOT / "examples/notebook.xopp"
SOUGHT = "water"
WIDTH, HEIGHT, SCALE = 340, 220, 0.09
BLUE, RED, GREEN = "#1b2a8bff", "#b3261eff", "#1e7a3cff"


def drawn(strokes: Iterable[ArrayLike], colour: str) -> str:
    paths = (" ".join(f"{value:.1f}" for value in np.ravel(points)) for points in strokes)
    return "".join(f'<stroke tool="pen" color="{colour}" width="1.3">{p}</stroke>\n' for p in paths)


def written(text: str, x: float, y: float, colour: str = BLUE, joined: bool = False) -> str:
    strokes = write(text, 1, joined).strokes
    corner = plane.bounds(strokes)[:2]
    return drawn(((points - corner) * SCALE + (x, y) for points in strokes), colour)


def notebook() -> bytes:
    house = (
        [(240, 80), (240, 135), (310, 136), (311, 80)],
        [(230, 85), (275, 45), (321, 86)],
        [(266, 135), (266, 105), (283, 105), (284, 135)],
    )
    pages = (
        written("Garden plans", 20, 18, RED)
        + written("- water the roses", 20, 62)
        + written("- order more seeds", 20, 94)
        + written("the shed needs water", 20, 172, joined=True)
        + drawn(house, GREEN),
        written("Friday", 20, 18, RED) + written("bring bread and apples", 20, 62),
    )
    paper = '<background type="solid" color="#ffffffff" style="plain"/>'
    body = "".join(
        f'<page width="{WIDTH}" height="{HEIGHT}">{paper}<layer>\n{page}</layer></page>\n'
        for page in pages
    )
    return gzip.compress(f'<xournal fileversion="4">\n{body}</xournal>\n'.encode(), mtime=0)


def main() -> None:
    NOTEBOOK.write_bytes(notebook())
    figure, panel = plt.subplots(figsize=(5, 3.3), layout="tight")
    with tempfile.TemporaryDirectory() as folder:
        (pdf,) = inkrom.convert(NOTEBOOK, folder).written
        subprocess.run(["pdftoppm", "-png", "-singlefile", pdf, pdf.with_suffix("")], check=True)
        panel.imshow(plt.imread(pdf.with_suffix(".png")), extent=(0, WIDTH, HEIGHT, 0))
        words = subprocess.check_output(["pdftotext", "-bbox", "-l", "1", pdf, "-"])
    for word in ElementTree.fromstring(words).iterfind(".//{*}word"):
        if word.text == SOUGHT:
            box = (float(word.attrib[edge]) for edge in ("xMin", "yMin", "xMax", "yMax"))
            panel.fill(*plane.rectangle(*box).T, color="#ffd400", alpha=0.35, linewidth=0)
    panel.set(xticks=[], yticks=[], title=f"{pdf.name}, searched for “{SOUGHT}”")
    panel.spines[:].set_color("#bbbbbb")
    figure.savefig(ROOT / "docs/images/searchable.png", dpi=110)


if __name__ == "__main__":
    main()
