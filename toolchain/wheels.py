"""Build wheels into dist/, after `make rom`: `python -m toolchain.wheels [PLATFORM...]`."""

import os
import sys
from pathlib import Path

import click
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


@click.command()
@click.argument("names", nargs=-1, type=click.Choice([*PLATFORMS, "here"]))
@click.option("--into", "folder", type=Path, default=native.ROOT / "dist", help="Default: dist.")
def main(names: tuple[str, ...], folder: Path) -> None:
    """Build the wheels of these platforms, or of all."""
    for name in track(names or list(PLATFORMS), "wheels"):
        wheel = build(PLATFORMS.get(name, native.THIS_PLATFORM), folder)
        print(f"{wheel.stat().st_size:>12,} bytes  {wheel.name}", flush=True)


if __name__ == "__main__":
    try:
        main()
    except native.BuildError as error:
        sys.exit(str(error))
