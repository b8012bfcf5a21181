"""XML, parsed with no entities and within the limits."""

from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from inkrom.errors import InkromError
from inkrom.ink import limits


def parse(text: str) -> Element:
    """The document's root. Namespace prefixes are dropped from tags."""
    limits.require(text.count("<"), limits.XML_TAGS, "XML tags")
    limits.require(text.count("="), limits.XML_ATTRIBUTES, "XML attributes")
    tree = TreeBuilder()
    depth = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        limits.require(depth, limits.NESTING, "levels of nesting")
        tree.start(tag.rpartition(":")[2], attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        tree.end(tag.rpartition(":")[2])

    def refuse_declarations(_name: str, _system: object, _public: object, declares: int) -> None:
        if declares:
            raise InkromError("its DOCTYPE declares XML entities or defaults, which are never read")

    def refuse_entity(name: str, _is_parameter: int) -> None:
        raise InkromError(f"uses the XML entity {name[:40]}; entities are never expanded")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = tree.data
    parser.StartDoctypeDeclHandler = refuse_declarations
    parser.SkippedEntityHandler = refuse_entity
    body = text.lstrip()  # pasted XML often has a blank line before its declaration
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        line = error.lineno + text.count("\n", 0, len(text) - len(body))
        cause = expat.ErrorString(error.code)
        raise InkromError(f"line {line}: the XML is cut short or damaged ({cause})") from error
    return tree.close()
