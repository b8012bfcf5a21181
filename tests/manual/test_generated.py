"""The manual's tables are those of their sources. `make figures` mends what fails here."""

import re

import pytest

from toolchain.manual import blocks, keys, source, tables
from toolchain.native import ROOT

PAGES = {path.relative_to(ROOT).as_posix(): path.read_text("utf-8") for path in blocks.pages()}


@pytest.mark.parametrize("page", [page for page, text in PAGES.items() if "<!-- generated" in text])
def test_a_pages_tables_are_up_to_date(page):
    assert blocks.rewritten(PAGES[page], source.load()) == PAGES[page]


def test_each_table_stands_once():
    names = [match[2] for text in PAGES.values() for match in blocks.BLOCK.finditer(text)]
    wanted = ["commands", *tables.TABLES, *(f"keys of {name}" for name in keys.SHAPES)]
    assert sorted(names) == sorted(wanted)


def test_every_figure_is_that_of_the_committed_nets():
    figures, wanted = source.load(), list(source.wanted())
    nets = {name: source.nets_of(name) for name in {name for _, name in wanted}}
    measured = {
        (part, name): own["with"]["nets"] for part in figures for name, own in figures[part].items()
    }
    assert [each for each in wanted if measured.get(each) != nets[each[1]]] == []


def test_the_readmes_figures_are_all_generated():
    assert not re.findall(
        r"[\d.]+ ?%|\d+\.\d+ ", blocks.BLOCK.sub("", PAGES["README.md"]).replace("Python 3.11", "")
    )


def test_every_recipe_key_is_explained():
    tabled = {shape.__name__ for shape in keys.SHAPES.values()}
    code = "".join(path.read_text("utf-8") for path in ROOT.glob("host/inkrom/[a-z]*/**/*.py"))
    assert set(re.findall(r"from_table\(\s*([_A-Z]\w+),", code)) <= tabled
    for shape in keys.SHAPES.values():
        assert not re.findall(r"^\| (`\w+`) .*\|  \|$", keys.key_table(shape), re.M), shape
