"""SVG's lengths, transforms, viewports and shapes."""

import re
from xml.etree.ElementTree import Element

import svgelements

from inkrom.ink import limits, plane
from inkrom.ink.plane import Matrix

Size = tuple[float, float]

_LENGTH = re.compile(r"\s*([-+]?[\d.]+(?:[eE][-+]?\d+)?)([a-z%]*)\s*")
_PIXELS = {"in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4, "pt": 4 / 3, "pc": 16, "em": 16, "ex": 8}
_ALIGNMENT = re.compile(r"x(Min|Mid|Max)Y(Min|Mid|Max)")
_SHARES = {"Min": 0.0, "Mid": 0.5, "Max": 1.0}


def length(text: str | None, whole: float, default: float = 0.0) -> float:
    """In pixels. `whole` is what 100% stands for."""
    if not (found := _LENGTH.fullmatch(text or "")):
        return default
    return float(found[1]) * (whole / 100 if found[2] == "%" else _PIXELS.get(found[2], 1))


def pair(element: Element, across: str, down: str, size: Size) -> Size:
    return length(element.get(across), size[0]), length(element.get(down), size[1])


def transform(text: str | None) -> Matrix:
    if not text or text == "none":
        return plane.IDENTITY
    limits.require(len(text), limits.ROW_CHARACTERS, "characters in one transform")
    parsed = svgelements.Matrix(text, ppi=96)
    return plane.matrix(*(float(getattr(parsed, name)) for name in "abcdef"))


def viewport(
    element: Element, outer: Size | None, use: Element | None
) -> tuple[Matrix, Size, Size]:
    """What an svg or symbol element does to its content, and its size outside and inside."""
    box = [float(value) for value in element.get("viewBox", "").replace(",", " ").split()]
    whole = outer or (tuple(box[2:]) if box else (0, 0))
    given = element.attrib | (use.attrib if use is not None else {})
    width, height = (
        length(given.get(k), w, w) for k, w in zip(("width", "height"), whole, strict=True)
    )
    corner = plane.shift(*pair(element, "x", "y", outer)) if outer else plane.IDENTITY
    if not box or min(*box[2:], width, height) <= 0:
        return corner, (width, height), (width, height)
    left, top, inner_width, inner_height = box
    across, down, spare = width / inner_width, height / inner_height, (0.0, 0.0)
    if "none" not in (rule := element.get("preserveAspectRatio", "")):
        across = down = (max if "slice" in rule else min)(across, down)
        x, y = aligned.groups() if (aligned := _ALIGNMENT.search(rule)) else ("Mid", "Mid")
        spare = (
            _SHARES[x] * (width - inner_width * across),
            _SHARES[y] * (height - inner_height * down),
        )
    fitted = plane.shift(*spare) @ plane.scale(across, down) @ plane.shift(-left, -top)
    return corner @ fitted, (width, height), (inner_width, inner_height)


def paths(element: Element, size: Size) -> list[plane.Path]:
    """Of a path, polyline, polygon or line: one from each lift of the pen to the next."""
    if element.tag == "line":
        line = plane.Path(pair(element, "x1", "y1", size))
        line.add(pair(element, "x2", "y2", size))
        return [line]
    data = element.get("d" if element.tag == "path" else "points", "").strip()
    limits.require(len(data), limits.PATH_CHARACTERS, "characters in one path")
    if data and element.tag != "path":
        data = f"M{data}{'Z' * (element.tag == 'polygon')}"
    found: list[plane.Path] = []
    for segment in svgelements.Path(data):
        if isinstance(segment, svgelements.Move):
            found.append(plane.Path((segment.end.x, segment.end.y)))
            continue
        curved = isinstance(segment, svgelements.Arc) and segment.sweep
        for piece in segment.as_cubic_curves() if curved else [segment]:
            names = ("control", "control1", "control2", "end")
            found[-1].add(
                *((p.x, p.y) for name in names if (p := getattr(piece, name, None)) is not None)
            )
    return [path for path in found if path.pieces]
