"""A script for LibreOffice's own Python, which opens and edits workbooks as a user would."""

from __future__ import annotations

import json
import os
import traceback
from pathlib import Path


def main(*_):
    """Follow the plan that the environment names, and write down what happened."""
    import uno

    def option(name, value):
        return uno.createUnoStruct("com.sun.star.beans.PropertyValue", Name=name, Value=value)

    plan = Path(os.environ["LCC_XL_TEST_PLAN"])
    desktop = XSCRIPTCONTEXT.getDesktop()  # noqa: F821
    outcome = "done"
    try:
        for job in json.loads(plan.read_text(encoding="utf-8")):
            book = desktop.loadComponentFromURL(job["open"], "_blank", 0, (option("Hidden", True),))
            for place, value in job["changes"].items():
                sheet, address = place.replace("'", "").split("!")
                cell = book.Sheets.getByName(sheet).getCellRangeByName(address)
                if isinstance(value, str):
                    cell.String = value
                elif value is None:
                    cell.Formula = ""
                else:
                    cell.Value = value
            book.storeToURL(job["save"], (option("FilterName", "Calc MS Excel 2007 XML"),))
            book.close(True)
    except Exception:
        outcome = traceback.format_exc()
    plan.with_suffix(".outcome").write_text(outcome, encoding="utf-8")
    desktop.terminate()
