"""Find a table's header row, and what each of its columns is."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from openpyxl.utils import get_column_letter

from lcc_xl.core.checks import plain
from lcc_xl.errors import UserError
from lcc_xl.functions.text_numbers import CURRENCY, quoted
from lcc_xl.workbooks.data.grids import Grid, Raw
from lcc_xl.workbooks.kit.forms import Form
from lcc_xl.workbooks.kit.model import Input

#: How far down a header is looked for.
_SEARCHED = 50
_UNIT = re.compile(r"(.*?)\s*[(\[](.*)[)\]]")


@dataclass(frozen=True)
class Header:
    """A row that names some of a form's columns."""

    grid: Grid
    row: int
    found: int


def label_of(cell: Raw) -> str:
    """A header cell's text, without the marks that cannot be seen."""
    text = "" if cell is None else getattr(cell, "text", str(cell))
    text = unicodedata.normalize("NFKC", text)
    return " ".join("".join(c for c in text if unicodedata.category(c) != "Cf").split())


def _stem(label: str) -> str:
    unit = _UNIT.fullmatch(label)
    return plain((unit[1] if unit else label).strip("#:*'").replace("&", ""))


def _spellings(form: Form) -> dict[str, Input]:
    """A column goes by its key, or by the start of its heading in the workbook."""
    columns = form.by_key.values()
    headings = {_stem(re.split(r" \(|;|,", column.header)[0]): column for column in columns}
    return headings | {plain(column.key): column for column in columns}


def find_header(grids: Sequence[Grid], form: Form, sheet: str | None) -> Header:
    """The row that names most of the form's columns."""
    if sheet is not None:
        names = ", ".join(grid.sheet for grid in grids if grid.sheet) or "none"
        grids = [grid for grid in grids if grid.sheet and plain(grid.sheet) == plain(sheet)]
        if not grids:
            raise UserError(f"it has no sheet {quoted(sheet)}: its sheets are {names}")
    known, candidates = _spellings(form), []
    for grid in grids:
        rows = [
            Header(grid, number, len({_stem(label_of(cell)) for cell in cells} & known.keys()))
            for number, cells in list(grid.rows.items())[:_SEARCHED]
        ]
        candidates.append(max(rows, key=lambda row: row.found, default=Header(grid, 0, 0)))
    best = max(candidates, key=lambda header: header.found, default=None)
    if best is None or best.found < 2:
        fault = next((grid.fault for grid in grids if grid.fault), "")
        raise UserError(fault or f"no row names its columns: it needs {', '.join(form.needed)}")
    tables = [each.grid.sheet for each in candidates if each.found >= len(form.needed)]
    if best.grid.sheet and len(tables) > 1:
        raise UserError(
            f"the sheets {', '.join(tables)} each hold a table: choose one with --sheet"
        )
    if best.grid.fault:
        raise UserError(best.grid.fault)
    return best


def map_columns(header: Header, form: Form, notes: list[str]) -> dict[int, Input | None]:
    """Each named column by its index: the input that it fills, or ``None`` if it is left out."""
    known = _spellings(form)
    labels = {k: label_of(cell) for k, cell in enumerate(header.grid.rows[header.row])}
    columns = {index: known.get(_stem(label)) for index, label in labels.items() if label}
    present = [column.key for column in columns.values() if column]
    absent = [key for key in form.by_key if key not in present]
    for index, column in columns.items():
        label = labels[index]
        where = f"row {header.row}, column {get_column_letter(index + 1)}: {quoted(label)}"
        if column is None:
            stem = _stem(label)
            alike = difflib.get_close_matches(stem, absent, 1, 0.8)
            alike += [key for key in absent if len(key) > 3 and stem.startswith(plain(key))]
            if alike:
                raise UserError(
                    f"{where} is not known: if it is {alike[0]}, name it so; if not, remove it"
                )
            notes.append(
                f"{where} is not known and was left out; the columns are {', '.join(form.by_key)}"
            )
        elif present.count(column.key) > 1:
            raise UserError(f"{where} is one of two columns for {column.key}: keep one")
        elif not _unit_suits(label, column):
            raise UserError(
                f"{where} has a unit that is not converted: give {column.key} as "
                f"{quoted(column.header.replace('{currency}', 'currency'))}, with shares as 5% or "
                "0.05"
            )
    missing = [key for key in form.needed if key in absent]
    if missing:
        raise UserError(f"row {header.row}: the header lacks {', '.join(missing)}")
    return columns


def _unit_suits(label: str, column: Input) -> bool:
    """Whether a header's unit, if it has one, says no more than the column's own does."""
    unit = _UNIT.fullmatch(label)
    if unit is None:
        return True

    def words(text: str) -> set[str]:
        text = re.sub(rf"(?<!\w){CURRENCY}(?!\w)", " currency ", text)
        text = re.sub(r"\b(yr|y|years|yearly|annual)\b", "year", text.casefold())
        return set(re.findall(r"[\w%]+", text)) - {"a", "per"}

    return words(unit[2]) <= words(column.header)
