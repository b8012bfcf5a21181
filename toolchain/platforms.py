"""The systems that inkrom is built for."""

import platform
import sys
from typing import NamedTuple


class Platform(NamedTuple):
    name: str
    """As Python calls them: the system, then the machine."""
    triple: str
    """zig's name, with the oldest glibc or macOS that the library loads on."""
    cpu: str
    wheel_tag: str

    @property
    def system(self) -> str:
        return self.name.partition("-")[0]

    @property
    def target(self) -> tuple[str, ...]:
        return ("-target", self.triple, f"-mcpu={self.cpu}")

    @property
    def library(self) -> str:
        """The file that inkrom.runtime.library opens there."""
        return {"win32": "inkrom.dll", "darwin": "libinkrom.dylib"}.get(self.system, "libinkrom.so")


PLATFORMS = {
    entry.name: entry
    for entry in (
        Platform("linux-x86_64", "x86_64-linux-gnu.2.17", "baseline", "manylinux_2_17_x86_64"),
        Platform("linux-aarch64", "aarch64-linux-gnu.2.17", "baseline", "manylinux_2_17_aarch64"),
        # ARMv7-A with NEON, as the e-ink tablets and the Raspberry Pi from the 2 on have.
        Platform(
            "linux-armv7l", "arm-linux-gnueabihf.2.17", "cortex_a9+neon", "manylinux_2_17_armv7l"
        ),
        Platform("darwin-aarch64", "aarch64-macos.11.0", "baseline", "macosx_11_0_arm64"),
        Platform("darwin-x86_64", "x86_64-macos.11.0", "baseline", "macosx_11_0_x86_64"),
        Platform("win32-x86_64", "x86_64-windows-gnu", "baseline", "win_amd64"),
    )
}

_SYNONYMS = {"amd64": "x86_64", "arm64": "aarch64", "armv8l": "armv7l"}


def this_platform() -> Platform:
    """That of the running Python, which may be narrower than the machine, or emulated on it."""
    machine = platform.machine().lower()
    machine = _SYNONYMS.get(machine, machine)
    if sys.maxsize < 1 << 32:
        machine = "armv7l" if machine in ("aarch64", "armv7l") else "32-bit"
    elif "AMD64" in sys.version:
        machine = "x86_64"
    if (name := f"{sys.platform}-{machine}") not in PLATFORMS:
        sys.exit(f"inkrom is not built for {name}; add it to {__file__}")
    return PLATFORMS[name]
