"""The native library, as `python -m toolchain.native` built it."""

from importlib import import_module
from pathlib import Path
from typing import Any

from inkrom.errors import InkromError

_PATH = Path(__file__).parent.parent / "_built" / "libinkrom.so"
if not _PATH.exists():
    raise InkromError(f"{_PATH}: the native library is not built; run `make rom`")

ffi: Any = import_module("inkrom._built.bindings").ffi
lib: Any = ffi.dlopen(str(_PATH))
