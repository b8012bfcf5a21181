import shutil
import subprocess

import pytest


@pytest.fixture(scope="session")
def run():
    """Runs a tool in a folder, and gives what it printed."""

    def run(folder, *command, **options):
        if "/" not in str(command[0]) and not shutil.which(command[0]):
            pytest.skip(f"needs {command[0]}")
        done = subprocess.run(
            command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True, **options
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run
