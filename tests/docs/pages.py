"""The sheets and formulas in a page of the manual, typed into a workbook as a reader would."""

import io
import re
from pathlib import Path
from typing import NamedTuple

import openpyxl

from lcc_xl.functions.values import CellError

ROOT = Path(__file__).resolve().parents[2]


class Example(NamedTuple):
    section: str
    cell: str
    stated: str

    def shown(self, value):
        """A value as the page writes it."""
        if isinstance(value, float):
            return f"{value:,.{len(self.stated.partition('.')[2])}f}"
        return value.code if isinstance(value, CellError) else value


def _typed(text):
    if not re.fullmatch(r"[\d.]+%?", text):
        return text or None
    return float(text.replace("%", "e-2"))


def type_in(page):
    """The workbook's bytes, and its examples. One that names no cell goes in column H."""
    book, examples, section = openpyxl.Workbook(), [], ""
    for line in (ROOT / "docs" / page).read_text(encoding="utf-8").splitlines():
        cells = [cell.strip() for cell in line.split("|")[1:-1]]
        if line.startswith("## "):
            section = line[3:]
        elif cells and cells[0].isdigit():
            for column, text in enumerate(cells[1:], 1):
                book.active.cell(int(cells[0]), column, _typed(text))
        elif len(cells) > 2 and cells[1].startswith("`="):
            cell = cells[0] if re.fullmatch(r"[A-Z]\d+", cells[0]) else f"H{len(examples) + 1}"
            book.active[cell] = cells[1].strip("`")
            examples.append(Example(section, cell, cells[2]))
    book.save(file := io.BytesIO())
    return file.getvalue(), examples
