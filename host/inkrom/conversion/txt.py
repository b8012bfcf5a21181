"""Plain text, as `inkrom recognize` prints it."""

from collections.abc import Sequence

from inkrom.conversion.document import Document, Files


def write(documents: Sequence[Document], name: str) -> Files:
    pages = (result.text for document in documents for _, result in document.pages)
    return {name: "".join(f"{text}\n" for text in pages).encode()}
