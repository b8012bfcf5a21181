import json
from dataclasses import replace

import pytest

from inkrom import Recognizer, read_ink
from inkrom.cli.main import run
from inkrom.errors import InkromError
from inkrom.measure.bench import benchmark
from inkrom.rom.nets import IntegerNet
from inkrom.runtime.arm610.backend import Arm610Backend
from inkrom.runtime.backend import Status, StatusError
from inkrom.runtime.setup import Setup
from toolchain.native import ROOT

HELLO, PHONE = ROOT / "examples/hello.json", ROOT / "examples/phone.json"


@pytest.fixture(scope="module")
def inks():
    return [replace(read_ink(HELLO)[0], text="he llo"), replace(read_ink(PHONE)[0], text=None)]


@pytest.fixture(scope="module")
def figures(inks):
    return benchmark(Setup("print"), inks)


def test_totals_are_those_of_each_ink_read_alone(inks, figures):
    results = [Recognizer("print", "arm610").recognize(ink) for ink in inks]
    characters = 5 + len(results[1].text.replace(" ", ""))
    cycles = sum(result.cycles for result in results)
    assert (figures.characters, figures.cycles) == (characters, cycles)
    assert figures.characters_per_second == pytest.approx(characters * 20e6 / cycles)
    assert figures.ram.peak == max(result.ram_bytes for result in results)
    assert figures.ram.peak == figures.ram.arena + figures.ram.stack


def test_the_parts_add_up(figures):
    for shares in (figures.stages, figures.functions):
        assert sum(share.cycles for share in shares) == figures.cycles
        assert sum(share.misses for share in shares) == figures.misses
    assert {"layout", "features", "net", "search"} <= {stage.name for stage in figures.stages}
    kernels = [share for share in figures.functions if share.name.startswith("kernel_")]
    assert sum(net.kernel_cycles for net in figures.nets) == sum(k.cycles for k in kernels)
    assert sum(figures.rom.values()) == Setup("print").path.stat().st_size


def test_a_pass_multiplies_by_each_weight_of_its_section(figures):
    assert "SNET" in {net.name for net in figures.nets}
    for net in figures.nets:
        layers = IntegerNet.decode(Setup("print").sections[net.name]).layers
        in_kernel = layers[:-1] if net.name == "GATE" else layers  # its one output needs none
        assert net.multiply_accumulates == net.passes * sum(each.weights.size for each in in_kernel)


def test_the_baselines_are_slower(figures):
    baselines = figures.baselines
    extra_cycles = figures.characters * 20e6 / baselines.slow_memory - figures.cycles
    assert 10 * figures.misses <= extra_cycles < figures.cycles
    assert baselines.plain_kernel < figures.characters_per_second / 2


def test_the_smallest_arena_is_enough_and_no_more(figures):
    setup, smallest = Setup("print"), figures.ram.smallest_arena
    assert figures.ram.arena <= smallest
    Arm610Backend(setup.rom, setup.options, arena_size=smallest)
    with pytest.raises(StatusError) as refusal:
        Arm610Backend(setup.rom, setup.options, arena_size=smallest - 1)
    assert refusal.value.status == Status.NO_ROOM


def test_blank_ink_is_refused(inks):
    with pytest.raises(InkromError, match="no characters"):
        benchmark(Setup("print"), [replace(inks[0], text=" ")])


def test_the_command(capsys, tmp_path):
    (tmp_path / "words.txt").write_text("hello\n")
    options = ["bench", "--quick", "--rom", "full", "--words", str(tmp_path / "words.txt")]
    assert run([*options, "--json", str(HELLO)]) == 0
    figures = json.loads(capsys.readouterr().out)
    assert figures["baselines"] is None
    assert "FNET" in {net["name"] for net in figures["nets"]}

    assert run([*options, str(HELLO), "missing.json"]) == 1
    report, complaint = capsys.readouterr()
    assert complaint.startswith("inkrom: missing.json: ")
    for shown in (f"{figures['characters_per_second']:.1f}", "kernel_add_chunk", "Beside the ROM"):
        assert shown in report


def test_a_rom_without_streams_is_measured_without_them(capsys):
    assert run(["bench", "--quick", "--rom", "tiny", str(HELLO)]) == 0
    printed = capsys.readouterr().out
    assert "peak" in printed and "peak, streaming" not in printed
