"""The pipe between the bridge and the worker, with no LibreOffice."""

from __future__ import annotations

import ast
import math
import struct
import sys
from pathlib import Path

import pytest

from lcc_xl.hosts.libreoffice import macros

CALL = ("AEC", 0, 10, 100)


@pytest.fixture
def bridge():
    """The script as it is installed."""
    script = {}
    exec(macros.bridge_script(Path(sys.executable)), script)
    yield script
    script["WORKER"].stop()


def error_number(value):
    assert math.isnan(value)
    return struct.unpack("<I4x", struct.pack("<d", value))[0]


def test_one_process_answers_until_it_dies_and_then_another(bridge):
    assert bridge["call"](*CALL) == 10
    first = bridge["WORKER"]._process
    assert bridge["call"]("AEC", 0, 10, 200) == 20
    assert bridge["WORKER"]._process is first
    first.kill()
    assert bridge["call"]("AEC", 0, 10, 300) == 30
    assert bridge["WORKER"]._process is not first


def test_the_worker_ends_when_the_pipe_closes(bridge):
    bridge["call"](*CALL)
    process = bridge["WORKER"]._process
    process.stdin.close()
    assert process.wait(60) == 0


def test_stray_output_is_never_taken_for_a_result(bridge):
    noisy = f"print(42, flush=True); from {macros.WORKER} import main; main()"
    bridge["WORKER"] = bridge["Worker"]([sys.executable, "-c", noisy])
    assert [error_number(bridge["call"](*CALL)) for _ in range(2)] == [519, 519]


def test_nothing_is_imported_from_the_current_folder(bridge, tmp_path, monkeypatch):
    for name in ("lcc_xl", "numpy", "json", "sitecustomize"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit(1)")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setenv("PYTHONHOME", str(tmp_path))
    assert bridge["call"](*CALL) == 10


def test_an_error_that_only_calc_has_is_passed_on(bridge):
    circular = struct.unpack("<d", struct.pack("<Q", 0x7FF8_0000_0000_0000 + 522))[0]
    assert error_number(bridge["call"]("LCC_PV", 0.1, ((1, circular),))) == 522


def test_a_function_of_another_version_is_an_unknown_name(bridge):
    assert error_number(bridge["call"]("LCC_WITHDRAWN")) == 525


def test_any_path_stays_text_and_the_script_suits_python_3_8():
    python = Path("""/a'b"c\n\\é/python""")
    last = ast.parse(macros.bridge_script(python), feature_version=(3, 8)).body[-1]
    assert ast.literal_eval(last.value.args[0])[0] == str(python)
