"""Every format: how it is told by its content, and the module that reads it.

A new format takes a line here, and a module with `read(source: Source) -> Iterable[Ink]`.
The module is imported only when a file needs it. It may take its file to be sound: what a
missing or mistyped value raises is reported as damage.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from inkrom.ink.source import Source

Test = Callable[[Source], object]


class Format(NamedTuple):
    name: str
    module: str
    claims: Test
    suffixes: str = ""
    """Those that only ink has. A file so named that no format claims is broken, not foreign."""


def _starts(pattern: bytes) -> Test:
    return lambda source: re.match(pattern, source.data)


def _says(pattern: str) -> Test:
    return lambda source: re.search(pattern, source.text)


def _holds(pattern: str) -> Test:
    return lambda source: source.holds(pattern)


def _has(*paths: str) -> Test:
    return lambda source: any(source.has(*path.split(".")) for path in paths)


def _is(key: str, pattern: str) -> Test:
    return lambda source: source.has(key) and re.fullmatch(pattern, str(source.json[key]))


def _is_xml(root: str, holding: str = "") -> Test:
    return lambda source: re.fullmatch(root, source.root.tag) and _says(holding)(source)


is_pdf = _starts(rb"(?s)[^<{\[]{0,1024}?%PDF-\d")
_PNG_SCENE = rb"(?s)\x89PNG.*tEXtapplication/vnd\.excalidraw"
_SCENE = r"# Drawing\s*```(compressed-)?json|<!-- payload-type:application/vnd\.excalidraw"
_BSON = rb"(?s)....[\1-\x12](v|ni|z)\0"
_MULTIPART = r"\n(?i:content-type: *application/inkml\+xml)"
_RNOTE = ("data.engine_snapshot", "data.store_snapshot", "data.sheet.strokes_state")
_TLDRAW = ("tldrawFileFormatVersion", "tldraw", "document.store", "document.pageStates")

# Binary formats come first, then text that holds JSON or XML, then the widest nets.
# fmt: off
FORMATS = (
    Format("reMarkable", "apps.remarkable", _starts(rb"reMarkable \.?lines"), ".rm"),
    Format("Supernote", "apps.supernote", _starts(rb"(note|mark)?SN_FILE_"), ".note .mark"),
    Format("Saber", "apps.saber", _starts(_BSON), ".sbn2 .sbn .sba"),
    Format("Excalidraw", "apps.excalidraw", _starts(_PNG_SCENE), ".excalidraw"),
    Format("Office", "apps.office", _holds(r"\[Content_Types\]\.xml|(word|ppt|xl)/.*\.xml")),
    Format("reMarkable", "apps.remarkable_notebook", _holds(r".*\.(rm|content)"), ".rmdoc .rmn"),
    Format("zip", "standards.bundle", lambda source: source.zip),
    Format("PDF", "standards.pdf", is_pdf),
    Format("Excalidraw", "apps.excalidraw", _says(_SCENE)),
    Format("tldraw", "apps.tldraw", _says("_START_OF_TLDRAW_DATA_"), ".tldr .writing .drawing"),
    Format("OneNote", "apps.onenote", _says(_MULTIPART)),
    Format("Xournal", "apps.xournal", _is_xml("xournal|MrWriter"), ".xopp .xoj"),
    Format("Obsidian Ink", "apps.obsidian_ink", _is_xml("svg", "<(tldraw|ink-canvas)[ >]")),
    Format("SVG", "standards.svg", _is_xml("svg")),
    Format("InkML", "standards.inkml", _is_xml(".+"), ".inkml"),
    Format("Rnote", "apps.rnote", _has(*_RNOTE), ".rnote"),
    Format("Excalidraw", "apps.excalidraw", _is("type", "excalidraw(/clipboard)?")),
    Format("tldraw", "apps.tldraw", _has(*_TLDRAW, "schema.sequences", "schema.recordVersions")),
    Format("Saber", "apps.saber", lambda s: s.has("v") and (s.has("z") or s.has("s"))),
    Format("reMarkable", "apps.remarkable_notebook", _is("fileType", "notebook|pdf|epub|")),
    Format("Konva", "apps.konva", _is("className", "Stage|Layer|FastLayer|Group")),
    Format("Fabric.js", "apps.fabric", lambda s: s.has("objects") and '"left"' in s.text),
    Format("JSON", "standards.json_shapes", lambda source: source.json is not None),
    Format("UNIPEN", "standards.unipen", _says(r"(?m)^[ \t]*\.(PEN_DOWN|SEGMENT|COORD)\b")),
    Format("CSV", "standards.table", lambda source: source.text.strip()),
)
# fmt: on
