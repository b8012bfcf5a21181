"""The forms of packed arcs. An arc's first byte picks one, which holds what the arc omits."""

import heapq
from collections import Counter, defaultdict
from typing import NamedTuple

from inkrom.language.alphabet import Alphabet
from inkrom.language.wordgraph import END

INDEX, FOLLOWS = 252, 254
"""Labels that are no symbol, beside END: a wide node's index, and a label in the next byte."""
COST_FOLLOWS = 248
ABSOLUTE, POPULAR, RELATIVE = 0, 16, 32
LAST = 8
MAX_FORMS = 256
FORM_SIZE = 4
BUILT_IN_TARGETS = 32


class Form(NamedTuple):
    label: int
    cost: int
    last: bool
    pointer: int
    pointer_size: int
    target: int = 0
    """With a POPULAR pointer of no size, which one."""

    @property
    def size(self) -> int:
        """Of an arc, after its first byte."""
        return (self.label == FOLLOWS) + (self.cost == COST_FOLLOWS) + self.pointer_size

    def generalizations(self) -> list["Form"]:
        """The forms that can hold an arc of this one. The last spells everything out."""
        labels = (self.label,) if self.label in (END, INDEX) else (self.label, FOLLOWS)
        costs = (0,) if self.label == INDEX else (self.cost, COST_FOLLOWS)
        pointers = [(self.pointer, self.pointer_size, self.target)]
        if self.pointer == POPULAR and not self.pointer_size:
            pointers.append((POPULAR, 1, 0))
        forms = (Form(a, c, self.last, *p) for a in labels for c in costs for p in pointers)
        return list(dict.fromkeys(forms))

    def encode(self, alphabet: Alphabet) -> bytes:
        other_case = self.label
        if self.label < INDEX:
            swapped = alphabet.characters[self.label].swapcase()
            other_case = alphabet.symbols.get(swapped, self.label)
        low = self.cost << 8 | self.target << 6 | self.pointer | self.last * LAST | self.size
        return bytes([self.label, other_case]) + low.to_bytes(2)


def choose_forms(arcs: Counter[Form], required: list[Form]) -> list[Form]:
    """After `required`, which can hold any arc, greedily the forms that save most bytes."""
    served = defaultdict(list)
    sizes = {}
    for arc in arcs:
        options = arc.generalizations()
        sizes[arc] = options[-1].size
        for form in options:
            served[form].append(arc)

    def saving(form: Form) -> int:
        size = form.size
        return sum(arcs[arc] * (sizes[arc] - size) for arc in served[form] if sizes[arc] > size)

    chosen = list(required)
    queue = sorted((-saving(form), form) for form in served)
    while queue and len(chosen) < MAX_FORMS and -queue[0][0] > FORM_SIZE:
        promised, form = heapq.heappop(queue)
        if saving(form) < -promised:
            heapq.heappush(queue, (-saving(form), form))
            continue
        chosen.append(form)
        for arc in served[form]:
            sizes[arc] = min(sizes[arc], form.size)
    return chosen
