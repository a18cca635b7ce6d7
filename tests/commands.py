"""Other processes, for tests and benchmarks. `windh2` itself runs through the `cli` fixture."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def python(code, folder=ROOT, **environment):
    """What the code prints in a new interpreter. If it fails, so does the test."""
    command = [sys.executable, "-c", code]
    return subprocess.check_output(command, cwd=folder, env=os.environ | environment, text=True)
