"""A compiled word list works beside a larger alphabet, and is refused beside another."""

from dataclasses import replace

import pytest

from inkrom import InkromError
from inkrom.corpus.synthetic import write
from inkrom.language.alphabet import EUROPEAN, WESTERN, Alphabet
from inkrom.measure.budget import build_rom
from inkrom.rom import container
from inkrom.rom.recipe import load_recipe
from inkrom.rom.released import RELEASED
from inkrom.runtime.results import interpret
from inkrom.runtime.scaling import ScaledInk
from inkrom.runtime.setup import Setup

pytestmark = pytest.mark.filterwarnings("ignore:.*never learned")


@pytest.fixture
def read(tmp_path):
    """With a lexicon that was compiled for one alphabet, and a model with another."""
    (tmp_path / "words.txt").write_text("HeLLo\nyellow\nbell\n")

    def setup_for(characters):
        recipe = load_recipe(RELEASED / "print-8cef8da4.toml")
        rom = build_rom(replace(recipe, alphabet=Alphabet(characters), budget=1 << 20), tmp_path)
        return Setup(rom.path, lexicon=tmp_path / "words.txt")

    def read(compiled_for, model_for, tags, backend="native"):
        sections = container.unpack(container.WORDS, setup_for(compiled_for).options.lexicon, "")
        lexicon = container.pack(container.WORDS, {tag: sections[tag] for tag in tags})
        setup, ink = setup_for(model_for), write("hello")
        setup.options, scaled = replace(setup.options, lexicon=lexicon), ScaledInk(ink)
        return interpret(setup.open(backend).recognize(scaled.raw), ink, scaled).text

    return read


@pytest.mark.parametrize("backend", ["native", "arm610"])
def test_a_list_reads_beside_a_larger_alphabet(read, backend):
    assert read(EUROPEAN, EUROPEAN + "Ÿł", ("ALPH", "WORD"), backend) == "HeLLo"


def test_so_does_release_1s_which_has_only_a_checksum(read):
    assert read(WESTERN, EUROPEAN + "Ÿ", ("WORD",)) == "HeLLo"
    assert read(WESTERN[:62], WESTERN[:62], ("WORD",)) == "HeLLo"


@pytest.mark.parametrize("tags", [("ALPH", "WORD"), ("WORD",)])
@pytest.mark.parametrize(
    ("made", "used"), [(EUROPEAN, WESTERN), (WESTERN, WESTERN[::-1])], ids=["less", "other"]
)
def test_a_list_is_refused_beside_another_alphabet(read, made, used, tags):
    with pytest.raises(InkromError, match="OTHER_MODEL"):
        read(made, used, tags)
