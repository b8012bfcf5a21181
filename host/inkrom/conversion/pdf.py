"""Searchable PDF: the ink as vectors, under invisible text."""

import io
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from pypdf import PageObject, PdfWriter
from pypdf.generic import NullObject

from inkrom.conversion.document import Document, Files
from inkrom.conversion.lines import set_lines
from inkrom.conversion.pdf_objects import add_stream, value
from inkrom.conversion.pdf_text import Typesetter
from inkrom.conversion.sheet import STEPS, Sheet, Style, sheets_of
from inkrom.ink import plane
from inkrom.ink.look import Colour
from inkrom.ink.model import Ink
from inkrom.ink.standards.pdf import opened, to_shown
from inkrom.runtime.results import Word

Pages = Iterable[tuple[Ink, Sequence[Word]]]

_TEXT = "/InkromText"


def write(documents: Sequence[Document], name: str) -> Files:
    book = None
    for document in documents:
        pages = ((ink, result.words) for ink, result in document.pages)
        if document.pdf is None:
            book = book or _Book.blank(name.rpartition(".")[0] or name)
            book.draw(pages)
            continue
        with opened(document.pdf) as original:
            if book:
                book.writer.append(original)
            else:  # a clone also keeps the forms, layers and metadata
                book = _Book(PdfWriter(clone_from=original))
                book.writer.pdf_header = max(original.pdf_header, "%PDF-1.4")
            book.annotate(len(book.writer.pages) - len(original.pages), pages)
    assert book
    return {name: book.content()}


def searchable_pdf(pages: Pages, title: str = "") -> bytes:
    """A page for each ink, with its words."""
    book = _Book.blank(title)
    book.draw(pages)
    return book.content()


class _Book:
    def __init__(self, writer: PdfWriter) -> None:
        self.writer = writer
        self._typesetter = Typesetter(writer)

    @classmethod
    def blank(cls, title: str) -> "_Book":
        writer = PdfWriter()
        writer.pdf_header = "%PDF-1.4"  # the first with transparency
        writer.add_metadata(
            {"/Producer": "inkrom", "/Title": title.encode(errors="replace").decode()}
        )
        return cls(writer)

    def draw(self, pages: Pages) -> None:
        for sheet in sheets_of(pages):
            page = self.writer.add_blank_page(round(sheet.width, 2), round(sheet.height, 2))
            to_pdf = plane.matrix(1, 0, 0, -1, 0, sheet.height)
            text = self._typesetter.operators(sheet.lines, to_pdf)
            styles = {trace.style for trace in (*sheet.beneath, *sheet.strokes)}
            opacities = set(map(_percent, styles))
            states = {f"/A{percent}": {"/CA": percent / 100} for percent in sorted(opacities)}
            resources = {"/Font": self._typesetter.fonts, "/ExtGState": states}
            stream = add_stream(self.writer, _paper(sheet).encode() + _ink(sheet) + text.encode())
            page.update(value({"/Resources": resources, "/Contents": stream}))

    def annotate(self, before: int, pages: Pages) -> None:
        """Add the words to pages that are there, after the first `before`."""
        for ink, words in pages:
            if words:
                page = self.writer.pages[before + ink.page - 1]
                lines = set_lines(words, plane.scale(*ink.axis_scale))
                to_pdf = np.rint(np.linalg.inv(to_shown(page)))
                self._lay_under(page, self._typesetter.operators(lines, to_pdf))

    def content(self) -> bytes:
        self._typesetter.finish()
        content = io.BytesIO()
        self.writer.write(content)
        return content.getvalue()

    def _lay_under(self, page: PageObject, operators: str) -> None:
        """As a form that comes first, so that nothing in the page can move it.

        It replaces the form of an earlier conversion.
        """
        fonts = {"/Font": self._typesetter.fonts}
        keys = {"/Subtype": "/Form", "/BBox": list(page.mediabox), "/Resources": fonts}
        resources = _copy(page, "/Resources")  # pages may share theirs
        forms = _copy(resources, "/XObject")
        if _TEXT not in forms:
            old = page.get("/Contents", NullObject())
            content = old.get_object()  # a stream, a list of them, or nothing
            streams = content if isinstance(content, list) else [old] * isinstance(content, dict)
            call = add_stream(self.writer, f"q {_TEXT} Do Q\n".encode())
            page.update(value({"/Contents": [call, *streams]}))
        forms[_TEXT] = add_stream(self.writer, operators.encode(), keys)
        page.update(value({"/Resources": resources | {"/XObject": forms}}))


def _copy(holder: Any, key: str) -> dict[str, Any]:
    table = holder[key].get_object() if key in holder else None
    return dict(table.items()) if isinstance(table, dict) else {}


def _paper(sheet: Sheet) -> str:
    area = f"0 0 {sheet.width:.2f} {sheet.height:.2f} re"
    return f"{_rgb(sheet.colour)} rg {area} f\n" if sheet.colour else ""


def _ink(sheet: Sheet) -> bytes:
    parts = [f"q {1 / STEPS} 0 0 {-1 / STEPS} 0 {sheet.height:.2f} cm 1 J 1 j\n".encode()]
    last = None
    for style, path in sheet.paths(relative=False):
        if style != last:
            width = style.width * STEPS
            parts.append(f"{_rgb(style.colour)} RG /A{_percent(style)} gs {width:.1f} w\n".encode())
            last = style
        parts.append((b"%d %d m\n" + b"%d %d l\n" * (len(path) // 2 - 1) + b"S\n") % path)
    return b"".join([*parts, b"Q\n"])


def _rgb(colour: Colour) -> str:
    return f"{colour.red:.3f} {colour.green:.3f} {colour.blue:.3f}"


def _percent(style: Style) -> int:
    return round(100 * style.colour.alpha)
