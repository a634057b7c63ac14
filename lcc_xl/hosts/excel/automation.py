"""Have Excel itself calculate workbooks, through xlwings."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from pathlib import Path

from lcc_xl.errors import UserError


def is_present() -> bool:
    """Whether Excel for Windows is installed."""
    if sys.platform == "win32":
        import winreg

        try:
            return bool(winreg.QueryValue(winreg.HKEY_CLASSES_ROOT, r"Excel.Application\CLSID"))
        except OSError:
            return False
    else:
        return False


def convert(paths: Iterable[Path], outdir: Path, addin: Path) -> list[Path]:
    """Open files in an Excel of their own, calculate them and save them into ``outdir``."""
    import xlwings

    results = []
    try:
        with xlwings.App(visible=False) as excel:
            excel.display_alerts = False
            # An Excel that a program starts does not load what is in XLSTART.
            excel.api.Workbooks.Open(str(addin.resolve()))
            for path in paths:
                book = excel.api.Workbooks.Open(str(path.resolve()), 0)  # 0: update no links.
                excel.api.CalculateFull()
                results.append(outdir.resolve() / path.name)
                book.SaveCopyAs(str(results[-1]))
                book.Close(False)
    except Exception as error:  # COM errors share no narrower base.
        raise UserError(f"Excel failed: {' '.join(str(error).split())}") from error
    return results
