"""What each application shows is read, where it shows it; and what cannot be read says why."""

import gzip
import json
import math
import os
import subprocess
import sys
import zlib
from itertools import pairwise
from pathlib import Path

import app_writers as apps
import numpy as np
import pytest
from ink_writers import FINELINER, STROKES, own_json, read, rm_layers, strokes_of, zipped
from lzstring import LZString

from inkrom import InkromError, read_ink
from inkrom.ink import limits, lz_string
from inkrom.ink.errors import NotInkError

A, B = [[0, 0], [10, 0], [10, 4]], [[20, 20], [30, 25], [31, 29]]
HIDDEN_LAYER = '<LAYERINFO:[{"layerId"#1,"isVisible"#false}]>'


def svg_with(attributes):
    return apps.svg_file(apps.svg_path(A) + apps.svg_path(B, attributes))


def supernote_with(**keys):
    trails = [apps.supernote_trail(A), apps.supernote_trail(B, **keys)]
    return apps.supernote_file(trails, fields=HIDDEN_LAYER)


def canvas_with(**keys):
    return json.dumps([{"points": A, "width": 2}, {"points": B, "width": 2} | keys])


UNSEEN = {
    "deleted in Excalidraw": apps.scene(apps.freedraw(A), apps.freedraw(B, isDeleted=True)),
    "an Excalidraw arrow": apps.scene(apps.freedraw(A), apps.freedraw(B, type="arrow")),
    "a broad, faint pen": apps.scene(
        apps.freedraw(A, strokeWidth=1), apps.freedraw(B, strokeWidth=8, opacity=30)
    ),
    "tldraw's highlighter": apps.tldraw_file(
        apps.tldraw_shape("a", A), apps.tldraw_shape("b", B, kind="highlight")
    ),
    "Rnote's marker": apps.rnote_file((0, {"user_layer": 0}, A), (1, "highlighter", B)),
    "Saber's highlighter": apps.saber_note(
        [apps.saber_stroke(A), apps.saber_stroke(B, ty="Highlighter")]
    ),
    "erased on a Supernote": supernote_with(status=-99),
    "Supernote's eraser": supernote_with(grey=255),
    "Supernote's lasso": supernote_with(pen=4),
    "Supernote's marker": supernote_with(pen=11, grey=157),
    "Supernote's hidden layer": supernote_with(layer=1),
    "a hidden annotation": apps.pdf_file(apps.pdf_ink([A]) + apps.pdf_ink([B], "/F 2")),
    "a PDF highlighter": apps.pdf_file(apps.pdf_ink([A]) + apps.pdf_ink([B], "/IT/InkHighlight")),
    "display none": svg_with('style="display: none"'),
    "visibility hidden": svg_with('visibility="hidden"'),
    "no opacity": svg_with('stroke-opacity="0"'),
    "only defined": apps.svg_file(f"<defs>{apps.svg_path(B)}</defs>{apps.svg_path(A)}"),
    "under a mask": apps.svg_file(
        '<g display="none"><path id="e" d="M20 20 30 25 31 29" fill="none" stroke="black"/></g>'
        '<mask id="m"><rect width="99" height="99" fill="white"/><use href="#e"/></mask>'
        f'<g mask="url(#m)">{apps.svg_path(A)}{apps.svg_path(B)}</g>'
    ),
    "a canvas's eraser": canvas_with(compositeOperation="destination-out"),
    "invisible in Fabric": json.dumps(
        {"objects": [apps.fabric_path(A), apps.fabric_path(B, visible=False)]}
    ),
    "the Finder's attributes": zipped({"a.json": own_json([A]), "__MACOSX/._a.json": "\0\5"}),
}


@pytest.mark.parametrize("name", UNSEEN)
def test_what_is_not_shown_as_writing_is_not_read(name):
    assert strokes_of(UNSEEN[name]) == [A]


QUARTER_TURN = [[100, 50], [100, 60], [96, 60]]
PLACED = {
    "Excalidraw turns about the middle": (
        apps.scene(apps.freedraw(A, angle=math.pi / 2)),
        [[7, -3], [7, 7], [3, 7]],
    ),
    "tldraw turns with a parent": (
        apps.tldraw_file(
            apps.tldraw_shape("g", kind="group", x=100, y=40, rotation=math.pi / 2),
            apps.tldraw_shape("a", A, parent="g", x=10),
        ),
        QUARTER_TURN,
    ),
    "Saber's offset": (apps.saber_note([apps.saber_stroke(A, ox=3, oy=4)]), np.add(A, (3, 4))),
    "an SVG transform": (
        apps.svg_file(apps.svg_path(A, 'transform="translate(100 50) rotate(90)"')),
        QUARTER_TURN,
    ),
    "an SVG view box": (
        apps.svg_file(apps.svg_path(A), 'width="40" height="40" viewBox="-1 0 20 20"'),
        [[2, 0], [22, 0], [22, 8]],
    ),
    "a turned PDF page": (
        apps.pdf_file(apps.pdf_ink([A]), "/Rotate 90"),
        [[0, 0], [0, 10], [-4, 10]],
    ),
    "a stretched, flipped frame": (
        apps.pptx_file([A], (100, 50), (20, 12), 'flipH="1"'),
        [[120, 50], [100, 50], [100, 62]],
    ),
}


@pytest.mark.parametrize("name", PLACED)
def test_what_is_moved_is_read_where_it_shows(name):
    content, points = PLACED[name]
    assert np.allclose(strokes_of(content), [points])


def test_remarkables_shader_is_a_wash_over_ink_and_a_pen_apart_from_it():
    over, apart = [[0, 0], [50, 50]], [[100, 100], [150, 150]]
    assert strokes_of(rm_layers(5, [(FINELINER, A), (23, over)])) == [A]
    assert strokes_of(rm_layers(5, [(FINELINER, A), (23, apart)])) == [A, apart]


def test_pages_follow_their_numbers_and_not_their_place_in_the_file():
    pages = [[apps.supernote_trail([[number, 0]])] for number in range(1, 12)]
    inks = read(apps.supernote_file(*pages))
    assert [(ink.page, ink.strokes[0][0, 0]) for ink in inks] == [(n, n) for n in range(1, 12)]


OUTLINE = '<path d="M0 0H9V9Z"/>'
NOT_INK = {
    "only filled outlines": apps.svg_file(OUTLINE),
    "filled outlines or pictures": apps.svg_file(OUTLINE * 40 + apps.svg_path(A)),
    "flattened into the page": apps.pdf_file("<</Subtype/Stamp>>"),
    "it is a picture": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
    "GoodNotes": zipped({"index.notes.pb": ""}),
    "FeatureCollection": '{"type": "FeatureCollection", "features": [{"geometry": '
    '{"type": "LineString", "coordinates": [[1, 2], [3, 4]]}}]}',
    "by a rule not known here": json.dumps(
        {"items": [{"x": x, "y": 500, "points": A} for x in (100, 200)]}
    ),
}


@pytest.mark.parametrize("cause", NOT_INK)
def test_what_is_not_pen_strokes_says_what_it_is(cause):
    with pytest.raises(NotInkError, match=cause):
        read(NOT_INK[cause])


def test_lz_string_agrees_with_a_library():
    rng = np.random.default_rng(0)
    for size in range(1, 300, 7):
        text = "".join(rng.choice([*"aab{} é€"], size))
        assert lz_string.unpack(LZString().compressToBase64(text)) == text


def nested(opening, closing, inner=""):
    return opening * 101 + inner + closing * 101


def doubling_svg(levels):
    uses = "".join(f'<g id="{n + 1}">' + f'<use href="#{n}"/>' * 2 + "</g>" for n in range(levels))
    return apps.svg_file(f'<defs><g id="0"/>{uses}</defs><use href="#{levels}"/>')


def tldraw_chain():
    names = ["page:1", *map(str, range(102))]
    return apps.tldraw_file(*(apps.tldraw_shape(b, A, a) for a, b in pairwise(names)))


LARGE = apps.scene(apps.freedraw(A, text="a" * 30_000))
OVER_A_LIMIT = {
    "lz-string": lambda: apps.obsidian_note(LZString().compressToBase64(LARGE)),
    "an embedded scene": lambda: apps.excalidraw_export(zlib.compress(LARGE.encode())),
    "gzip": lambda: gzip.compress(LARGE.encode()),
    "zip members in all": lambda: zipped(
        {f"{n}.svg": apps.svg([A]) + " " * 6000 for n in range(4)}
    ),
    "zips in zips": lambda: zipped(
        {"a.zip": zipped({"a.zip": zipped({"a.zip": zipped({"a.json": own_json([A])})})})}
    ),
    "SVG that doubles": lambda: doubling_svg(40),
    "SVG that uses itself": lambda: apps.svg_file('<g id="a"><use href="#a"/></g>'),
    "SVG groups": lambda: apps.svg_file(nested("<g>", "</g>")),
    "tldraw parents": tldraw_chain,
    "Konva groups": lambda: nested(
        '{"className": "Group", "children": [', "]}", '{"className": ""}'
    ),
    "Fabric groups": lambda: nested('{"left": 0, "objects": [', "]}", '{"objects": [{}]}'),
}


@pytest.mark.parametrize("name", OVER_A_LIMIT)
def test_a_small_file_cannot_ask_for_much(name, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 200_000 if name == "tldraw parents" else 20_000)
    content = OVER_A_LIMIT[name]()
    assert len(content) < limits.FILE_BYTES
    with pytest.raises(InkromError, match="over the limit"):
        read(content)


@pytest.mark.parametrize("limit", ["INK_POINTS", "INK_STROKES"])
@pytest.mark.parametrize("name", apps.WRITERS)
def test_every_reader_keeps_to_the_limits(name, limit, monkeypatch):
    content = apps.WRITERS[name](STROKES)
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(InkromError, match="over the limit"):
        read(content)


def test_a_file_that_ink_names_is_not_opened(tmp_path):
    other = tmp_path / "other.svg"
    other.write_text(apps.svg_file(apps.svg_path(B, 'id="b"')))
    links = f'<use href="other.svg#b"/><image href="{other}"/>'
    (tmp_path / "a.svg").write_text(apps.svg_file(links + apps.svg_path(A)))
    assert [stroke.tolist() for stroke in read_ink(tmp_path / "a.svg")[0].strokes] == [A]
    (tmp_path / "b.pptx").write_bytes(apps.pptx_file([A], (0, 0), (9, 9), target=other))
    with pytest.raises(InkromError, match="damaged"):
        read_ink(tmp_path / "b.pptx")


def test_a_containers_library_is_imported_only_for_its_files():
    script = (
        "import sys, inkrom.cli.convert, inkrom.cli.recognize, inkrom;"
        "inkrom.read_ink('examples/hello.json'); print(*sys.modules)"
    )
    root = Path(__file__).parents[2]
    environment = os.environ | {"PYTHONPATH": str(root / "host")}
    said = subprocess.check_output([sys.executable, "-c", script], cwd=root, env=environment)
    heavy = {"pypdf", "bson", "svgelements", "tinycss2", "charset_normalizer", "fontTools"}
    assert not heavy & set(said.decode().split())


def test_a_kind_of_stroke_is_read_however_it_is_spelled_and_refused_if_it_is_unknown():
    assert strokes_of(apps.scene(apps.freedraw(A, type=" FreeDraw"))) == [A]
    for content in (
        apps.scene(apps.freedraw(A), apps.freedraw(B, type="brush")),
        apps.tldraw_file(apps.tldraw_shape("a", A), apps.tldraw_shape("b", B, kind="brush")),
        apps.konva([A, B]).replace("Line", "brush", 1),
        json.dumps({"objects": [apps.fabric_path(A), apps.fabric_path(B, type="brush")]}),
    ):
        with pytest.raises(InkromError, match="of the kind 'brush'"):
            read(content)
