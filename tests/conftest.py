"""Fixtures that every area shares, and the rule that nothing skips in CI."""

import os
from pathlib import Path

import cffi
import pytest

from toolchain import native


def pytest_sessionstart():
    native.build()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _failed_if_skipped_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _failed_if_skipped_in_ci((yield))


def _failed_if_skipped_in_ci(report):
    if report.skipped and os.environ.get("INKROM_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"no test may skip in CI: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def c_harness(tmp_path_factory):
    """`ffi, lib = c_harness(declarations, source)`: C that reaches the target's internals.

    The source may include any header of target/src, and is linked with all of it.
    """

    def build(declarations, source=""):
        path = tmp_path_factory.mktemp("harness") / "harness.c"
        path.write_text(f'#include "inkrom.h"\n{source}\n')
        ffi = cffi.FFI()
        ffi.cdef(native.declarations(native.ROOT / "target/include/inkrom.h"))
        ffi.cdef(declarations)
        library = native.link([path, *native.files_in(["target/src"], "*/*.c")])
        return ffi, ffi.dlopen(str(library))

    return build


def _shared(variable, what):
    if not os.environ.get(variable):
        pytest.skip(f"set {variable} to {what}")
    return Path(os.environ[variable])


@pytest.fixture(scope="session")
def corpus_path():
    return _shared("INKROM_CORPUS", "the UNIPEN corpus, as a folder or an archive")


@pytest.fixture(scope="session")
def bench_folder():
    return _shared("INKROM_BENCH", "the benchmark's folder")


@pytest.fixture(scope="session")
def formats_folder():
    return _shared("INKROM_FORMATS", "the folder of sample ink files")


@pytest.fixture(scope="session")
def releases_folder():
    return _shared("INKROM_RELEASES", "the folder of what earlier releases stored")
