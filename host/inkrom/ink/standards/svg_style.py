"""The properties of an SVG element: its attributes, style sheets and style, in their cascade."""

from functools import lru_cache
from xml.etree.ElementTree import Element

import tinycss2

from inkrom.ink import limits

Style = dict[str, str]

_INHERITED = (
    "stroke",
    "stroke-width",
    "stroke-opacity",
    "fill",
    "fill-opacity",
    "color",
    "visibility",
)
_OWN = ("display", "opacity", "transform", "mask", "mix-blend-mode")
_KNOWN = frozenset(_INHERITED + _OWN)


class Styles:
    def __init__(self, root: Element, tally: limits.Tally) -> None:
        self._from_sheets: dict[Element, Style] = {}
        if sheets := "\n".join(sheet.text or "" for sheet in root.iter("style")).strip():
            self._match(sheets, root, tally)

    def of(self, element: Element, parent: Style) -> Style:
        own = {key: value.strip() for key, value in element.items() if key in _KNOWN}
        own |= self._from_sheets.get(element, {}) | _declarations(element.get("style", ""))
        inherited = {key: parent[key] for key in _INHERITED if key in parent}
        return inherited | {key: value for key, value in own.items() if value != "inherit"}

    def _match(self, sheets: str, root: Element, tally: limits.Tally) -> None:
        import cssselect2

        limits.require(len(sheets), limits.PATH_CHARACTERS, "characters in a style sheet")
        matcher, selectors = cssselect2.Matcher(), 0
        for rule in tinycss2.parse_stylesheet(sheets, skip_comments=True, skip_whitespace=True):
            if rule.type == "qualified-rule" and (
                own := _declarations(tinycss2.serialize(rule.content))
            ):
                try:
                    for selector in cssselect2.compile_selector_list(rule.prelude):
                        matcher.add_selector(selector, own)
                        selectors += 1
                except cssselect2.SelectorError:
                    continue  # as a browser does
        for wrapper in cssselect2.ElementWrapper.from_xml_root(root).iter_subtree():
            tally.charge(selectors)
            for *_, pseudo_element, own in matcher.match(wrapper):
                if not pseudo_element:
                    self._from_sheets.setdefault(wrapper.etree_element, {}).update(own)


@lru_cache(maxsize=64)
def _declarations(text: str) -> Style:
    limits.require(len(text), limits.PATH_CHARACTERS, "characters in a style sheet")
    return {
        item.lower_name: tinycss2.serialize(item.value).strip()
        for item in tinycss2.parse_blocks_contents(text, skip_comments=True)
        if item.type == "declaration" and item.lower_name in _KNOWN
    }
