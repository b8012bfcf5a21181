"""The generated blocks of the README and the manual.

A page marks one with `<!-- generated: NAME -->` above it and `<!-- end -->` below.
"""

import re
from pathlib import Path

from inkrom.files import write_atomically
from toolchain.manual import commands, keys, tables
from toolchain.manual.source import Figures
from toolchain.native import ROOT

BLOCK = re.compile(r"(<!-- generated: ([\w ]+) -->\n).*?(<!-- end -->)", re.DOTALL)


def pages() -> list[Path]:
    return [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def rewritten(page: str, figures: Figures) -> str:
    def block(match: re.Match[str]) -> str:
        start, name, end = match.groups()
        if name.startswith("keys of "):
            return f"{start}{keys.key_table(keys.SHAPES[name.removeprefix('keys of ')])}\n{end}"
        if name == "commands":
            return f"{start}{commands.reference()}\n{end}"
        return f"{start}{tables.TABLES[name](figures)}\n{end}"

    return BLOCK.sub(block, page)


def rewrite_pages(figures: Figures) -> None:
    for path in pages():
        before = path.read_text("utf-8")
        if (after := rewritten(before, figures)) != before:
            write_atomically(path, after.encode())
