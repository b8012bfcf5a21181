"""The two recipes as ROMs, and the ablation."""

from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from inkrom import Recognizer
from inkrom.cli import main
from inkrom.corpus.synthetic import write
from inkrom.measure.ablation import estimate, figure, outcomes
from inkrom.measure.budget import build_rom
from inkrom.measure.compare import Comparison
from inkrom.papers import ablation, newton
from inkrom.rom import container
from inkrom.rom.tables import from_table
from inkrom.runtime.setup import Setup
from inkrom.shipped import ROMS
from toolchain.arm610.build import build


@pytest.mark.parametrize("name", ["classic", "npen"])
def test_a_papers_rom_reads_alike_on_both_backends(name, request, tmp_path):
    build()
    rom = build_rom(request.getfixturevalue(name), tmp_path).path
    words = tmp_path / "words.txt"
    words.write_text("garden\nhello\nwarden\nyellow\nBoston\n")
    options = {"lexicon": words} if name == "npen" else {}
    ink = write("garden", joined=name == "npen")
    assert Recognizer(rom, **options).recognize(ink).text == "garden"
    assert Comparison(Setup(rom, **options)).difference(ink) is None


def test_each_variant_changes_one_setting(classic):
    plan = ablation.ablation_plan(classic)
    first, *others = (
        from_table(newton.NewtonPlan, {**classic.segments.training, **changes}, name)
        for name, changes in ablation.variants(plan).items()
    )
    assert first == plan and len(set(others)) == 12
    for other in others:
        assert sum(vars(other)[key] != value for key, value in vars(plan).items()) == 1
        assert sum(phase.epochs for phase in other.phases) == 130


def test_intervals_are_paired_by_writer():
    first = np.array([[errors, 100] for errors in range(0, 80, 2)])
    assert estimate(first + np.array([3, 0]), first) == pytest.approx((42, 3, 3))
    changes = np.tile([[10, 0], [-10, 0]], (20, 1))
    margin = 1.96 * 10 / 40**0.5
    assert estimate(first + changes, first) == pytest.approx((39, -margin, margin), abs=0.5)


def test_an_ablation_trains_measures_and_draws(classic, synthetic_data, monkeypatch):
    monkeypatch.setattr(newton, "GEOMETRY_ROUNDS", 1)
    monkeypatch.setattr(newton, "TEXTS", 5)
    monkeypatch.setattr(ablation, "variants", lambda _: {"whole": {}, "idle <&>": idle})
    idle = {"phases": [{"first_rate": 0}]}
    training = {"phases": [{"epochs": 2, "first_rate": 0.15, "last_rate": 0.15}]}
    recipe = replace(classic, language={}, segments=replace(classic.segments, training=training))
    models = list(ablation.ablated_models(recipe, synthetic_data, 2, rates=(0.001, 1)))
    whole, inverted = (container.unpack(container.MODEL, own[1], "") for _, own in models[:2])
    assert [tag for tag in whole if whole[tag] != inverted[tag]] == ["SETS"]

    inks = [[write(text, 9) for text in texts] for texts in ("acdehlnot", ["cat", "old hat"])]
    rows = list(outcomes(models, *inks))
    assert rows[0].rate == 1
    assert rows[0].characters.percent < 25 < 60 < rows[2].characters.percent
    drawing = ElementTree.fromstring(figure(rows, "synthetic"))
    assert "idle <&>" in drawing.itertext()
    dots = [float(dot.get("cx")) for dot in drawing.findall("{*}circle")]
    assert len(dots) == 6 and dots[2] > dots[0]


def test_ablate_refuses_another_method(capsys, tmp_path):
    assert main.run(["ablate", str(ROMS / "print.toml"), "-o", str(tmp_path / "a.svg")]) == 1
    assert "print.toml: [segments] must have the method newton" in capsys.readouterr().err
