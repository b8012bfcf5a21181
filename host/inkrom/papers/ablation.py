"""The Newton classifier, trained again with each technique off in turn."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from inkrom.errors import InkromError
from inkrom.language.compile import compile_language
from inkrom.papers.newton import NewtonPlan, NewtonTrainer
from inkrom.papers.techniques import inverse_setting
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


def ablated_models(recipe: Recipe, data: Data, rounds: int) -> Iterator[tuple[str, bytes]]:
    """Named model images. The search's settings are the recipe's throughout."""
    shared = compile_language(recipe.language, recipe.path.parent, recipe.alphabet)
    shared["ALPH"] = recipe.alphabet.encode()
    inverts = recipe.settings.sigmoid_outputs > 1
    for name, changes in variants(ablation_plan(recipe)).items():
        table = {**recipe.segments.training, "rounds": rounds, **changes}
        engine = replace(recipe.segments, training=table)
        trainer = NewtonTrainer(
            Job(recipe, engine, f"{recipe.path}: segments.training", data, None)
        )
        for number in track(range(trainer.epochs), name):
            list(trainer.epoch(number, np.random.default_rng([trainer.seed, number])))
        sections = shared | trainer.sections()
        # The inverse is the target's work, so it needs no training of its own.
        others = {} if changes else {"no inverse" if inverts else "with the inverse": not inverts}
        for title, inverse in ({name: inverts} | others).items():
            outputs = inverse_setting(trainer.scale if inverse else 1)
            settings = replace(recipe.settings, sigmoid_outputs=outputs).encode()
            yield title, container.pack(container.MODEL, sections | {"SETS": settings})
