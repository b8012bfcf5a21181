"""Writing an export into a folder, without harm to what its owner put or changed there."""

import hashlib
import json
import os
from collections.abc import Mapping
from pathlib import Path

from inkrom.errors import InkromError
from inkrom.files import read_bytes, write_atomically

MANIFEST = ".inkrom-export.json"
"""The digests of what the last export wrote."""
_VERSION = 1


def write_export(folder: Path, files: Mapping[str, bytes], *, force: bool = False) -> None:
    """Writes nothing if it would replace a file that is not as an export left it."""
    written = _last_export(folder)

    def is_as_written(name: str) -> bool:
        return (folder / name).is_file() and _digest(read_bytes(folder / name)) == written.get(name)

    def is_up_to_date(name: str) -> bool:
        return (folder / name).is_file() and read_bytes(folder / name) == files[name]

    changed = [name for name in files if not is_up_to_date(name)]
    owned = [n for n in changed if os.path.lexists(folder / n) and not is_as_written(n)]
    if owned and not force:
        raise InkromError(
            f"{folder}: would replace your own {', '.join(owned)}; "
            "choose another folder, or give --force"
        )
    for name in changed:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        write_atomically(folder / name, files[name])
    for name in written.keys() - files.keys():
        if folder.resolve() in (folder / name).resolve().parents and is_as_written(name):
            (folder / name).unlink()
    digests = {name: _digest(content) for name, content in files.items()}
    manifest = json.dumps({"version": _VERSION, "sha256": digests}, indent=2)
    write_atomically(folder / MANIFEST, f"{manifest}\n".encode())


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _last_export(folder: Path) -> dict[str, str]:
    """Without a manifest that makes sense, every file counts as the owner's."""
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        return dict(manifest["sha256"]) if manifest["version"] == _VERSION else {}
    except (OSError, ValueError, KeyError, TypeError):
        return {}
