"""The command as a process of its own, which ends without Python's usual clearing up."""

import os
import subprocess
import sys


def run(formula):
    buffered = {key: value for key, value in os.environ.items() if key != "PYTHONUNBUFFERED"}
    command = [sys.executable, "-m", "lcc_xl", "eval", formula]
    return subprocess.run(command, capture_output=True, text=True, env=buffered)


def test_its_output_and_its_status_arrive():
    good, bad = run("=6*7"), run("=6*(")
    assert (good.returncode, good.stdout, good.stderr) == (0, "42\n", "")
    assert (bad.returncode, bad.stdout) == (2, "")
    assert "cannot be read" in bad.stderr
