"""reMarkable notebooks: ID.content lists the pages, which are files in the folder ID.

A zip may hold several, as a copy of the tablet's own folder does.
"""

import os
import posixpath
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from inkrom.errors import InkromError
from inkrom.ink import json_ink, limits
from inkrom.ink.apps import remarkable
from inkrom.ink.errors import NotInkError
from inkrom.ink.model import Ink
from inkrom.ink.reader import load
from inkrom.ink.source import Source
from inkrom.ink.text import natural_order

Read = Callable[[str], bytes]


def read(source: Source) -> Iterator[Ink]:
    if source.zip:
        return _notebooks(source.zip.names, source.zip.read, source)
    if source.path is None:
        raise NotInkError("has no ink: it only lists a notebook's pages; zip it with them")
    folder = source.path.parent
    names = [path.relative_to(folder).as_posix() for path in files_of(source.path)]
    return _notebooks(names, lambda name: source.tally.unpacked(load(str(folder / name))), source)


def files_of(content: Path) -> list[Path]:
    """All that is read of a notebook on a disk."""
    found = content.with_suffix("").glob("*.rm")
    pages = [page for page in found if page.is_file() and not page.name.startswith("._")]
    limits.require(len(pages), limits.ARCHIVE_MEMBERS, "files in a notebook")
    pages.sort(key=lambda page: natural_order(page.name))
    return [content, *filter(Path.is_file, [content.with_suffix(".metadata")]), *pages]


def title_of(content: Path) -> str:
    """The name that the tablet shows."""
    title = _metadata_of(content).get("visibleName")
    return title if isinstance(title, str) else ""


def is_in_trash(content: Path) -> bool:
    return _is_trashed(_metadata_of(content))


def _metadata_of(content: Path) -> dict[str, Any]:
    with suppress(InkromError):
        if (path := content.with_suffix(".metadata")).is_file():
            return _table(load(os.fspath(path)))
    return {}


def _is_trashed(metadata: dict[str, Any]) -> bool:
    return bool(metadata.get("deleted")) or metadata.get("parent") == "trash"


def _notebooks(names: list[str], read: Read, source: Source) -> Iterator[Ink]:
    folders: dict[str, dict[str, str]] = {}
    for name in names:
        if name.endswith(".rm"):
            folder, file = posixpath.split(name)
            folders.setdefault(folder, {})[file.removesuffix(".rm")] = name
    tables = {n: n for n in names if n.endswith((".content", ".metadata"))}
    contents = [name for name in tables if name.endswith(".content")]
    notebooks = []
    for folder, pages in folders.items():
        # A notebook that is alone may have been renamed apart from its folder.
        own = contents[0] if len(contents) == len(folders) == 1 else f"{folder}.content"
        content, metadata = (
            _table(read(name)) if name in tables else {} for name in (own, f"{folder}.metadata")
        )
        if len(folders) == 1 or not _is_trashed(metadata):
            notebooks.append((natural_order(str(metadata.get("visibleName", ""))), pages, content))
    before = 0
    for _, pages, content in sorted(notebooks, key=lambda notebook: notebook[0]):
        order = _page_order(content, pages)
        landscape = content.get("orientation") == "landscape"
        for number, member in enumerate(order, before + 1):
            if member is not None:  # a page that was never written on has no file
                yield replace(
                    remarkable.page_of(read(member), source.tally, landscape), page=number
                )
        before += len(order)


def _table(content: bytes) -> dict[str, Any]:
    text = content.decode("utf-8-sig", "replace")
    table = json_ink.parse(text) if text.strip() else {}
    return table if isinstance(table, dict) else {}


def _page_order(content: dict[str, Any], pages: dict[str, str]) -> list[str | None]:
    if "cPages" in content:
        listed = sorted(content["cPages"]["pages"], key=lambda p: p.get("idx", {}).get("value", ""))
        return [pages.get(page["id"]) for page in listed if not _is_deleted(page)]
    # Early software named the files by position.
    order = [
        pages.get(name) or pages.get(str(n)) for n, name in enumerate(content.get("pages") or ())
    ]
    return order if any(order) else list(pages.values())


def _is_deleted(page: dict[str, Any]) -> bool:
    mark = page.get("deleted")
    return bool(mark.get("value", True) if isinstance(mark, dict) else mark)
