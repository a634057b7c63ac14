"""``lcc-xl addin``."""

from __future__ import annotations

import zipfile

import pytest
from pyopenvba import ExcelFile

from lcc_xl.cli import main
from lcc_xl.workbooks.registry import TEMPLATES


def test_it_builds_for_the_given_python_with_every_template(tmp_path, capsys):
    file = tmp_path / "my add-in é.xlam"
    assert main(["addin", str(file), "--python", r"D:\An env\python.exe"]) == 0
    assert r"D:\An env\python.exe" in capsys.readouterr().out
    with ExcelFile(file) as addin:
        assert r'"""D:\An env\python.exe"" -E -P' in addin.get_module("LccSettings")
    with zipfile.ZipFile(file) as archive:
        ribbon = archive.read("customUI/customUI.xml").decode()
    assert [name for name in TEMPLATES if f'tag="{name}"' not in ribbon] == []


def test_it_replaces_its_own_file_but_another_only_by_force(tmp_path, capsys):
    file = tmp_path / "a.xlam"
    file.write_bytes(b"the user's")
    assert main(["addin", str(file)]) == 2
    assert "--force" in capsys.readouterr().err and file.read_bytes() == b"the user's"
    assert main(["addin", str(file), "--force"]) == 0
    assert main(["addin", str(file)]) == 0


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["a.xlsx"], "must end in .xlam"),
        (["nowhere/a.xlam"], "there is no folder"),
        (["a.xlam", "--python", "python"], "full Windows path"),
    ],
)
def test_bad_input_gets_one_line(arguments, complaint, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["addin", *arguments]) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert complaint in line and list(tmp_path.iterdir()) == []
