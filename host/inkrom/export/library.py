"""What every export for firmware has: the C, the model, their sizes and their terms."""

import textwrap
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from string import Template

import numpy as np

from inkrom.corpus.synthetic import write
from inkrom.export.amalgam import amalgamate, definitions, project_text
from inkrom.export.sizes import arena_sizes, code_size, stack_size
from inkrom.export.trim import trim
from inkrom.files import read_bytes
from inkrom.runtime.setup import Setup
from inkrom.shipped import ROMS

Files = dict[str, bytes]
"""Contents by path."""

_TEMPLATES = Path(__file__).with_name("templates")
_HEADER_END = "#ifdef __cplusplus\n}"
_BYTES_A_LINE = 24
_FIELD_SAMPLES = {"number": "2048", "phone": "5550123", "money": "$25", "time": "10:30"}


def fill(name: str, **values: object) -> bytes:
    return Template(read_bytes(_TEMPLATES / f"{name}.in").decode()).substitute(values).encode()


class Library:
    """`without` names parts of the code to leave out."""

    def __init__(self, setup: Setup, without: Iterable[str] = ()) -> None:
        self.setup, self.switches = trim(setup, without)
        self.arenas = arena_sizes(self.setup, self.switches)
        self._charset = setup.options.charset or setup.alphabet.characters
        images = {
            name: getattr(self.setup.options, name) for name in ("lexicon", "words", "writer")
        }
        self.images: Files = {"model": self.setup.rom.model} | {
            n: i for n, i in images.items() if i
        }

    @cached_property
    def flash(self) -> dict[str, int]:
        sizes = {name: len(image) for name, image in self.images.items()}
        return sizes | {"code, about": code_size(self.setup)}

    @property
    def ram(self) -> dict[str, int]:
        return {"arena": self.arenas.whole_ink, "stack, at most": stack_size(self.switches)}

    def header(self) -> bytes:
        start, end, rest = project_text("target/include/inkrom.h").rpartition(_HEADER_END)
        own = fill("inkrom.h", switches=definitions(self.switches), **self.arenas._asdict())
        return f"{start}{own.decode()}\n{end}{rest}".encode()

    def sources(self, folder: str = "") -> Files:
        options = self.setup.options
        fields = {name: f"{{{name}.bytes, {len(image)}}}" for name, image in self.images.items()}
        model = fields.pop("model")
        fields |= {"context": _string(options.context), "charset": _string(options.charset)}
        fields |= {"overlaid": "1"} if options.overlaid else {}
        data = fill(
            "inkrom_model.c",
            arrays="\n".join(_array(name, image) for name, image in self.images.items()),
            model=model,
            options="\n".join(f"    .{name} = {value}," for name, value in fields.items()),
        )
        return {f"{folder}inkrom.c": amalgamate().encode(), f"{folder}inkrom_model.c": data}

    def terms(self) -> Files:
        files = {name: project_text(name).encode() for name in ("LICENSE", "NOTICE")}
        return files | {"NOTICE.words": read_bytes(ROMS / "language/NOTICE")}

    def example(self, template: str) -> bytes:
        """A program with some synthetic ink in it, which the options should be able to read."""
        context = self.setup.options.context or ""
        texts = [_FIELD_SAMPLES.get(context, "hello"), "HELLO", "2048"]
        texts = ["A", "a", "2"] if context == "char" else texts
        text = next((text for text in texts if set(text) <= set(self._charset)), texts[0])
        strokes = write(text).strokes
        ink = fill(
            "ink.c",
            points=_list(f"{{{x},{y}}}" for x, y in np.concatenate(strokes).astype(int)),
            stroke_ends=_list(map(str, np.cumsum([len(stroke) for stroke in strokes]))),
        )
        return fill(template, text=text, ink=ink.decode())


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
