"""Build wheels into dist/, after `make rom`: `python -m toolchain.wheels [PLATFORM...]`."""

import os
import sys
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

from inkrom.progress import track
from toolchain import native
from toolchain.platforms import PLATFORMS, Platform
from toolchain.wheel import PACK_FOR


def build(platform: Platform, folder: Path) -> Path:
    os.environ[PACK_FOR] = platform.name
    try:
        builder = WheelBuilder(str(native.ROOT))
        return Path(*builder.build(directory=str(folder), versions=["standard"]))
    finally:
        del os.environ[PACK_FOR]


def main(names: list[str]) -> None:
    if unknown := set(names) - set(PLATFORMS):
        sys.exit(f"no platform {min(unknown)}; there are {', '.join(PLATFORMS)}")
    for name in track(names or list(PLATFORMS), "wheels"):
        wheel = build(PLATFORMS[name], native.ROOT / "dist")
        print(f"{wheel.stat().st_size:>12,} bytes  {wheel.relative_to(native.ROOT)}", flush=True)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except native.BuildError as error:
        sys.exit(str(error))
