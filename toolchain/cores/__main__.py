"""`python -m toolchain.cores [FILE...]`: size and speed, by default on examples/."""

import sys

from inkrom.errors import InkromError
from inkrom.export.amalgam import amalgamate, definitions
from inkrom.export.sizes import arena_sizes
from inkrom.ink import read_ink
from inkrom.rom.switches import Switches
from inkrom.runtime.backend import Kernel, Options
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup
from toolchain.cores.boards import report_boards
from toolchain.cores.build import CORES, build
from toolchain.cores.machine import CoreBackend, Machine
from toolchain.native import ROOT, BuildError


def report(files: list[str]) -> None:
    inks = [ScaledInk(ink).raw for file in files for ink in read_ink(file)]
    print("| ROM | Core | Code | Stack | Arena | Instructions a character | Portable kernel |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for rom in ("print", "full"):
        setup = Setup(rom)
        expected = list(map(setup.open("native").recognize, inks))
        characters = sum(len("".join(result.text.split())) for result in expected)
        arena = arena_sizes(setup).whole_ink
        source = definitions(Switches.of(setup.sections)) + amalgamate()
        for core in CORES:
            machine, counts = Machine(core, build(core, source)), []
            for kernel in (Kernel.FAST, Kernel.PORTABLE)[: 1 + (core == "Cortex-M4")]:
                engine = CoreBackend(machine, setup.rom.model, Options(kernel=kernel), arena)
                machine.instructions.value = 0
                if list(map(engine.recognize, inks)) != expected:
                    raise InkromError(f"{rom} reads differently on the {core}")
                counts.append(int(round(machine.instructions.value / max(characters, 1), -3)))
            figures = [f"{n:,}" for n in (len(machine.code), machine.stack_bytes(), arena, *counts)]
            print("|", " | ".join([f"`{rom}`", core, *figures, "the same"][:7]), "|", flush=True)


try:
    report(sys.argv[1:] or sorted(map(str, ROOT.glob("examples/*.json"))))
    print()
    report_boards()
except (BuildError, InkromError) as error:
    sys.exit(str(error))
