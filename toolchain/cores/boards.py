"""The bare-metal example, built by GCC and booted in QEMU."""

import re
import subprocess
from pathlib import Path
from string import ascii_uppercase, digits
from tempfile import TemporaryDirectory

from inkrom.export.firmware import cortex_m_files
from inkrom.export.folder import write_export
from inkrom.export.library import Library
from inkrom.runtime.setup import Setup
from toolchain.native import BuildError


def report_boards() -> None:
    exports = {
        "`tiny`, one digit or capital": Setup(
            "tiny", context="char", charset=digits + ascii_uppercase
        ),
        **{f"`{rom}`": Setup(rom) for rom in ("tiny", "print", "full")},
    }
    print("| Bare metal, with the model | Board | Flash | Arena | Stack | It read |")
    print("|---|---|--:|--:|--:|---|")
    for title, setup in exports.items():
        files = cortex_m_files(Library(setup))
        with TemporaryDirectory() as folder:
            write_export(Path(folder), files)
            command = ["make", "--silent", "--no-print-directory", "-C", folder, "run"]
            done = subprocess.run(
                command, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False
            )
        if done.returncode:
            raise BuildError(done.stdout + done.stderr)
        text, *lines = done.stdout.splitlines()
        (board,) = re.findall(r"BOARD = (\S+)", files["Makefile"].decode())
        sizes = (f"{int(line.split()[1]):,}" for line in lines)
        print("|", " | ".join([title, board, *sizes, f"`{text}`"]), "|", flush=True)
