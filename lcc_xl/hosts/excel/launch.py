"""How the add-in starts Python: xlwings' DLL, and the command line that the DLL runs."""

from __future__ import annotations

import re
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path, PureWindowsPath

from lcc_xl.errors import UserError
from lcc_xl.hosts.interpreter import ISOLATION

SERVER = "lcc_xl.hosts.excel.server"
UDFS = "lcc_xl.hosts.excel.udfs"


@dataclass(frozen=True)
class Launch:
    """The add-in's settings. They are fixed when it is built, and it reads no others."""

    python: PureWindowsPath

    def __post_init__(self) -> None:
        if not self.python.is_absolute() or self.python.suffix.lower() != ".exe":
            raise UserError(
                f"{self.python} is not the full Windows path of a Python, "
                r"such as C:\Python312\python.exe"
            )
        # The DLL expands $(...), and a Windows path cannot hold the others.
        if sign := re.search(r'\$\(|["\x00-\x1f]', str(self.python)):
            raise UserError(f"xlwings cannot start a Python with {sign[0]!r} in its path")

    @property
    def command(self) -> str:
        """The command line. No shell reads it; the DLL puts a class id for ``$(CLSID)``."""
        return f'"{self.python}" {" ".join(ISOLATION)} -m {SERVER} $(CLSID)'

    @property
    def dll_folders(self) -> list[PureWindowsPath]:
        """Where the DLLs may be: as pip recorded, beside Python, or above a venv's Scripts."""
        recorded = [PureWindowsPath(path.parent) for path in installed_dlls()]
        return list(dict.fromkeys([*recorded, self.python.parent, self.python.parent.parent]))


def dll_name(bits: int) -> str:
    """The DLL of the installed xlwings for 32-bit or 64-bit Excel, as its own VBA names it."""
    module = Path(str(metadata.distribution("xlwings").locate_file("xlwings/xlwings.bas")))
    found = re.search(rf'Lib "(xlwings{bits}-[\w.]+\.dll)"', module.read_text(encoding="latin-1"))
    if found is None:
        raise UserError(f"{module} names no DLL: reinstall xlwings")
    return found[1]


def installed_dlls() -> list[Path]:
    """The DLLs that came with the installed xlwings. Only its Windows wheels have any."""
    names = {dll_name(32), dll_name(64)}
    paths = [Path(file.locate()) for file in metadata.files("xlwings") or [] if file.name in names]
    return [path.resolve() for path in paths if path.exists()]
