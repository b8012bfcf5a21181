"""Cycles, RAM, code and errors may not grow unnoticed.

`make record` writes the counts. Let one grow only for something worth its price.
"""

import json

import pytest

from toolchain import record

RECORDED = json.loads(record.RECORD.read_bytes())


@pytest.fixture(scope="module")
def quick_dev(bench_folder):
    return record.quick_dev(bench_folder)


@pytest.mark.parametrize("rom", record.NAMES)
def test_no_cost_has_grown(rom):
    counts = record.costs(rom)
    assert all(counts[name] <= most for name, most in RECORDED[rom]["costs"].items()), counts


@pytest.mark.parametrize("rom", record.NAMES)
def test_accuracy_has_not_fallen(rom, quick_dev):
    """Any change flips a few close calls, so each set is allowed three errors and 2% more."""
    counts, recorded = record.errors(rom, quick_dev), RECORDED[rom]["errors"]
    assert all(counts[name] <= 1.02 * recorded[name] + 3 for name in counts), (counts, recorded)
