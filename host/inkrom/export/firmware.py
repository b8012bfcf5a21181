"""The files of an export."""

import textwrap
from collections.abc import Iterable
from pathlib import Path
from string import Template

import numpy as np

from inkrom.corpus.synthetic import write
from inkrom.export.amalgam import amalgamate, project_text
from inkrom.export.arena import arena_sizes
from inkrom.files import read_bytes
from inkrom.runtime.setup import Setup
from inkrom.shipped import ROMS

_TEMPLATES = Path(__file__).with_name("templates")
_HEADER_END = "#ifdef __cplusplus\n}"
_BYTES_A_LINE = 24


def firmware_files(setup: Setup) -> dict[str, bytes]:
    """Contents by file name."""
    options = setup.options
    images = {"model": setup.rom.model}
    images |= {name: getattr(options, name) for name in ("lexicon", "words", "writer")}
    images = {name: image for name, image in images.items() if image}
    fields = {name: f"{{{name}.bytes, {len(image)}}}" for name, image in images.items()}
    model = fields.pop("model")
    fields |= {"context": _string(options.context), "charset": _string(options.charset)}
    fields |= {"overlaid": "1"} if options.overlaid else {}
    hello = write("hello").strokes
    texts = {
        "inkrom.h": _header(setup),
        "inkrom.c": amalgamate(frames="FNET" in setup.sections),
        "inkrom_model.c": _fill(
            "inkrom_model.c",
            arrays="\n".join(_array(name, image) for name, image in images.items()),
            model=model,
            options="\n".join(f"    .{name} = {value}," for name, value in fields.items()),
        ),
        "example.c": _fill(
            "example.c",
            points=_list(f"{{{x},{y}}}" for x, y in np.concatenate(hello).astype(int)),
            stroke_ends=_list(map(str, np.cumsum([len(stroke) for stroke in hello]))),
        ),
        "Makefile": _fill("Makefile"),
        "CMakeLists.txt": _fill("CMakeLists.txt"),
        "LICENSE": project_text("LICENSE"),
        "NOTICE": project_text("NOTICE"),
    }
    files = {name: text.encode() for name, text in texts.items()}
    files["NOTICE.words"] = read_bytes(ROMS / "language/NOTICE")
    return files | {f"inkrom_{name}.bin": image for name, image in images.items()}


def _fill(name: str, **values: object) -> str:
    return Template(read_bytes(_TEMPLATES / f"{name}.in").decode()).substitute(values)


def _header(setup: Setup) -> str:
    start, end, rest = project_text("target/include/inkrom.h").rpartition(_HEADER_END)
    return f"{start}{_fill('inkrom.h', **arena_sizes(setup)._asdict())}\n{end}{rest}"


def _list(items: Iterable[str]) -> str:
    return textwrap.indent(textwrap.fill(", ".join(items), 96), "    ")


def _array(name: str, image: bytes) -> str:
    rows = (image[at : at + _BYTES_A_LINE] for at in range(0, len(image), _BYTES_A_LINE))
    body = "".join(f"{','.join(map(str, row))},\n" for row in rows)
    return f"static const IMAGE({len(image)}) {name} = {{{{\n{body}}}}};\n"


def _string(text: str | None) -> str:
    """Octal escapes, so that no text can end the string, or make a trigraph."""
    if text is None:
        return "NULL"
    spelled = (chr(b) if bytes([b]).isalnum() else f"\\{b:03o}" for b in text.encode())
    return f'"{"".join(spelled)}"'
