"""Each template, opened in real LibreOffice and edited there, against the headless engine."""

import re

import pytest

from lcc_xl.hosts import trial
from lcc_xl.workbooks.registry import TEMPLATES
from tests.workbooks.books import calculated, flavours
from tests.workbooks.in_calc import entering, follow
from tests.workbooks.scenarios import EXTREMES, FILLED, INVALID

FAULTS = {name: changes for name, changes, _ in INVALID}


@flavours
@pytest.mark.parametrize("edits", [FILLED, EXTREMES, FAULTS], ids=["edits", "extremes", "faults"])
def test_every_cell_agrees(addin, edits, installed_profile, tmp_path):
    steps = []
    for name in TEMPLATES:
        steps += entering(name, addin, edits[name], tmp_path)
        steps += [("save", (tmp_path / f"{name}-saved.xlsx").as_uri()), ("close",)]
    follow(steps, addin, installed_profile, tmp_path)
    found = [
        f"{name}, {line}"
        for name in TEMPLATES
        for line in trial.differences(
            calculated(name, addin, edits[name]).data,
            (tmp_path / f"{name}-saved.xlsx").read_bytes(),
        )
        # Of two errors in one formula, programs differ in which they pass on.
        if not (edits is FAULTS and re.search(r" is #\S+, not #\S+$", line))
    ]
    assert not found, "\n".join(found[:40])
