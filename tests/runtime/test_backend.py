from importlib.metadata import version
from pathlib import Path

import numpy as np
import pytest

from inkrom.corpus.synthetic import write
from inkrom.errors import InkromError
from inkrom.measure.compare import Comparison
from inkrom.rom import container
from inkrom.runtime import backend
from inkrom.runtime.arm610.backend import Arm610Backend
from inkrom.runtime.backend import (
    Kernel,
    Options,
    RawInk,
    Status,
    StatusError,
)
from inkrom.runtime.library import ffi, lib
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup
from inkrom.runtime.structs import RELEASE_1, struct_of

DOT = RawInk(np.zeros((1, 2), np.int16), np.ones(1, np.uint32))


def test_the_python_constants_are_the_headers():
    assert ffi.typeof("inkrom_status").relements == {f"INKROM_{s.name}": s for s in Status}
    assert ffi.typeof("inkrom_kernel").relements == {f"INKROM_KERNEL_{k.name}": k for k in Kernel}
    stages = [getattr(lib, f"INKROM_STAGE_{stage.upper()}") for stage in backend.STAGES]
    assert stages == list(range(lib.INKROM_STAGES))
    assert lib.INKROM_NO_WORD == backend.NO_WORD


def test_the_version_is_the_packages():
    parts = (lib.INKROM_VERSION_MAJOR, lib.INKROM_VERSION_MINOR, lib.INKROM_VERSION_PATCH)
    assert ".".join(map(str, parts)) == version("inkrom")
    assert lib.inkrom_version() == lib.INKROM_VERSION == np.dot(parts, (10_000, 100, 1))
    assert max(container.VERSIONS.values()) == lib.INKROM_IMAGE_VERSION


def test_a_struct_is_packed_as_the_compiler_has_it():
    fields = {"kernel": 3, "digests": 4, "trusted": 5}
    options = ffi.new("inkrom_options *", fields | {"words": (ffi.cast("uint8_t *", 1), 2)})
    packed = struct_of("inkrom_options", "@", lib.INKROM_VERSION).pack(words=(1, 2), **fields)
    assert packed == ffi.buffer(options)[:]


@pytest.mark.parametrize("order", "@<>")
def test_a_struct_is_unpacked_in_any_byte_order(order):
    word = ffi.new("inkrom_word *", {"left": -4, "readings": [(0, 3, -7)], "block": 2})
    content = np.frombuffer(ffi.buffer(word), "=u4").astype(order.replace("@", "=") + "u4")
    (found,) = struct_of("inkrom_word", order, lib.INKROM_VERSION).unpack(content.tobytes())
    assert (found["left"], found["readings"][:4], found["block"]) == (-4, (0, 3, -7, 0), 2)


def test_release_1s_structs_keep_their_sizes():
    sizes = dict(image=8, options=40, ink=16, word=76, result=48, stream_options=16, update=24)
    assert {name: struct_of(f"inkrom_{name}", ">", RELEASE_1).size for name in sizes} == sizes
    (word,) = struct_of("inkrom_word", ">", RELEASE_1).unpack(bytes([1]) * 76)
    assert (word["line"], word["block"]) == (0x01010101, 0)


def test_release_1s_code_runs_and_refuses_what_it_lacks(releases_folder):
    setup = Setup(releases_folder / "1/roms/print.rom")
    engine, ink = setup.open("arm610"), ScaledInk(write("old code")).raw
    old, new = (each.recognize(ink).words for each in (engine, setup.open("native")))
    assert [word.readings for word in old] == [word.readings for word in new]
    # Today's search drops hopeless rivals sooner, and they count in a confidence.
    assert [w.confidence for w in old] == pytest.approx([w.confidence for w in new], abs=10)
    with pytest.raises(InkromError, match="too old to have inkrom_stream_peek"):
        engine.stream_peek()
    with pytest.raises(InkromError, match=r"print\.rom: .* too old to have the option trusted"):
        Arm610Backend(setup.rom, Options(trusted=True))


class Wordy(NativeBackend):
    def __init__(self, words):
        self.words = words

    def attempt(self, ink, capacity):
        backend.check(Status.RESULT_FULL if capacity.words < self.words else Status.OK)
        return capacity


def test_result_buffers_grow_but_not_for_ever():
    assert Wordy(500).recognize(DOT).words >= 500
    with pytest.raises(StatusError, match="RESULT_FULL"):
        Wordy(10**9).recognize(DOT)


def test_avx2_is_found_exactly_where_the_system_lists_it():
    if not Path("/proc/cpuinfo").exists():
        pytest.skip("needs Linux's list of processor flags")
    assert bool(lib.cpu_has_avx2()) == ("avx2" in Path("/proc/cpuinfo").read_text().split())


def test_release_1s_model_is_compared_under_todays_code(releases_folder):
    with pytest.warns(UserWarning, match="another release's"):
        comparison = Comparison(Setup(releases_folder / "1/roms/print.rom"))
    assert comparison.difference(write("old code")) is None
