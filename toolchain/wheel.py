"""The packaging backend: hatchling, with the C and the ROMs built on the way into a wheel.

An editable install builds nothing and so fetches no compiler: there, `make rom` does the work.
"""

import os
import subprocess
import sys
import tomllib
from pathlib import Path
from typing import Any

from hatchling.build import (
    build_editable,
    build_sdist,
    build_wheel,
    get_requires_for_build_editable,
)
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

from toolchain.platforms import PLATFORMS, this_platform

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_wheel",
]

ROOT = Path(__file__).resolve().parent.parent
PACK_FOR = "INKROM_PACK_FOR"
"""In the environment: a platform. The ROMs are built already, and are the same for every one."""


def get_requires_for_build_wheel(config_settings: object = None) -> list[str]:
    """Building the ROMs runs inkrom itself."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    return [*project["dependencies"], *project["optional-dependencies"]["build"]]


def run_module(*arguments: str | Path) -> None:
    # pip's isolated environment is on PYTHONPATH too.
    paths = [str(ROOT / "host"), *filter(None, [os.environ.get("PYTHONPATH")])]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
    subprocess.run([sys.executable, "-m", *arguments], cwd=ROOT, env=environment, check=True)


def build_code_and_roms() -> None:
    for code in ("native", "arm610", "wasm"):
        run_module(f"toolchain.{code}")
    for recipe in sorted(ROOT.glob("roms/*.toml")):
        run_module("inkrom", "rom", "build", "--languages", "all", recipe)


class BuildEverything(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        from toolchain import native  # needs the compiler, which only a wheel's build has

        if name := os.environ.get(PACK_FOR):
            platform = PLATFORMS[name]
        else:
            platform = this_platform()
            build_code_and_roms()
        # cffi opens the library at run time, so one wheel serves every Python.
        build_data.update(pure_python=False, tag=f"py3-none-{platform.wheel_tag}")
        library = native.library(platform)
        build_data["force_include"][str(library)] = f"inkrom/_built/{platform.library}"
        for path in sorted(ROOT.glob("roms/**/*")):
            # A ROM's ELF repeats its model, and the symbols are in _built already.
            if path.is_file() and path.suffix not in (".elf", ".npz", ".py", ".pyc"):
                place = path.relative_to(ROOT / "roms")
                build_data["force_include"][str(path)] = f"inkrom/_built/{place.as_posix()}"
        for pattern in ("LICENSE", "NOTICE", "target/include/*.h", "target/src/*/*.[ch]"):
            for path in sorted(ROOT.glob(pattern)):
                place = path.relative_to(ROOT)
                build_data["force_include"][str(path)] = f"inkrom/_built/project/{place.as_posix()}"
