"""The packaging backend: hatchling, with the C and the ROMs built on the way into a wheel.

An editable install builds nothing and so fetches no compiler: there, `make rom` does the work.
"""

import os
import platform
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

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_wheel",
]

ROOT = Path(__file__).resolve().parent.parent


def get_requires_for_build_wheel(config_settings: object = None) -> list[str]:
    """Building the ROMs runs inkrom itself."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    return [*project["dependencies"], *project["optional-dependencies"]["build"]]


def platform_tag() -> str:
    if sys.platform == "darwin":
        return f"macosx_13_0_{platform.machine()}"
    return f"manylinux_2_17_{platform.machine()}"


def run_module(*arguments: str | Path) -> None:
    # pip's isolated environment is on PYTHONPATH too.
    paths = [str(ROOT / "host"), *filter(None, [os.environ.get("PYTHONPATH")])]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
    subprocess.run([sys.executable, "-m", *arguments], cwd=ROOT, env=environment, check=True)


class BuildEverything(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        run_module("toolchain.native")
        run_module("toolchain.arm610")
        for recipe in sorted(ROOT.glob("roms/*.toml")):
            run_module("inkrom", "rom", "build", recipe)
        # cffi opens the libraries at run time, so one wheel serves every Python.
        build_data.update(pure_python=False, tag=f"py3-none-{platform_tag()}")
        for path in sorted(ROOT.glob("roms/**/*")):
            if path.is_file() and path.suffix not in (".npz", ".py", ".pyc"):
                place = path.relative_to(ROOT / "roms")
                build_data["force_include"][str(path)] = f"inkrom/_built/{place}"
        for pattern in ("LICENSE", "NOTICE", "target/include/*.h", "target/src/*/*.[ch]"):
            for path in sorted(ROOT.glob(pattern)):
                place = path.relative_to(ROOT)
                build_data["force_include"][str(path)] = f"inkrom/_built/project/{place}"
