"""Each writer, from words that are given, against a reader that is not ours."""

import io
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import poppler
import pytest
from markdown_it import MarkdownIt
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import Link

from inkrom import Ink, Result, Word
from inkrom.conversion import md, pdf, svg
from inkrom.conversion.document import Document
from inkrom.conversion.pdf_objects import add_stream, value
from inkrom.ink import parse_ink, plane
from inkrom.ink.look import Colour, Look, Mark, Paper, Pen

A5 = Paper((0, 0, 420, 595), 1.0)
RED = Pen(Colour(1, 0, 0), 6)


def word(text, box, line=1, **more):
    return Word(text, 1.0, (), (), box, line, 1, **more)


def page(*words, drawing=(), paper=A5, pen=RED, unread=()):
    """Each word's ink is the frame of its box."""
    strokes = [*(plane.rectangle(*w.box) for w in words), *drawing]
    ink = Ink(strokes, look=Look([pen] * len(strokes), unread, paper))
    words = tuple(replace(w, strokes=(n,)) for n, w in enumerate(words))
    return ink, Result("", "", words)


def lines(*rows):
    """A page of (indent, text) or text."""
    rows = [(0, row) if isinstance(row, str) else row for row in rows]
    return [
        word(text, (20 + x + 60 * n, 30 * line, 70 + x + 60 * n, 30 * line + 20), line)
        for line, (x, row) in enumerate(rows, 1)
        for n, text in enumerate(row.split())
    ]


def written(writer, *pages):
    return writer.write([Document(pages)], "my notes.x")["my notes.x"]


def html(*rows):
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    return parser.render(written(md, page(*lines(*rows))).decode())


@poppler.needs_poppler
class TestPdf:
    def test_words_of_any_script_lie_on_their_ink_and_make_a_line(self):
        words = [
            word("Größe", (20, 40, 90, 66)),
            word("œuf", (100, 41, 140, 74)),
            word("(a\\", (150, 54, 190, 66)),
            word("東京😀", (200, 44, 280, 66)),
        ]
        content = written(pdf, page(*words))
        assert poppler.text_of(content).strip() == "Größe œuf (a\\ 東京😀"
        for given, (_, box) in zip(words, poppler.pages_of(content)[0], strict=True):
            assert poppler.overlap(np.array(given.box), np.array(box)) > 0.8
        assert PdfReader(io.BytesIO(content), strict=True).pages[0].extract_text().split() == [
            w.text for w in words
        ]

    def test_ink_keeps_its_colours_and_widths_and_the_text_is_unseen(self):
        yellow = Mark(np.array([[20.0, 200], [200, 200]]), Pen(Colour(1, 1, 0), 20).highlighting())
        dot = [[300, 300]]
        sheet = page(word("hidden", (20, 40, 200, 100)), drawing=[dot], unread=[yellow])
        pixels = poppler.pixels_of(written(pdf, sheet))
        assert pixels.shape == (595, 420, 3)
        assert (pixels[38:42, 100] == (255, 0, 0)).all() and (pixels[300, 300] == (255, 0, 0)).all()
        assert (pixels[45:95, 25:195] == 255).all()
        assert np.allclose(pixels[192:208, 100], (255, 255, 153), atol=2)

    @pytest.mark.parametrize("turn", [90, 180, 270])
    def test_turned_words_run_the_way_that_they_were_written(self, turn):
        turned = plane.turn(np.radians(turn), (200, 200))
        boxes = (plane.rectangle(x, 100, x + 80, 125) for x in (100, 190))
        first, second = (plane.bounds([plane.moved(box, turned)]) for box in boxes)
        content = written(
            pdf, page(word("turned", first, turn=turn), word("text", second, turn=turn))
        )
        assert poppler.text_of(content).strip() == "turned text"
        assert poppler.overlap(np.array(first), np.array(poppler.pages_of(content)[0][0][1])) > 0.8

    def test_white_ink_gets_dark_paper(self):
        sheet = page(word("a", (20, 40, 200, 100)), pen=Pen(Colour(1, 1, 1), 6))
        pixels = poppler.pixels_of(written(pdf, sheet))
        assert pixels[40, 100].min() == 255 and pixels[300, 300].max() < 60

    @pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
    @pytest.mark.parametrize("paper", [A5, Paper()])
    def test_ink_of_any_size_is_on_a_page_that_viewers_show(self, unit, paper):
        words = [word(t, tuple(np.multiply((x, -40, x + 60, -20), unit))) for t, x in (("a", 0),)]
        content = written(pdf, page(*words, paper=paper))
        assert max(PdfReader(io.BytesIO(content)).pages[0].mediabox) <= 14_400
        assert poppler.text_of(content).split() == ["a"]

    def test_a_page_that_was_never_written_on_keeps_its_place(self):
        ink, result = page(*lines("third"))
        pages = poppler.pages_of(
            written(pdf, page(*lines("first")), (replace(ink, page=3), result))
        )
        assert [[text for text, _ in words] for words in pages] == [["first"], [], ["third"]]

    @pytest.mark.parametrize("rotation", [0, 90, 180, 270])
    def test_an_annotated_pdf_keeps_everything_and_gains_the_text_once(self, rotation):
        original = annotated(rotation)
        content = original
        for _ in range(2):
            inks = parse_ink(content, "f")
            left, top, right, bottom = plane.bounds(inks[1].strokes)
            words = (word("note", (left, -bottom, right, -top)),)
            results = [Result("", "", ()), Result("", "note", words)]
            document = Document(list(zip(inks, results, strict=True)), content)
            content = pdf.write([document], "f")["f"]
        pixels = poppler.pixels_of(content, 2)
        assert (pixels == poppler.pixels_of(original, 2)).all()
        first, second = poppler.pages_of(content)
        assert [text for text, _ in first] == ["typed"]
        assert sorted(text for text, _ in second) == ["note", "typed"]
        ys, xs = np.nonzero((pixels[..., 0] > 200) & (pixels[..., 1] < 100))
        inked = np.array([xs.min(), ys.min(), xs.max(), ys.max()])
        assert poppler.overlap(inked, np.array(dict(second)["note"])) > 0.8
        assert PdfReader(io.BytesIO(content)).metadata.author == "Ada"


def annotated(rotation):
    """Two pages that share their content and resources. The second has a red frame of ink."""
    writer = PdfWriter()
    writer.add_metadata({"/Author": "Ada"})
    font = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}
    resources = writer._add_object(value({"/Font": {"/F": font}}))
    stream = add_stream(writer, b"2 0 0 2 0 0 cm BT /F 9 Tf 40 40 Td (typed) Tj ET")
    for _ in range(2):
        sheet = writer.add_blank_page(400, 500)
        keys = {"/Resources": resources, "/Contents": stream, "/Rotate": rotation}
        sheet.update(value(keys | {"/CropBox": [30, 20, 380, 460]}))
    frame = plane.rectangle(100, 300, 200, 360).ravel().tolist()
    note = {"/Subtype": "/Ink", "/Rect": [95, 295, 205, 365], "/C": [1, 0, 0], "/InkList": [frame]}
    writer.add_annotation(1, value(note | {"/BS": {"/W": 2}}))
    writer.add_annotation(0, Link(rect=(0, 0, 9, 9), target_page_index=1))
    writer.write(content := io.BytesIO())
    return content.getvalue()


class TestSvg:
    def test_its_ink_reads_back_and_its_text_stays_text(self):
        ink, result = page(*lines("<b> a&b", "é\1"))
        content = written(svg, (ink, result))
        texts = ElementTree.fromstring(content).iterfind(".//{*}text")
        assert ["".join(text.itertext()).strip() for text in texts] == ["<b> a&b", "é"]
        (back,) = parse_ink(content, "f")
        assert np.allclose(np.concatenate(back.strokes) * 0.75, np.concatenate(ink.strokes))
        assert {pen.colour for pen in back.look.pens} == {RED.colour}

    def test_pages_lie_one_below_another(self):
        (back,) = parse_ink(written(svg, page(*lines("a")), page(*lines("b"))), "f")
        assert (back.strokes[1] - back.strokes[0])[:, 1].min() * 0.75 >= 595


class TestMarkdown:
    def test_lists_nest_and_continue_as_they_were_indented(self):
        rows = ["Shop", "- eggs and", (60, "ham"), (60, "- brown"), "[ ] call", "[x] pay", "end"]
        assert written(md, page(*lines(*rows))).decode() == (
            "Shop\n\n- eggs and\n  ham\n  - brown\n- [ ] call\n- [x] pay\n\nend\n"
        )

    def test_an_empty_line_parts_paragraphs(self):
        assert html("a", "b", "", "", "c") == "<p>a\nb</p>\n<p>c</p>\n"

    def test_a_picture_stays_in_its_column(self):
        places = {"a": (20, 20), "b": (20, 300), "c": (250, 20), "d": (250, 300)}
        words = [
            word(text, (x, y, x + 70, y + 20), n, block=n)
            for n, (text, (x, y)) in enumerate(places.items(), 1)
        ]
        text = written(md, page(*words, drawing=[plane.ellipse(20, 100, 120, 200)])).decode()
        assert [part[0] for part in text.split("\n\n")] == [*"a!bcd"]

    def test_nothing_that_is_written_makes_markup(self):
        rng = np.random.default_rng(0)
        parts = [*"#*_`<>[]()!&|~=+-\\:.1a  ", "&amp;", "<b>", "](x)", "---", "1. ", "```"]
        for _ in range(300):
            rows = [" ".join("".join(rng.choice(parts, 5)).split()) or "a" for _ in range(2)]
            if not any(row.startswith(("- ", "[ ] ")) for row in rows):
                shown = ElementTree.fromstring(f"<div>{html(*rows)}</div>")
                assert {element.tag for element in shown.iter()} == {"div", "p"}, rows
                assert "".join(shown.itertext()).split() == " ".join(rows).split()

    def test_a_drawing_is_a_picture_in_its_place_and_an_underline_is_not(self):
        words = [word("above", (20, 20, 90, 40)), word("below", (20, 300, 90, 320), 2)]
        drawing = [[[20, 44], [90, 45]], plane.ellipse(50, 100, 200, 250), [[205, 150], [300, 150]]]
        files = md.write([Document([page(*words, drawing=drawing)])], "my notes.md")
        link = "![Drawing](my%20notes-drawings/1-1.svg)"
        assert files.pop("my notes.md").decode() == f"above\n\n{link}\n\nbelow\n"
        (name,) = files
        assert name == "my notes-drawings/1-1.svg"
        assert [len(stroke) for stroke in parse_ink(files[name], "f")[0].strokes] == [65, 2]
