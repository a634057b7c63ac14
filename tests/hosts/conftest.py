"""What the tests of several hosts share."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from lcc_xl.hosts.excel import addin, automation
from lcc_xl.hosts.excel import installation as excel
from tests.hosts.excel.stubbed_xlwings import com_server


@pytest.fixture(scope="module")
def xlpython() -> Iterator[Any]:
    """xlwings' COM server object."""
    with com_server() as server:
        yield server


@pytest.fixture(scope="session")
def installed_addin() -> Path:
    """The user's own installed add-in, for the tests that are marked ``excel``."""
    if not automation.is_present():
        pytest.skip("needs Excel for Windows")
    if not addin.is_ours(excel.addin_path()):
        pytest.skip("needs the add-in: run lcc-xl install")
    return excel.addin_path()
