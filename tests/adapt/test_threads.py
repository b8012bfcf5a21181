"""Training from the command line must not stall on cores that others use."""

import os
import subprocess
import sys

import pytest

COUNT_THREADS = """
import atexit, os, sys
from inkrom.cli.main import main
atexit.register(lambda: print("numpy" in sys.modules, len(os.listdir("/proc/self/task"))))
sys.argv[1:] = ["adapt", "--help"]
main()
"""


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
def test_numpy_starts_no_threads():
    plain = {name: value for name, value in os.environ.items() if "THREADS" not in name}
    command = [sys.executable, "-c", COUNT_THREADS]
    done = subprocess.run(command, env=plain, capture_output=True, text=True, check=True)
    assert done.stdout.splitlines()[-1] == "True 1"
