"""Where LibreOffice keeps its program and a user's profile."""

from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from lcc_xl.errors import UserError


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


def profile_at(given: str | None) -> Path:
    """The profile at a path or a ``file:`` URL; by default, the one of an ordinary start."""
    if given is None:
        return _default_profile()
    if given.lower().startswith("file:"):
        url = urlsplit(given)
        server = "" if url.netloc in ("", "localhost") else f"//{url.netloc}"
        given = url2pathname(server + url.path)
    if not given.strip():
        raise UserError("--profile needs a folder")
    profile = Path(given).expanduser().absolute()
    if profile.exists() and not profile.is_dir():
        raise UserError(f"the profile {profile} is not a folder")
    if (profile / "registrymodifications.xcu").exists():
        # LibreOffice's own documentation calls this inner folder the profile.
        raise UserError(f"{profile} is inside a profile: give {profile.parent}")
    return profile


def _default_profile() -> Path:
    if sys.platform == "win32":
        base = Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming", "LibreOffice")
    elif sys.platform == "darwin":
        base = Path.home() / "Library" / "Application Support" / "LibreOffice"
    else:
        base = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "libreoffice")
    return base / "4"
