"""What an InkML document's traceViews show of the traces in its definitions."""

from xml.etree.ElementTree import Element

from inkrom.errors import InkromError
from inkrom.ink import limits
from inkrom.ink.standards.inkml_context import name_of
from inkrom.ink.text import excerpt

_DATA = ("trace", "traceGroup", "traceView")

Tree = tuple[Element, range] | list["Tree"]
"""Some of a trace's points, or a group."""


class Views:
    def __init__(self, root: Element) -> None:
        self.shown: dict[Element, dict[range, None]] = {}
        """For each trace that is viewed, which of its points are, from 0, in the views' order."""
        self._named = {name_of(e): e for e in root.iter() if e.tag in _DATA and name_of(e)}
        self._visits = 0
        if root.find("definitions//trace") is not None:
            self._follow(root)

    def _follow(self, parent: Element) -> None:
        for child in parent:
            if child.tag == "traceView":
                self._show(self._tree(child, 0))
            elif child.tag == "traceGroup":
                self._follow(child)

    def _show(self, tree: Tree) -> None:
        if isinstance(tree, tuple):
            self.shown.setdefault(tree[0], {})[tree[1]] = None
        else:
            for branch in tree:
                self._show(branch)

    def _tree(self, element: Element, depth: int) -> Tree:
        self._visits += 1  # views of views can stand for a great many traces
        limits.require(self._visits, limits.BINARY_RECORDS, "viewed traces")
        limits.require(depth, limits.NESTING, "linked InkML views")
        if element.tag == "trace":
            return element, range(limits.INK_POINTS)
        reference = element.get("traceDataRef")
        if reference is None:
            return [self._tree(child, depth + 1) for child in element if child.tag in _DATA]
        target = self._named.get(reference.removeprefix("#"))
        first, last = (_indexes(element.get(key, "")) for key in ("from", "to"))
        return [] if target is None else _between(self._tree(target, depth + 1), first, last)


def _indexes(text: str) -> list[int]:
    parts = text.split(":") if text.strip() else []
    if not all(part.strip().isdecimal() and len(part) < 12 and int(part) for part in parts):
        raise InkromError(f"the traceView's range {excerpt(text)} is not made of counts from 1")
    return list(map(int, parts))


def _between(tree: Tree, first: list[int], last: list[int]) -> Tree:
    """Each index after the first goes one level deeper, into the first or last branch."""
    chosen = slice(first[0] - 1 if first else 0, last[0] if last else None)
    if isinstance(tree, tuple):
        return tree[0], tree[1][chosen]
    return [
        _between(tree[at], first[1:] * (at == chosen.start), last[1:] * (at + 1 == chosen.stop))
        for at in range(len(tree))[chosen]
    ]
