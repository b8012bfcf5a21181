from pathlib import Path

import numpy as np
import pytest

from inkrom.runtime import backend
from inkrom.runtime.backend import Backend, Kernel, RawInk, RawWord, Reading, Status, StatusError
from inkrom.runtime.library import ffi, lib

DOT = RawInk(np.zeros((1, 2), np.int16), np.ones(1, np.uint32))


def test_the_python_constants_are_the_headers():
    assert ffi.typeof("inkrom_status").relements == {f"INKROM_{s.name}": s for s in Status}
    assert ffi.typeof("inkrom_kernel").relements == {f"INKROM_KERNEL_{k.name}": k for k in Kernel}
    stages = [getattr(lib, f"INKROM_STAGE_{stage.upper()}") for stage in backend.STAGES]
    assert stages == list(range(lib.INKROM_STAGES))
    assert ffi.sizeof("inkrom_word") == backend.WORD_SIZE
    assert lib.INKROM_NO_WORD == backend.NO_WORD


@pytest.mark.parametrize("byte_order", "=>")
def test_the_c_struct_is_decoded_in_either_byte_order(byte_order):
    word = ffi.new("inkrom_word *")
    word.line, word.confidence, word.reading_count = 2, 900, 2
    word.left, word.top, word.right, word.bottom = -4, -3, 5, 6
    word.readings = [(0, 3, -7), (4, 2, 20)]
    result = backend.decode_result(
        byte_order,
        text="£1\0El".encode(),
        text_size=3,
        words=np.frombuffer(ffi.buffer(word), "=u4").astype(byte_order + "u4").tobytes(),
        stroke_words=np.array([1, backend.NO_WORD], byte_order + "u4").tobytes(),
        net_passes=0,
        digests=(),
    )
    assert (result.text, result.stroke_words) == ("£1", (1, backend.NO_WORD))
    assert result.words == (
        RawWord(2, (-4, -3, 5, 6), 900, (Reading("£1", -7), Reading("El", 20))),
    )


class Wordy(Backend):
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
