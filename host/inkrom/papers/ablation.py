"""The Newton classifier, trained again with each technique off in turn."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from inkrom.errors import InkromError
from inkrom.language.compile import compile_language
from inkrom.papers.newton import NewtonPlan, NewtonTrainer
from inkrom.papers.techniques import Phase, inverse_setting
from inkrom.progress import track
from inkrom.rom import container
from inkrom.rom.recipe import Recipe
from inkrom.rom.tables import from_table
from inkrom.train.course import Job
from inkrom.train.data import Data

Table = dict[str, Any]

FIXED_RATE = 0.1
"""Without annealing: what the papers call a moderate rate."""


def variants(plan: NewtonPlan) -> dict[str, Table]:
    """Changes to a training table, by name. The first is none."""
    phases = [asdict(phase) for phase in plan.phases]
    whole = {
        "epochs": sum(phase.epochs for phase in plan.phases),
        "first_rate": plan.phases[0].first_rate,
        "last_rate": plan.phases[-1].last_rate,
    }

    def in_every_phase(**values: float) -> Table:
        return {"phases": [phase | values for phase in phases]}

    def imprecise(name: str) -> Table:
        return {"precision": asdict(plan.precision) | {name: False}}

    return {
        "every technique": {},
        "another seed": {"seed": plan.seed ^ 2},
        "no normalized output error": {"normalization": 0},
        "no negative training": in_every_phase(negative_probability=0),
        "no stroke warping": {"warp": {}},
        "no class balancing": {"balancing": 0},
        "no stroke-count balancing": {"stroke_balancing": 0},
        "no stroke-count dithering": {"dithering": 0},
        "no error emphasis": in_every_phase(correct_probability=1),
        "no annealing": in_every_phase(first_rate=FIXED_RATE, last_rate=FIXED_RATE),
        "one phase": {"phases": [phases[len(phases) // 2] | whole]},
        "no weight limit": imprecise("limit_weights"),
        "no one-byte forward pass": imprecise("one_byte_forward"),
    }


def ablation_plan(recipe: Recipe) -> NewtonPlan:
    if recipe.segments.method != "newton":
        raise InkromError(f"{recipe.path}: [segments] must have the method newton, as classic has")
    plan = from_table(NewtonPlan, recipe.segments.training, f"{recipe.path}: segments.training")
    if not plan.phases:
        raise InkromError(f"{recipe.path}: segments.training: phases must have at least one phase")
    return plan


def ablated_models(
    recipe: Recipe, data: Data, rounds: int, rates: Sequence[float] = (1,), only: str = ""
) -> Iterator[tuple[str, dict[float, bytes]]]:
    """Each variant's name, and its model image for each multiple of the learning rates in `rates`.

    With `only`, the first variant and those whose names contain it. The search's settings are the
    recipe's throughout.
    """
    first, *others = variants(ablation_plan(recipe)).items()
    if not (wanted := [(name, changes) for name, changes in others if only in name]):
        names = "; ".join(name for name, _ in others)
        raise InkromError(f"no variant has {only!r} in its name; they are: {names}")
    shared = compile_language(recipe.language, recipe.path.parent, recipe.alphabet)
    shared["ALPH"] = recipe.alphabet.encode()

    def model(sections: Mapping[str, bytes], scale: float) -> bytes:
        settings = replace(recipe.settings, sigmoid_outputs=inverse_setting(scale)).encode()
        return container.pack(container.MODEL, {**shared, **sections, "SETS": settings})

    inverts = recipe.settings.sigmoid_outputs > 1
    for name, changes in (first, *wanted):
        table = {**recipe.segments.training, "rounds": rounds, **changes}
        nets = {rate: _trained(recipe, _at_rate(table, rate), data, name) for rate in rates}
        # The inverse is the target's work, so it needs no training of its own.
        flipped = {} if changes else {"no inverse" if inverts else "with the inverse": not inverts}
        for title, inverse in ({name: inverts} | flipped).items():
            yield title, {r: model(own, a if inverse else 1) for r, (own, a) in nets.items()}


def _at_rate(table: Table, multiple: float) -> Table:
    phases = [asdict(Phase(**phase)) for phase in table["phases"]]
    for phase in phases:
        phase["first_rate"] *= multiple
        phase["last_rate"] *= multiple
    return table | {"phases": phases}


def _trained(recipe: Recipe, table: Table, data: Data, name: str) -> tuple[dict[str, bytes], float]:
    """The net's sections, and normalized output error's A."""
    engine = replace(recipe.segments, training=table)
    trainer = NewtonTrainer(Job(recipe, engine, f"{recipe.path}: segments.training", data, None))
    for number in track(range(trainer.epochs), name):
        list(trainer.epoch(number, np.random.default_rng([trainer.seed, number])))
    return trainer.sections(), trainer.scale
