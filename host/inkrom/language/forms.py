"""The forms of packed arcs. An arc's first byte picks one, which holds what the arc omits."""

import heapq
from collections import defaultdict
from collections.abc import Mapping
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


def choose_forms(arcs: Mapping[Form, tuple[int, int]], required: list[Form]) -> list[Form]:
    """After `required`, which can hold any arc, greedily the forms that save most.

    Each arc's ideal form comes with its count, and with the worth in bytes of having its label in
    the form, which spares the target a look-up.
    """
    prices = defaultdict(list)
    paid = {}
    for arc, (count, haste) in arcs.items():
        for form in arc.generalizations():
            paid[arc] = count * form.size + haste * (form.label == FOLLOWS)
            prices[form].append((arc, paid[arc]))

    def saving(form: Form) -> int:
        return sum(paid[arc] - price for arc, price in prices[form] if paid[arc] > price)

    chosen = list(required)
    queue = sorted((-saving(form), form) for form in prices)
    while queue and len(chosen) < MAX_FORMS and -queue[0][0] > FORM_SIZE:
        promised, form = heapq.heappop(queue)
        if saving(form) < -promised:
            heapq.heappush(queue, (-saving(form), form))
            continue
        chosen.append(form)
        for arc, price in prices[form]:
            paid[arc] = min(paid[arc], price)
    return chosen
