"""The recipe reference's tables, from the dataclasses that read a recipe and their docstrings."""

import ast
import dataclasses
import inspect
import textwrap
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from inkrom.language.settings import Settings as LanguageSettings
from inkrom.measure.markdown import table
from inkrom.papers.chebyshev import ChebyshevPlan
from inkrom.papers.newton import NewtonPlan
from inkrom.papers.npen import NPenPlan
from inkrom.papers.sigmoid_net import Precision
from inkrom.papers.techniques import Phase
from inkrom.rom.recipe import Engine, _Tables
from inkrom.rom.settings import Settings
from inkrom.train.course import PupilPlan
from inkrom.train.frames import FramePlan, FramePupilPlan
from inkrom.train.inks import Warp
from inkrom.train.net import Activation
from inkrom.train.pages.trainer import PagePlan
from inkrom.train.segments import SegmentPlan
from inkrom.train.wiring import LayerPlan

SHAPES: dict[str, type] = {
    "recipe": _Tables,
    "engine": Engine,
    "settings": Settings,
    "language": LanguageSettings,
    "segments": SegmentPlan,
    "pupils": PupilPlan,
    "frames": FramePlan,
    "frame pupils": FramePupilPlan,
    "pages": PagePlan,
    "layers": LayerPlan,
    "activation": Activation,
    "warp": Warp,
    "newton": NewtonPlan,
    "phases": Phase,
    "precision": Precision,
    "npen": NPenPlan,
    "chebyshev": ChebyshevPlan,
}
_IN_EVERY_PLAN = {
    "seed": "Fixes every random choice.",
    "epochs": "Rounds of training. A checkpoint is written after each.",
    "steps": "Batches in an epoch.",
    "rate": "The learning rate at its highest.",
    "layers": "The net's [layers](#layers).",
    "activation": "The [levels](#activations) that its hidden units take.",
    "warp": "How the ink is [varied](#warping).",
}


def key_table(shape: type) -> str:
    return table([("Key", "Default", "Range", "Meaning"), *_rows(shape)], figures=False)


def _rows(shape: type) -> Iterator[tuple[str, str, str, str]]:
    meanings = _IN_EVERY_PLAN | _docstrings(shape)
    for field in dataclasses.fields(shape):
        low, high = field.metadata.get("range", (None, None))
        limits = "" if low is None else f"{low:,} to {high:,}"
        yield f"`{field.name}`", _default(field), limits, meanings.get(field.name, "")


def _default(field: dataclasses.Field[Any]) -> str:
    match field.default:
        case bool(value):
            return f"`{str(value).lower()}`"
        case int(value) | float(value):
            return f"{value:,}"
        case str(value) if value:
            return f'`"{value}"`'
        case tuple(value) if value:
            return f"`{list(value)}`".replace("'", '"')
    return ""


def _docstrings(shape: type) -> dict[str, str]:
    """The string after each field, in the class and in those that it extends."""
    found = {}
    for each in filter(dataclasses.is_dataclass, reversed(shape.__mro__)):
        (definition,) = ast.parse(textwrap.dedent(inspect.getsource(each))).body
        assert isinstance(definition, ast.ClassDef)
        for pair in pairwise(definition.body):
            match pair:
                case ast.AnnAssign(ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                    found[name] = " ".join(text.split())
    return found
