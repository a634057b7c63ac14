"""Machines to install on, made up in a folder."""

from __future__ import annotations

from pathlib import Path, PureWindowsPath

import pytest

from lcc_xl.hosts.excel import installation

PYTHON = PureWindowsPath(r"C:\Users\Zoe Lee\env\Scripts\python.exe")
INDEX = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE library:library PUBLIC "-//OpenOffice.org//DTD OfficeDocument 1.0//EN" "library.dtd">
<library:library xmlns:library="http://openoffice.org/2000/library" library:name="Standard">
 <library:element library:name="Mine"/>
</library:library>"""
SETTINGS = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Setup/Office">
 <prop oor:name="ooSetupInstCompleted" oor:op="fuse"><value>true</value></prop></item>
</oor:items>"""


def without_programs(patch: pytest.MonkeyPatch, home: Path) -> None:
    """Keep a command away from the real user's Excel and LibreOffice profile."""
    for variable in ("HOME", "APPDATA", "XDG_CONFIG_HOME"):
        patch.setenv(variable, str(home))
    patch.setattr(installation, "is_supported", lambda: False)


def as_windows(patch: pytest.MonkeyPatch, home: Path) -> Path:
    """Have the Excel installer find a Python for Windows; give the add-in's place."""
    without_programs(patch, home)
    patch.setattr(installation, "is_supported", lambda: True)
    patch.setattr(installation, "running_interpreter", lambda: PYTHON)
    patch.setattr(installation, "check_imports", lambda module: None)
    patch.setattr(installation, "installed_dlls", lambda: [home / "xlwings.dll"])
    return home / "Microsoft" / "Excel" / "XLSTART" / "lcc_xl.xlam"


def profile_with_macro(profile: Path, basic: str = "Sub Hello\nEnd Sub") -> Path:
    """The part of a LibreOffice profile that holds one module of the user's own."""
    standard = profile / "user" / "basic" / "Standard"
    standard.mkdir(parents=True)
    (standard / "script.xlb").write_text(INDEX)
    (profile / "user" / "registrymodifications.xcu").write_text(SETTINGS)
    (standard / "Mine.xba").write_text(
        '<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Mine" '
        f'script:language="StarBasic">{basic}</script:module>'
    )
    return profile
