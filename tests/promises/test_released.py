"""What was released stays as it was."""

import pytest

from inkrom.rom import container
from inkrom.rom.build import net_sections
from inkrom.rom.recipe import load_recipe
from inkrom.rom.released import RELEASED, released_path
from inkrom.rom.romfile import read_rom
from inkrom.shipped import ROMS


@pytest.mark.parametrize("path", sorted(RELEASED.glob("*.toml")), ids=lambda path: path.stem)
def test_released_nets_still_have_their_fingerprint(path):
    assert released_path(load_recipe(path)).stem[-8:] == path.stem[-8:]


@pytest.mark.parametrize("name", ["print-8cef8da4", "full-f208d76e"])
def test_release_1s_nets_and_settings_are_those_of_its_roms(name, releases_folder):
    rom = read_rom(releases_folder / f"1/roms/{name[:-9]}.rom")
    then = container.unpack(container.MODEL, rom.model, name)
    now = net_sections(load_recipe(RELEASED / f"{name}.toml"))
    assert now.pop("SETS").rstrip(b"\0") == then["SETS"].rstrip(b"\0")
    assert now == {tag: then[tag] for tag in then.keys() - {"SETS", "LANG", "GRAM", "DICT"}}


@pytest.mark.parametrize("path", sorted(ROMS.glob("*.toml")), ids=lambda path: path.stem)
def test_shipped_nets_are_kept_for_the_writer_files_that_they_will_make(path):
    assert released_path(load_recipe(path)).exists(), "`make record` adds them"
