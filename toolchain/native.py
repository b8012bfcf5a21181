"""Build the native library and its cffi module: `python -m toolchain.native`."""

import hashlib
import io
import os
import re
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import cffi
import ziglang
from cffi.recompiler import make_py_source

from toolchain.platforms import Platform, this_platform

ROOT = Path(__file__).resolve().parent.parent
BUILT = ROOT / "host/inkrom/_built"
OBJECTS = ROOT / "build/native"
ZIG = Path(ziglang.__file__).with_name("zig.exe" if os.name == "nt" else "zig")

HOST_FOLDERS = ("host/inkrom/runtime", "host/inkrom/runtime/arm610", "host/inkrom/train/native")
"""C that runs on the host alone. Python can call whatever its headers declare."""
INCLUDE_FOLDERS = ("target/include", "target/src", *HOST_FOLDERS)

THIS_PLATFORM = this_platform()
STRICT_C = ("-std=c99", "-g0", "-Wall", "-Wextra", "-Werror")
FLAGS = (*STRICT_C, "-O3", "-fPIC", "-ffp-contract=off", "-DINKROM_TRACING")
LINK_FLAGS = {
    # Calls between our files must not bind to a namesake elsewhere in the process.
    "linux": ("-Wl,-Bsymbolic", "-Wl,-soname,libinkrom.so", "-lm"),
    "darwin": ("-Wl,-install_name,libinkrom.dylib",),
    "win32": ("-Wl,--export-all-symbols",),
}


class BuildError(Exception):
    """The compiler's own report."""


def zig_cc(*arguments: str | Path) -> None:
    command = [ZIG, "cc", *arguments]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=False)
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
    """Names a build product after its inputs, the compiler among them."""
    return hashlib.sha256(b"\0".join((b"%d" % ZIG.stat().st_size, *parts))).hexdigest()[:16]


def produce(name: str, flags: Sequence[str], sources: Sequence[Path]) -> Path:
    """What the compiler makes of `sources`, in the cache. An interrupted run leaves nothing."""
    read = (with_includes(source) if source.suffix == ".c" else [source] for source in sources)
    key = fingerprint(" ".join(flags).encode(), *(p.read_bytes() for paths in read for p in paths))
    output = OBJECTS / f"{key}-{name}"
    if not output.exists():
        OBJECTS.mkdir(parents=True, exist_ok=True)
        # Under its own name, which a DLL records, and away from the linker's other products.
        with TemporaryDirectory(dir=OBJECTS) as folder:
            inputs = (path.relative_to(ROOT) if ROOT in path.parents else path for path in sources)
            zig_cc(*inputs, *flags, "-o", Path(folder, name))
            Path(folder, name).replace(output)
    return output


def compile_all(sources: Sequence[Path], flags: Sequence[str]) -> list[Path]:
    flags = (*flags, *(f"-I{folder}" for folder in INCLUDE_FOLDERS), "-c")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(lambda path: produce(f"{path.stem}.o", flags, [path]), sources))


def link(sources: Sequence[Path], platform: Platform = THIS_PLATFORM) -> Path:
    """A shared library of `sources`, in the cache. Every non-static function is visible."""
    objects = compile_all(sources, (*platform.target, *FLAGS))
    flags = (*platform.target, "-shared", "-O2", "-s", *LINK_FLAGS[platform.system])
    return produce(platform.library, flags, objects)


def library(platform: Platform = THIS_PLATFORM) -> Path:
    """The recognizer and the host's own C."""
    return link([*files_in(["target/src"], "*/*.c"), *files_in(HOST_FOLDERS, "*.c")], platform)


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
    install(THIS_PLATFORM.library, library().read_bytes())
    install("bindings.py", bindings())


if __name__ == "__main__":
    try:
        build()
    except BuildError as error:
        sys.exit(str(error))
