"""What inkrom_open checks."""

import pytest

from inkrom.rom import container
from inkrom.runtime.arm610.backend import Arm610Backend
from inkrom.runtime.backend import Options, StatusError
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.setup import Setup


def test_a_setting_that_the_library_lacks_makes_an_image_newer_unless_it_is_0():
    sections = Setup("print").sections

    def with_next_setting(value):
        settings = sections["SETS"] + value.to_bytes(4)
        return container.pack(container.MODEL, sections | {"SETS": settings})

    NativeBackend(with_next_setting(0), Options())
    with pytest.raises(StatusError, match="NEWER_IMAGE"):
        NativeBackend(with_next_setting(1), Options())


def test_trust_skips_the_checksum_and_nothing_else():
    model = Setup("print").rom.model
    wrong_checksum = model[:4] + bytes(4) + model[8:]
    NativeBackend(wrong_checksum, Options(trusted=True))
    for image, trusted in ((wrong_checksum, False), (model[:-16], True)):
        with pytest.raises(StatusError, match="BAD_IMAGE"):
            NativeBackend(image, Options(trusted=trusted))


@pytest.mark.parametrize("name", ["print", "full"])
def test_trust_saves_nearly_all_of_the_opening(name):
    rom = Setup(name).rom
    checked, trusted = (Arm610Backend(rom, Options(trusted=t)).opening.cycles for t in (0, 1))
    print(f"{name}: {checked:,} cycles, or {trusted:,}")
    assert trusted < checked / 10
