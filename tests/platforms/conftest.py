"""The wheels of `make wheels`."""

from functools import cache

import pytest

from toolchain import wheels
from toolchain.platforms import PLATFORMS


@pytest.fixture(scope="session")
def wheel_for(tmp_path_factory):
    """The path of a platform's wheel, by its name."""
    folder = tmp_path_factory.mktemp("dist")
    return cache(lambda name: wheels.build(PLATFORMS[name], folder))
