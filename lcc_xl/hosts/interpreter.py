"""The Python that a spreadsheet program starts, and how it is started."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path

from lcc_xl.errors import UserError

#: -P keeps the current folder, which may be a workbook's, off the module path. -E ignores
#: PYTHONPATH and the PYTHONHOME that LibreOffice sets for its own Python. -I would do both, but
#: would also hide a package that was installed with `pip install --user`.
ISOLATION = ("-E", "-P")


def running_interpreter() -> Path:
    """This interpreter, under the same name whichever of its aliases started it."""
    started = Path(sys.executable).absolute()
    if sys.platform == "win32":
        return started.with_name("python.exe") if started.name == "pythonw.exe" else started
    plain = started.with_name("python")
    return plain if plain.exists() and plain.samefile(started) else started


def check_imports(module: str) -> None:
    """Raise `UserError` unless this interpreter finds ``module`` when a host starts it."""
    python = running_interpreter()
    trial = subprocess.run(
        [python, *ISOLATION, "-c", f"import {module}"],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )
    if trial.returncode:
        cause = (trial.stderr.strip() or f"exit status {trial.returncode}").splitlines()[-1]
        raise UserError(
            f"{python} cannot import {module} without PYTHONPATH or the current folder "
            f"({cause}): install lcc-xl into that Python with pip"
        )
