"""Prints what `inkrom convert` costs beside `inkrom recognize`, on notebooks made of given pages.

python docs/scripts/convert_cost.py PAGES.jsonl [OPTION...]
"""

import gzip
import itertools
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from inkrom import Ink, read_ink

SIZES = (1, 20, 200)


def xournal_page(ink: Ink) -> str:
    strokes = (" ".join(f"{value:.2f}" for value in s.ravel().tolist()) for s in ink.strokes)
    return f"<page><layer>{''.join(f'<stroke>{s}</stroke>' for s in strokes)}</layer></page>"


def cost(*arguments: str | Path) -> str:
    """Seconds of processor time, and the peak of memory."""
    command = [sys.executable, "-m", "inkrom", *arguments, *sys.argv[2:]]
    _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
    if status:
        sys.exit(f"{command} failed")
    return f"{usage.ru_utime + usage.ru_stime:.1f} s, {usage.ru_maxrss / 1024:.0f} MB"


def main() -> None:
    # The same pages over and over, so that ten times the pages is ten times the ink.
    inks = read_ink(sys.argv[1])
    pages = [xournal_page(inks[n * len(inks) // SIZES[1]]) for n in range(SIZES[1])]
    print("| Pages | `recognize` | `convert` to PDF |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for size in SIZES:
            notebook = Path(folder, f"{size}.xopp")
            body = "".join(itertools.islice(itertools.cycle(pages), size))
            notebook.write_bytes(gzip.compress(f"<xournal>{body}</xournal>".encode(), 1))
            converting = cost("convert", notebook, "-o", notebook.with_suffix(".pdf"))
            print(f"| {size} | {cost('recognize', notebook)} | {converting} |", flush=True)


if __name__ == "__main__":
    main()
