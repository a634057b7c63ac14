"""The command line that the add-in has xlwings' DLL run."""

from __future__ import annotations

import os
import subprocess
import sys

import pytest

from lcc_xl.hosts.excel import server
from lcc_xl.hosts.excel.launch import Launch
from tests.hosts.excel.simulated_excel import PYTHON


def test_it_serves_from_pythons_own_folder(tmp_path, monkeypatch):
    served = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("xlwings.serve", lambda class_id: served.append((class_id, os.getcwd())))  # noqa: PTH109
    server.main("{id}")
    assert served == [("{id}", os.path.realpath(sys.prefix))]


@pytest.mark.skipif(sys.platform == "win32", reason="there it would serve for ever")
def test_no_file_beside_a_workbook_is_imported(tmp_path):
    for name in ("lcc_xl", "xlwings", "numpy", "runpy", "sitecustomize"):
        (tmp_path / f"{name}.py").write_text("open('imported', 'w')")
    options = Launch(PYTHON).command.removeprefix(f'"{PYTHON}"').split()
    run = subprocess.run(
        [sys.executable, *options],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": "."},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert "in main\n    xlwings.serve(class_id)" in run.stderr
    assert not (tmp_path / "imported").exists()
