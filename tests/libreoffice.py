"""Run real LibreOffice from a test, in a profile of the test's own."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

import pytest

from lcc_xl.hosts.libreoffice import office, settings
from lcc_xl.hosts.libreoffice.locations import find_soffice


def soffice() -> Path:
    """The program's path. Without it the test is skipped, except in CI, where it fails."""
    program = find_soffice()
    if program is None:
        if os.environ.get("CI"):
            pytest.fail("LibreOffice is not installed, and CI must not skip its tests")
        pytest.skip("LibreOffice is not installed")
    return program


def convert_all(paths: Iterable[Path], outdir: Path, profile: Path, to: str = "xlsx") -> list[Path]:
    """Convert files in one start, calculating every formula afresh whatever values are stored."""
    soffice()
    settings.set_recalculation(profile, settings.ALWAYS)
    return office.convert(paths, outdir, profile, to)


def convert(path: Path, outdir: Path, profile: Path, to: str = "xlsx") -> Path:
    """Convert one file, calculating every formula afresh, and give the new file's path."""
    return convert_all([path], outdir, profile, to)[0]
