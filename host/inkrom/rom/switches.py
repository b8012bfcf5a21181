"""What a build of the C may leave out. target/src/base/switches.h is the other side."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from inkrom.errors import InkromError
from inkrom.rom.nets import IntegerNet
from inkrom.rom.settings import BOTH, FRAMES, SEGMENTS, Settings

LONE = 3
"""The `engine` of a model that reads lone characters, without a language."""
OPTIONAL = ("streams", "gestures", "learning", "writers")
"""The parts that a user may do without. The model decides on the others."""
PARTS = (
    *OPTIONAL,
    *("text", "segments", "frames", "opinions", "chains", "lone", "gate", "roomy"),
    *("wide_beam", "four_bits", "all_kernels"),
)
_RELEASE_1_SETTINGS = 31
_SMALL_ROOM_SYMBOLS = 96
"""As in target/src/base/room.h."""
_NARROW_BEAM = 120
"""As in target/src/search/beam.h."""
_NETS = ("SNET", "GATE", "FNET", "PNET")


@dataclass(frozen=True)
class Switches:
    """By default, everything is in."""

    without: frozenset[str] = frozenset()
    """Of PARTS."""
    zeros: frozenset[str] = frozenset()
    """The settings that are compiled as 0."""
    small: bool = False
    """The ARM610's hot files are compiled for size too."""

    @classmethod
    def of(
        cls, model: Mapping[str, bytes], without: Iterable[str] = (), small: bool = False
    ) -> "Switches":
        """The least that runs a model with these sections."""
        settings, left_out = Settings.decode(model["SETS"]), set(without)
        nets = [IntegerNet.decode(model[tag]) for tag in _NETS if tag in model]
        symbols = int.from_bytes(model["ALPH"][:4])
        unused = {
            "gestures": "streams" in left_out,
            "text": settings.engine == LONE,
            "segments": settings.engine in (FRAMES, LONE) and not settings.overlaid,
            "frames": settings.engine in (SEGMENTS, LONE),
            "opinions": settings.engine != BOTH,
            "chains": settings.engine in (SEGMENTS, LONE) or settings.states == 1,
            "lone": settings.engine != LONE,
            "gate": small and "GATE" not in model,
            "roomy": bool(settings.small_room) and symbols <= _SMALL_ROOM_SYMBOLS,
            "wide_beam": settings.lexicon_beam <= _NARROW_BEAM,
            "four_bits": all(net.weight_bits == {8} for net in nets),
            "all_kernels": small,
        }
        left_out |= {part for part in unused if unused[part]}
        zeros = frozenset(name for name, value in vars(settings).items() if not value)
        return cls(frozenset(left_out), zeros, small)

    def with_release_1(self) -> "Switches":
        """With all that a model of release 1 may need, if it reads text with the same net."""
        names = list(vars(Settings()))[:_RELEASE_1_SETTINGS]
        without = self.without - {"segments", "opinions", "chains"}
        return Switches(without, self.zeros - {*names}, self.small)

    def serves(self, needs: "Switches") -> bool:
        has_all = self.without <= needs.without and self.zeros <= needs.zeros
        return has_all and self.small <= needs.small

    def macros(self) -> dict[str, str]:
        """The definitions that differ from the defaults."""
        macros = {f"INKROM_{part.upper()}": "0" for part in PARTS if part in self.without}
        if self.zeros:
            digits = "".join(str(int(name not in self.zeros)) for name in vars(Settings()))
            macros["INKROM_USED_SETTINGS"] = f'"{digits}"'
        return macros


EVERYTHING = Switches()


def check_optional(parts: Iterable[str], where: str) -> None:
    for part in parts:
        if part not in OPTIONAL:
            raise InkromError(f"{where} takes {', '.join(OPTIONAL)}; not {part!r}")
