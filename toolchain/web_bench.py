"""Read ink natively and with the web package in Node: `python -m toolchain.web_bench ROM FILE...`.

Speeds are by the processor time of one thread, and include each side's scaling and results.
"""

import json
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from inkrom import Ink, InkromError, Recognizer, read_ink
from inkrom.export.folder import write_export
from inkrom.export.web import web_files
from inkrom.runtime.setup import Setup

KERNELS = {"fast": "SIMD", "portable": "portable", "plain": "plain"}
WARM_UP_INKS = 10

_PROGRAM = """
import { readFileSync } from "node:fs";
import { Recognizer } from "./inkrom.js";

const { kernel, inks, warmUp } = JSON.parse(readFileSync(0));
const recognizer = await Recognizer.open({ kernel });
const read = (some) => some.map((strokes) => recognizer.recognize(strokes).text);
read(inks.slice(0, warmUp));
const start = process.cpuUsage();
const texts = read(inks);
console.log(JSON.stringify([texts, process.cpuUsage(start).user / 1e6]));
"""


def read_natively(rom: str, inks: Sequence[Ink]) -> tuple[list[str], float]:
    recognizer = Recognizer(rom)
    for ink in inks[:WARM_UP_INKS]:
        recognizer.recognize(ink)
    start = time.process_time()
    return [recognizer.recognize(ink).text for ink in inks], time.process_time() - start


def read_in_node(package: str, kernel: str, inks: Sequence[Ink]) -> tuple[list[str], float]:
    strokes = [[stroke.tolist() for stroke in ink.strokes] for ink in inks]
    request = json.dumps({"kernel": kernel, "inks": strokes, "warmUp": WARM_UP_INKS}).encode()
    command = ["node", "--input-type=module", "--eval", _PROGRAM]
    texts, seconds = json.loads(subprocess.check_output(command, cwd=package, input=request))
    return texts, seconds


def main(rom: str, *paths: str) -> None:
    inks = [ink for path in paths for ink in read_ink(path)]
    files = web_files(Setup(rom))
    print(f"The package has {sum(map(len, files.values())):,} bytes.")
    native_texts, native_seconds = read_natively(rom, inks)
    runs = {"native": (native_texts, native_seconds)}
    with TemporaryDirectory() as package:
        write_export(Path(package), files)
        runs |= {f"Node, {name}": read_in_node(package, k, inks) for k, name in KERNELS.items()}
    characters = len("".join("".join(native_texts).split()))
    print(f"{'':14}  characters a second  of native  native texts")
    for name, (texts, seconds) in runs.items():
        same = sum(text == native for text, native in zip(texts, native_texts, strict=True))
        speeds = f"{characters / seconds:19,.0f}  {native_seconds / seconds:9.2f}"
        print(f"{name:14}  {speeds}  {same} of {len(inks)}")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    try:
        main(*sys.argv[1:])
    except (InkromError, FileNotFoundError) as error:
        sys.exit(str(error))
