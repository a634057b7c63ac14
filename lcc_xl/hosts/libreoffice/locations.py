"""Where LibreOffice keeps its program and a user's profile."""

from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path


def find_soffice() -> Path | None:
    """The program that starts LibreOffice, if it is installed."""
    for name in ("soffice", "libreoffice"):
        if found := shutil.which(name):
            return Path(found)
    usual = [Path("/Applications/LibreOffice.app/Contents/MacOS/soffice")]
    for variable in ("PROGRAMFILES", "PROGRAMFILES(X86)"):
        if folder := os.environ.get(variable):
            # Unlike soffice.exe, soffice.com waits for the office and passes on its output.
            usual.append(Path(folder, "LibreOffice", "program", "soffice.com"))
    return next((path for path in usual if path.is_file()), None)


def default_profile() -> Path:
    """The profile that LibreOffice uses when it is started in the usual way."""
    if sys.platform == "win32":
        base = Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming", "LibreOffice")
    elif sys.platform == "darwin":
        base = Path.home() / "Library" / "Application Support" / "LibreOffice"
    else:
        base = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "libreoffice")
    return base / "4"
