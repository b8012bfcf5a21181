"""A shipped ROM carries only what its recipe uses. Any other recipe still gets all it needs."""

from dataclasses import replace

import pytest

from inkrom.corpus.synthetic import write
from inkrom.errors import InkromError
from inkrom.rom import container, romfile
from inkrom.rom.recipe import load_recipe
from inkrom.rom.settings import Settings
from inkrom.runtime.arm610.backend import Arm610Backend
from inkrom.runtime.backend import Options, StatusError
from inkrom.runtime.native import NativeBackend
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup

UNUSED = {
    "print": {"frames", "read_frames", "reread", "opinions"},
    "full": {"opinions"},  # it reads overlaid letters by segments
}


def with_settings(setup, **changes):
    settings = replace(Settings.decode(setup.sections["SETS"]), **changes)
    return container.pack(container.MODEL, setup.sections | {"SETS": settings.encode()})


@pytest.mark.parametrize("name", UNUSED)
def test_a_shipped_rom_has_no_code_for_the_other_engine(name):
    sources = {function.source for function in romfile.functions_of(Setup(name).rom)}
    assert "classifier" in sources
    assert not sources & UNUSED[name]


def test_a_rom_that_reads_by_frames_has_no_gate():
    assert not Setup("full").sections.keys() & {"GATE", "GEOM"}


@pytest.mark.parametrize(
    ("name", "change"),
    [("print", {"sigmoid_outputs": 1}), ("full", {"engine": 2}), ("full", {"states": 3})],
)
def test_code_that_lacks_a_part_refuses_a_model_that_needs_it(name, change):
    setup = Setup(name)
    content = container.pack(
        container.ROM, {"CODE": setup.rom.code, "MODL": with_settings(setup, **change)}
    )
    with pytest.raises(StatusError, match="LEFT_OUT"):
        Arm610Backend(romfile.parse_rom(content, setup.path), Options())


def test_a_setting_that_no_shipped_rom_uses_gets_code_that_has_it():
    setup, ink = Setup("print"), ScaledInk(write("to")).raw
    model = with_settings(setup, sigmoid_outputs=1)
    rom = romfile.parse_rom(romfile.assemble(model), setup.path)
    emulated = Arm610Backend(rom, Options()).recognize(ink)
    assert emulated.words == NativeBackend(model, Options()).recognize(ink).words
    assert emulated.words != setup.open("native").recognize(ink).words
    assert len(rom.code) > len(setup.rom.code)


def test_a_recipe_may_do_without_known_parts_only(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text('without = ["frames"]\n[segments]\nweights = "weights/print.weights"')
    with pytest.raises(InkromError, match=r"mine\.toml: without takes streams, .*'frames'"):
        load_recipe(path)
