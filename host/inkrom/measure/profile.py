"""Where an emulated ROM's cycles go: by stage, by function and by net."""

import struct
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from inkrom.rom import container
from inkrom.rom.elf import Function
from inkrom.rom.nets import units_in_row
from inkrom.rom.romfile import functions_of
from inkrom.runtime.arm610.machine import Machine

_SOURCES = {
    "layout": "gestures held layout lines normalize overlaid pieces plain_lines sample stream "
    "strokes annotations blocks footprints glance page pages roles sheet_lines stroke_features",
    "features": "detail frames outline segments",
    "net": "activate activation classifier gate kernel kernel_arm610 kernel_chunk "
    "kernel_four_bits kernel_portable net",
    "search": "align alphabet beam geometry history opinions scores search "
    "read_frames read_segments reader reread",
    "language": "graph language neighbours pairs",
    "result": "lone monitor recognize transcript",
    "arithmetic": "arithmetic divide memory multiply",
    "opening": "image open settings",
    "adaptation": "learn learn_character learn_text learner prototypes teach writer",
}
STAGE_OF_SOURCE = {source: stage for stage, names in _SOURCES.items() for source in names.split()}

_KERNEL_ENTRY = "kernel_multiply"
_PRODUCT = struct.Struct(">3I8xI")  # kernel.h: weights, blocks, inputs, bits


@dataclass(frozen=True)
class Share:
    name: str
    cycles: int
    misses: int


@dataclass(frozen=True)
class FunctionShare(Share):
    stage: str
    calls: int
    size: int


@dataclass(frozen=True)
class NetShare:
    name: str
    """The section of the model that holds it."""
    passes: int
    multiply_accumulates: int
    """One for each weight in each pass: a skipped zero counts as work done."""
    kernel_cycles: int


class Profile:
    """Of all that the machine runs from now on. Empty if no ELF names the ROM's functions."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._functions = functions_of(machine.rom)
        self._sections = container.offsets(machine.rom.model)
        self._layer_runs: Counter[tuple[int, int]] = Counter()  # by weights' address and number
        self._layer_cycles: Counter[tuple[int, int]] = Counter()
        self._last_layer, self._cycles_credited = (0, 0), 0
        self._kernel = [self._words(f) for f in self._functions if f.source.startswith("kernel")]
        machine.tallies[:] = 0
        for function in self._functions:
            if function.name == _KERNEL_ENTRY:
                machine.watch(function.address, self._enter_kernel)

    def functions(self) -> list[FunctionShare]:
        """Those that ran, dearest first."""
        shares = []
        for function in self._functions:
            tallies = self._machine.tallies[self._words(function)]
            cycles, misses, _ = tallies.sum(axis=0).tolist()
            stage, calls = STAGE_OF_SOURCE.get(function.source, "other"), int(tallies[0, 2])
            shares.append(FunctionShare(function.name, cycles, misses, stage, calls, function.size))
        return sorted((share for share in shares if share.cycles), key=lambda share: -share.cycles)

    def stages(self) -> list[Share]:
        functions = self.functions()
        totals = (
            _total(stage, [share for share in functions if share.stage == stage])
            for stage in (*_SOURCES, "other")
        )
        return [total for total in totals if total.cycles]

    def nets(self) -> list[NetShare]:
        self._credit_last_layer()
        shares = []
        for tag in self._sections:
            runs = {
                key: n for key, n in self._layer_runs.items() if self._section_at(key[0]) == tag
            }
            if runs:
                work = sum(weights * count for (_, weights), count in runs.items())
                cycles = sum(self._layer_cycles[layer] for layer in runs)
                shares.append(NetShare(tag, max(runs.values()), work, cycles))
        return shares

    def _words(self, function: Function) -> slice:
        start = (function.address - self._machine.rom.code_address) // 4
        return slice(start, start + function.size // 4)

    def _section_at(self, address: int) -> str | None:
        offset = address - self._machine.rom.model_address
        before = [tag for tag, start in self._sections.items() if start <= offset]
        return before[-1] if before and offset < len(self._machine.rom.model) else None

    def _enter_kernel(self, arguments: Sequence[int]) -> None:
        if self._layer_runs:
            self._credit_last_layer()
        product = self._machine.read(arguments[1], _PRODUCT.size)
        weights, blocks, inputs, bits = _PRODUCT.unpack(product)
        self._last_layer = (weights, blocks * units_in_row(bits) * inputs)
        self._layer_runs[self._last_layer] += 1

    def _credit_last_layer(self) -> None:
        cycles = sum(int(self._machine.tallies[words, 0].sum()) for words in self._kernel)
        self._layer_cycles[self._last_layer] += cycles - self._cycles_credited
        self._cycles_credited = cycles


def _total(name: str, shares: Sequence[Share]) -> Share:
    return Share(name, sum(s.cycles for s in shares), sum(s.misses for s in shares))
