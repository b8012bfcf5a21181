"""Invisible text in a PDF.

Every character is one blank glyph, and a table tells the viewer which character it stands for.
So any script can be searched, and no typeface has to be shipped.
"""

import io
from collections.abc import Iterable
from functools import cache
from typing import Any

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from pypdf import PdfWriter

from inkrom.conversion.lines import Line, Run
from inkrom.conversion.pdf_objects import add, add_stream, value
from inkrom.ink.plane import Matrix

_EM, _ADVANCE, _ASCENT, _DESCENT = 1000, 500, 800, -200
_HEIGHT_STEP = 100
_NAME = "InkromBlank"
_TABLE_ROWS = 100  # the most that one section may have


class Typesetter:
    """Sets the text of all of one PDF's pages. Call `finish` after the last."""

    def __init__(self, writer: PdfWriter) -> None:
        self._writer = writer
        self._codes = {" ": 1}
        self._heights: set[tuple[int, int]] = set()
        self.fonts = add(writer, {})
        """For the resources of whatever holds the text."""

    def operators(self, lines: Iterable[Line], to_pdf: Matrix) -> str:
        parts = []
        for line in lines:
            # Type stands up from its baseline, so its y is the opposite of the line's.
            (a, c, e), (b, d, f) = (to_pdf @ line.turned)[:2].tolist()
            parts.append(f"q {a:.0f} {b:.0f} {-c:.0f} {-d:.0f} {e:.2f} {f:.2f} cm BT 3 Tr")
            for run in line.runs:
                stretch = (run.right - run.left) / (len(run.text) * line.size * _ADVANCE / _EM)
                # Few viewers can tell where words part without a space, and some drop a lone one.
                text = run.text if run is line.runs[-1] else f"{run.text} "
                parts.append(
                    f"{self._font(run, line.size)} {line.size:.2f} Tf {100 * stretch:.1f} Tz "
                    f"1 0 0 1 {run.left:.2f} {-run.baseline:.2f} Tm <{self._encoded(text)}> Tj"
                )
            parts.append("ET Q")
        return "".join(f"{part}\n" for part in parts)

    def finish(self) -> None:
        writer = self._writer
        program = add_stream(writer, _font_program(), {"/Length1": len(_font_program())})
        glyphs = add_stream(writer, b"\0\0" + b"\0\1" * len(self._codes))
        characters = add_stream(writer, self._character_table().encode())
        fonts: Any = self.fonts.get_object()
        for ascent, descent in sorted(self._heights):
            name = f"/{_NAME}{ascent}_{descent}"
            descriptor = {
                "/Type": "/FontDescriptor",
                "/FontName": name,
                "/FontFile2": program,
                "/Flags": 5,  # of fixed pitch, and not Latin
                "/FontBBox": [0, -descent, _ADVANCE, ascent],
                "/Ascent": ascent,
                "/Descent": -descent,
                "/CapHeight": ascent,
                "/ItalicAngle": 0,
                "/StemV": 80,
            }
            face = {
                "/Type": "/Font",
                "/Subtype": "/CIDFontType2",
                "/BaseFont": name,
                "/CIDSystemInfo": {
                    "/Registry": b"Adobe",
                    "/Ordering": b"Identity",
                    "/Supplement": 0,
                },
                "/FontDescriptor": add(writer, descriptor),
                "/CIDToGIDMap": glyphs,
                "/DW": _ADVANCE,
            }
            font = {
                "/Type": "/Font",
                "/Subtype": "/Type0",
                "/BaseFont": name,
                "/Encoding": "/Identity-H",
                "/DescendantFonts": [add(writer, face)],
                "/ToUnicode": characters,
            }
            fonts[value(f"/F{ascent}_{descent}")] = add(writer, font)

    def _font(self, run: Run, size: float) -> str:
        """One that is as tall and as deep as the word.

        A size for each word would fit too, but viewers would then not see the words as a line.
        """
        ascent, descent = (
            max(round(reach / size * _EM / _HEIGHT_STEP) * _HEIGHT_STEP, _HEIGHT_STEP // 4)
            for reach in (run.baseline - run.top, run.bottom - run.baseline)
        )
        self._heights.add((ascent, descent))
        return f"/F{ascent}_{descent}"

    def _encoded(self, text: str) -> str:
        return "".join(f"{self._codes.setdefault(c, len(self._codes) + 1):04x}" for c in text)

    def _character_table(self) -> str:
        rows = [
            f"<{code:04x}> <{character.encode('utf-16-be', 'replace').hex()}>\n"
            for character, code in self._codes.items()
        ]
        sections = (rows[at : at + _TABLE_ROWS] for at in range(0, len(rows), _TABLE_ROWS))
        return (
            "/CIDInit /ProcSet findresource begin\n12 dict begin\nbegincmap\n"
            "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n"
            "/CMapName /Adobe-Identity-UCS def\n/CMapType 2 def\n"
            "1 begincodespacerange\n<0000> <ffff>\nendcodespacerange\n"
            + "".join(f"{len(some)} beginbfchar\n{''.join(some)}endbfchar\n" for some in sections)
            + "endcmap\nCMapName currentdict /CMap defineresource pop\nend\nend\n"
        )


@cache
def _font_program() -> bytes:
    """The glyph is a diagonal: it paints nothing, but has a box for viewers that select by one."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, _DESCENT))
    pen.lineTo((_ADVANCE, _ASCENT))
    pen.closePath()
    glyphs = {".notdef": TTGlyphPen(None).glyph(), "blank": pen.glyph()}
    builder = FontBuilder(_EM, isTTF=True)
    builder.updateHead(created=2**31, modified=2**31)  # the same bytes each time
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({})
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (_ADVANCE, 0)))
    builder.setupHorizontalHeader(ascent=_ASCENT, descent=_DESCENT)
    builder.setupNameTable({"familyName": _NAME, "styleName": "Regular", "psName": _NAME})
    builder.setupPost()
    content = io.BytesIO()
    builder.save(content)
    return content.getvalue()
