"""Build the WebAssembly that `inkrom export --for web` copies: `python -m toolchain.wasm`.

An installed inkrom has no compiler, so this one module serves every model and every option.
"""

import sys

from toolchain import native

TARGET = ("-target", "wasm32-freestanding", "-mcpu=generic+simd128")
FLAGS = (*native.STRICT_C, "-O2", "-ffreestanding")
FUNCTIONS = (
    "inkrom_open",
    "inkrom_recognize",
    *(f"inkrom_stream_{call}" for call in ("reset", "add", "lift", "finish", "peek")),
)
STACK_BYTES = 64 << 10


def build() -> None:
    objects = native.compile_all(native.files_in(["target/src"], "*/*.c"), (*TARGET, *FLAGS))
    exports = (f"-Wl,--export={name}" for name in FUNCTIONS)
    flags = (*TARGET, "-O2", "-s", "-Wl,--no-entry", f"-Wl,-z,stack-size={STACK_BYTES}", *exports)
    native.install("inkrom.wasm", native.produce("inkrom.wasm", flags, objects).read_bytes())


if __name__ == "__main__":
    try:
        build()
    except native.BuildError as error:
        sys.exit(str(error))
