"""The native library, as `python -m toolchain.native` built it."""

import sys
from importlib import import_module
from pathlib import Path
from typing import Any

from inkrom.errors import InkromError

_NAME = {"win32": "inkrom.dll", "darwin": "libinkrom.dylib"}.get(sys.platform, "libinkrom.so")
_PATH = Path(__file__).parent.parent / "_built" / _NAME
if not _PATH.exists():
    raise InkromError(f"{_PATH}: the native library is not built; run `make rom`")

ffi: Any = import_module("inkrom._built.bindings").ffi
lib: Any = ffi.dlopen(str(_PATH))
