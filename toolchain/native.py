"""Build the native library and its cffi module: `python -m toolchain.native`."""

import hashlib
import io
import os
import platform
import re
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cffi
import ziglang
from cffi.recompiler import make_py_source

ROOT = Path(__file__).resolve().parent.parent
BUILT = ROOT / "host/inkrom/_built"
OBJECTS = ROOT / "build/native"
ZIG = Path(ziglang.__file__).with_name("zig")

HOST_FOLDERS = ("host/inkrom/runtime", "host/inkrom/runtime/arm610", "host/inkrom/train/native")
"""C that runs on the host alone. Python can call whatever its headers declare."""
INCLUDE_FOLDERS = ("target/include", "target/src", *HOST_FOLDERS)

OLDEST_GLIBC = "2.17"
SYSTEM = "macos" if sys.platform == "darwin" else f"linux-gnu.{OLDEST_GLIBC}"
MACHINE = platform.machine().replace("arm64", "aarch64")
TARGET = ("-target", f"{MACHINE}-{SYSTEM}", "-mcpu=baseline")
FLAGS = (
    *("-std=c99", "-O3", "-g0", "-fPIC", "-ffp-contract=off", "-Wall", "-Wextra", "-Werror"),
    "-DINKROM_TRACING",
)


class BuildError(Exception):
    """The compiler's own report."""


def zig_cc(*arguments: str | Path) -> None:
    command = [ZIG, "cc", *TARGET, *arguments]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    if done.returncode:
        raise BuildError(done.stderr)


def files_in(folders: Sequence[str], pattern: str) -> list[Path]:
    return [path for folder in folders for path in sorted((ROOT / folder).glob(pattern))]


def with_includes(source: Path) -> list[Path]:
    """`source` and every header of ours that it reaches."""
    folders = [source.parent, *(ROOT / folder for folder in INCLUDE_FOLDERS)]
    found = [source]
    for path in found:
        for name in re.findall(r'#\s*include\s*"(.+?)"', path.read_text("utf-8")):
            candidates = (folder / name for folder in folders)
            found += [header for header in candidates if header.exists() and header not in found]
    return found


def fingerprint(*parts: bytes) -> str:
    """Names a build product after its inputs, the compiler and this script among them."""
    tools = (str(ZIG.stat().st_size).encode(), Path(__file__).read_bytes())
    return hashlib.sha256(b"\0".join((*tools, *parts))).hexdigest()[:16]


def produce(output: Path, *arguments: str | Path) -> Path:
    """Run the compiler unless `output` exists. An interrupted run leaves no `output`."""
    if not output.exists():
        output.parent.mkdir(parents=True, exist_ok=True)
        partial = output.with_name(f"{os.getpid()}-{output.name}")
        zig_cc(*arguments, "-o", partial)
        partial.replace(output)
    return output


def compile_object(source: Path) -> Path:
    key = fingerprint(*(path.read_bytes() for path in with_includes(source)))
    includes = (f"-I{folder}" for folder in INCLUDE_FOLDERS)
    name = os.path.relpath(source, ROOT)
    return produce(OBJECTS / f"{source.stem}-{key}.o", *FLAGS, *includes, "-c", name)


def link(sources: Sequence[Path]) -> Path:
    """A shared library of `sources`, in the cache. Every non-static function is visible."""
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        objects = list(pool.map(compile_object, sources))
    key = fingerprint(*(path.name.encode() for path in objects))
    # Calls between our files must not bind to a namesake elsewhere in the process.
    binding = () if SYSTEM == "macos" else ("-Wl,-Bsymbolic", "-Wl,-soname,libinkrom.so")
    return produce(OBJECTS / f"library-{key}.so", "-shared", "-O2", "-s", *binding, *objects, "-lm")


def declarations(header: Path) -> str:
    """A plain header as cffi takes it: of the preprocessor, only integer constants stay."""
    text = re.sub(r"/\*.*?\*/", " ", header.read_text("utf-8"), flags=re.DOTALL)
    text = re.sub(r"#ifdef __cplusplus.*?#endif", "", text, flags=re.DOTALL).replace("\\\n", "")
    return re.sub(r"^#(?!define \w+ +-?(0x[0-9a-fA-F]+|\d+)u? *$).*", "", text, flags=re.MULTILINE)


def bindings() -> bytes:
    """A module that holds the declarations already parsed, so that importing it is quick."""
    ffi = cffi.FFI()
    for header in files_in(("target/include", *HOST_FOLDERS), "*.h"):
        ffi.cdef(declarations(header))
    module = io.StringIO()
    make_py_source(ffi, "bindings", module)
    return module.getvalue().encode()


def install(name: str, content: bytes) -> None:
    """Replace the file, never overwrite it: a running process may have it mapped."""
    path = BUILT / name
    if not path.exists() or path.read_bytes() != content:
        BUILT.mkdir(exist_ok=True)
        partial = path.with_name(f"{os.getpid()}-{name}")
        partial.write_bytes(content)
        partial.replace(path)


def build() -> None:
    sources = [*files_in(["target/src"], "*/*.c"), *files_in(HOST_FOLDERS, "*.c")]
    install("libinkrom.so", link(sources).read_bytes())
    install("bindings.py", bindings())


if __name__ == "__main__":
    try:
        build()
    except BuildError as error:
        sys.exit(str(error))
