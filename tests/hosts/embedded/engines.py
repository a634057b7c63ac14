"""Two engines that share no code with each other or with ours, each given a saved file."""

import functools
import re
import tempfile
from collections import defaultdict
from pathlib import Path

import ironcalc
import openpyxl
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.formula._values import ExcelError

from lcc_xl.functions.cell_arguments import as_grid
from lcc_xl.functions.values import CellError
from lcc_xl.hosts.agreement import same_cell
from lcc_xl.hosts.embedded.definitions import EMBEDDED
from lcc_xl.hosts.embedded.dynamic_form import made_dynamic, ordinary_calls
from lcc_xl.hosts.embedded.names import with_functions
from lcc_xl.xlsx.book import Book
from lcc_xl.xlsx.cell_xml import EMPTY, constant
from tests.hosts.calls import _put
from tests.hosts.headless.books import parts, saved, with_parts


def pyopenvba(path):
    """Calculate the file afresh, and give the value of a cell by sheet, row and column."""
    book = ExcelApplication.open(path, with_vba=False).workbook
    book.calculator.rebuild()
    # It would parse a name's formula again for each call, which takes nine tenths of the time.
    names = book.calculator.engine_book
    names.defined_name = functools.cache(names.defined_name)

    def value(sheet, row, column):
        found = book.calculator.value_of(sheet, row, column)
        if isinstance(found, ExcelError):
            return CellError(found.name)
        return found if isinstance(found, str | int | float) else None

    return value


def iron_calc(path):
    # It reads an empty cell of type n as 0: see test_engine_faults.
    data = path.read_bytes()
    sheets = [name for name in parts(data) if name.startswith("xl/worksheets/sheet")]
    untyped = functools.partial(re.sub, r' t="n"(?= ?/>|></c>)', "")
    path.write_bytes(with_parts(data, dict.fromkeys(sheets, untyped)))
    return plain_iron_calc(path)


def plain_iron_calc(path):
    model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
    model.evaluate()
    sheets = [sheet["name"] for sheet in model.get_worksheets_properties()]

    def value(sheet, row, column):
        place = sheets.index(sheet), row, column
        found = model.get_cell_value(*place)
        is_error = model.get_cell_type(*place) == ironcalc.CellType.ErrorValue
        return CellError(found) if is_error else found

    return value


ENGINES = {"pyOpenVBA": pyopenvba, "IronCalc": iron_calc}


def calculated(engine, data):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.xlsx")
        path.write_bytes(data)
        return ENGINES[engine](path)


def without_values(data, formulas=None, *, spilling=True):
    """The workbook with no value stored for these formulas, or for any. Others become values.

    Without ``spilling``, each dynamic array becomes one of a fixed size.
    """
    book = Book(data)
    live = {each.place for each in (book.formulas if formulas is None else formulas)}
    cells = defaultdict(dict)
    for each in book.formulas:
        for place in each.area.places():
            cells[place[0]][place] = EMPTY if each.place in live else constant(book.stored(place))
        if each.place in live:
            mark = b' cm="%s"' % each.metadata if each.metadata and spilling else b""
            cells[each.place[0]][each.place] = mark, each.element
    for sheet in book.sheets:
        book.package.parts[sheet.part] = b"".join(sheet.edited(cells[sheet.index]))
    return book.package.to_bytes()


def disagreements(data, value, formulas=None):
    """The cells of these formulas, or of all, for which an engine does not give what is stored."""
    book, found = Book(data), []
    for formula in book.formulas if formulas is None else formulas:
        for place in formula.area.places():
            ours, theirs = book.stored(place), value(book.sheets[place[0]].name, *place[1:])
            if not same_cell(ours, theirs):
                found.append(f"{book.address(place)} {formula.text} gives {theirs!r}, not {ours!r}")
    return found


def carrying(data, functions=EMBEDDED):
    """The workbook with the LAMBDAs and with no stored value, so that an engine must calculate."""
    book = Book(data)
    book = made_dynamic(book, ordinary_calls(book, functions))
    return with_functions(book, functions).package.to_bytes()


def results(engine, calls):
    """The rows that each call fills. It has room for one row and one column too many."""
    book = openpyxl.Workbook()
    sheet, ranges = book.active, book.create_sheet("Ranges")
    sheet.title = "Calls"
    rooms, top, next_row = [], 1, 1
    for each in calls:
        formula, expected = f"={each.formula}", as_grid(each.expected)
        for grid in each.ranges:
            formula = formula.replace("@", f"Ranges!{_put(ranges, next_row, 1, grid)}", 1)
            next_row += len(grid)
        sheet.cell(top, 1, formula)
        rooms.append((range(top, top + len(expected) + 1), len(expected[0]) + 1))
        top += len(expected) + 1
    value = calculated(engine, carrying(saved(book)))
    for rows, width in rooms:
        grid = [[value("Calls", row, left + 1) for left in range(width)] for row in rows]
        filled = ([cell for cell in row if cell is not None] for row in grid)
        yield [row for row in filled if row]
