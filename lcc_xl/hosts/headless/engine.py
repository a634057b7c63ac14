"""The formualizer engine: its values, and loading and running a workbook in it."""

from __future__ import annotations

import math
import threading
import zipfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, partial
from itertools import chain
from typing import Any

import formualizer

from lcc_xl.errors import UserError
from lcc_xl.functions.values import NUM, VALUE, Argument, Cell, CellError
from lcc_xl.xlsx.areas import Area, Place
from lcc_xl.xlsx.package import MAIN, RELATIONSHIPS, damaged
from lcc_xl.xlsx.zipping import Part, pack, size

CIRCULAR = "#CIRC!"
UNSUPPORTED = "#N/IMPL!"
_CODES = {
    "Null": "#NULL!",
    "Div": "#DIV/0!",
    "Value": VALUE,
    "Ref": "#REF!",
    "Name": "#NAME?",
    "Num": NUM,
    "Na": "#N/A",
    "Spill": "#SPILL!",
    "Calc": "#CALC!",
    "Circ": CIRCULAR,
    "NImpl": UNSUPPORTED,
}
_KINDS = {code: kind for kind, code in _CODES.items()}
_SAME_ON_BOTH_SIDES = frozenset({float, str, bool, type(None)})
_SPARE_SHEET = "S_spare"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
#: Marks our reasons among the engine's own messages, which are not written for users.
_OURS = "lcc:"
#: Iteration goes on until no value moves by this much, which is closer than Excel goes.
_SETTLED = 1e-12
_MAX_RESUMES = 200
_LARGE = 40_000_000


class Unordered(UserError):
    """The engine found no order for formulas whose references depend on each other's results."""

    def __init__(self) -> None:
        super().__init__("the engine cannot order so long a chain of OFFSET or INDIRECT")


@cache
def sheet_name(index: int) -> str:
    return f"S_{index}"


def address(area: Area) -> str:
    return f"{sheet_name(area.sheet)}!{area.a1}"


def as_grid(value: Any) -> list[list[Any]]:
    return value if type(value) is list else [[value]]


def cell_from(value: Any) -> Cell:
    if type(value) is float:
        return value if math.isfinite(value) else CellError(NUM)
    if type(value) in _SAME_ON_BOTH_SIDES:
        return value  # type: ignore[no-any-return]
    if isinstance(value, dict):
        message = value.get("message") or ""
        reason = message.removeprefix(_OURS) if message.startswith(_OURS) else ""
        return CellError(_CODES.get(value["kind"], UNSUPPORTED), reason)
    return float(value)


def argument_from(value: Any) -> Argument:
    if type(value) is not list:
        return cell_from(value)
    if _SAME_ON_BOTH_SIDES.issuperset(map(type, chain.from_iterable(value))):
        return value
    return [[cell_from(cell) for cell in row] for row in value]


def to_engine(value: Argument) -> Any:
    if type(value) in _SAME_ON_BOTH_SIDES:
        return value
    if isinstance(value, CellError):
        kind = _KINDS.get(value.code, "Value")
        return {"type": "Error", "kind": kind, "message": _OURS + value.reason}
    if isinstance(value, list | tuple):
        return [[to_engine(cell) for cell in row] for row in value]
    return value


def empty_workbook(date1904: bool) -> formualizer.Workbook:
    workbook = formualizer.Workbook(config=_configuration(date1904))
    workbook.set_temporal_egress("serial")
    return workbook


def switched(number: int, formula: str) -> str:
    """A formula that gives way to a value while `Engine.switch` has its number on."""
    return f"IF({_SPARE_SHEET}!B{number},{_SPARE_SHEET}!C{number},{formula})"


class Engine:
    """Sheets loaded into the engine, with the Python functions that their formulas call.

    Parameters
    ----------
    sheets
        Each one's XML.
    roaming
        How many formulas have OFFSET or INDIRECT.
    follows_branches
        Whether a circle through a branch that is not taken is none.
    passes
        How often to go round a circle. With 0, its cells are `CIRCULAR`.
    """

    def __init__(
        self,
        sheets: Iterable[Part],
        strings: bytes | None,
        date1904: bool,
        functions: Mapping[str, Callable[..., Any]],
        roaming: int,
        *,
        follows_branches: bool,
        passes: int,
    ) -> None:
        data = bare_workbook(sheets, strings, date1904)
        try:
            self._workbook = formualizer.Workbook.from_bytes(
                data, config=_configuration(date1904, follows_branches, passes)
            )
        except (OSError, RuntimeError, ValueError) as error:
            raise damaged(_line(error).rpartition("rror: ")[2]) from error
        self._workbook.set_temporal_egress("serial")
        self._roaming = roaming
        self._failures: list[BaseException] = []
        self._spare_rows = 0
        self._switches: dict[int, tuple[bool, Cell]] = {}
        for name, function in functions.items():
            self._workbook.register_function(name, _guarded(function, self._failures))

    def calculate(self, waiting: Callable[[], None]) -> None:
        """Bring every formula up to date, calling ``waiting`` a few times a second meanwhile."""
        self._run(self._workbook.evaluate_all, waiting)

    def calculate_aside(self, formulas: list[str]) -> list[Cell]:
        """The values of more formulas, which are in no cell of the workbook."""
        rows = range(self._spare_rows + 1, self._spare_rows + len(formulas) + 1)
        for row, formula in zip(rows, formulas, strict=True):
            self._spare_rows = row
            self._workbook.set_formula(_SPARE_SHEET, row, 1, f"={formula}")
        if formulas:
            # Asked for one cell, the engine takes many times as long as for all that are due.
            self.calculate(lambda: None)
        return [cell_from(self._workbook.get_value(_SPARE_SHEET, row, 1)) for row in rows]

    def calculate_as_at(self, formulas: Mapping[Place, str]) -> list[Cell]:
        """The values that formulas would have in these cells, which stay as they are."""
        twins = {sheet: f"{sheet_name(sheet)}_twin" for sheet, _, _ in formulas}
        for name in twins.values():
            self._workbook.add_sheet(name)
        for (sheet, row, column), formula in formulas.items():
            self._workbook.set_formula(twins[sheet], row, column, f"={formula}")
        if formulas:
            self._roaming += len(formulas)
            self.calculate(lambda: None)
        get = self._workbook.get_value
        return [cell_from(get(twins[sheet], row, column)) for sheet, row, column in formulas]

    def value(self, place: Place) -> Cell:
        return cell_from(self._workbook.get_value(sheet_name(place[0]), place[1], place[2]))

    def values(self, places: Iterable[Place]) -> list[Cell]:
        get = self._workbook.get_value
        found = [get(sheet_name(sheet), row, column) for sheet, row, column in places]
        return [value if type(value) is str else cell_from(value) for value in found]

    def set(self, place: Place, value: Cell) -> None:
        self._workbook.set_value(sheet_name(place[0]), place[1], place[2], to_engine(value))

    def switch(self, number: int, on: bool, value: Cell) -> None:
        """Have a `switched` formula give this value, or its own again."""
        if on != self.switch_state(number)[0]:
            self._workbook.set_value(_SPARE_SHEET, number, 2, on)
        self._workbook.set_value(_SPARE_SHEET, number, 3, to_engine(value))
        self._switches[number] = on, value

    def switch_state(self, number: int) -> tuple[bool, Cell]:
        return self._switches.get(number, (False, None))

    def _run(self, work: Callable[[], object], waiting: Callable[[], None]) -> None:
        # Ctrl-C raises in the main thread. Inside a callback the engine would swallow it, and
        # store #VALUE! in whichever cell it was calculating.
        persistent = _guarded(partial(_persist, work, self._roaming), self._failures)
        worker = threading.Thread(target=persistent, daemon=True)
        try:
            worker.start()
        except RuntimeError:  # No thread can be started here.
            persistent()
        try:
            while worker.is_alive():
                worker.join(0.1)
                waiting()
        except BaseException:
            self._workbook.cancel()
            worker.join(5)
            raise
        for failure in self._failures:
            if isinstance(failure, Unordered | KeyboardInterrupt):
                raise failure
            raise UserError(f"the calculation failed: {_line(failure)}") from failure


def _persist(work: Callable[[], object], links: int) -> None:
    """The engine gives up after five links of a chain of OFFSET or INDIRECT, but keeps them."""
    for _ in range(min(links // 2, _MAX_RESUMES) + 2):
        try:
            work()
        except Exception as error:
            if "dynamic dependency" not in str(error):
                raise
        else:
            return
    raise Unordered


def _guarded(function: Callable[..., Any], failures: list[BaseException]) -> Callable[..., Any]:
    """Keep the first exception: the engine would make it a cell's #VALUE!."""

    def guarded(*arguments: Any) -> Any:
        try:
            return None if failures else function(*arguments)
        except BaseException as error:  # A panic in the engine is not an Exception.
            failures.append(error)
            return None

    return guarded


def _line(error: BaseException) -> str:
    return " ".join(str(error).split()) or type(error).__name__


def _configuration(
    date1904: bool, follows_branches: bool = True, passes: int = 0
) -> formualizer.WorkbookConfig:
    settings = formualizer.EvaluationConfig()
    settings.enable_parallel = False
    # It would link a formula to each cell of a range of up to 64, which is slower to load.
    settings.range_expansion_limit = 4
    settings.cycle_detection = "runtime" if follows_branches else "static"
    if passes:
        settings.cycle_policy = "iterate"
        settings.iterate_max_iterations, settings.iterate_max_change = passes, _SETTLED
    settings.date_system = "1904" if date1904 else "1900"
    return formualizer.WorkbookConfig(
        mode=formualizer.WorkbookMode.Ephemeral, eval_config=settings, enable_changelog=False
    )


def bare_workbook(sheets: Iterable[Part], strings: bytes | None, date1904: bool) -> bytes:
    """An .xlsx of cells alone. With no styles, every date stays a serial number."""
    spare = f'<worksheet xmlns="{MAIN}"><sheetData/></worksheet>'.encode()
    named = {sheet_name(index): xml for index, xml in enumerate(sheets)} | {_SPARE_SHEET: [spare]}
    parts: dict[str, Part] = {f"xl/worksheets/{name}.xml": xml for name, xml in named.items()}
    links = [(name, "worksheet", f"worksheets/{name}.xml") for name in named]
    if strings is not None:
        parts["xl/sharedStrings.xml"] = strings
        links.append(("strings", "sharedStrings", "sharedStrings.xml"))
    tabs = "".join(
        f'<sheet name="{name}" sheetId="{number}" r:id="{name}"/>'
        for number, name in enumerate(named, 1)
    )
    parts["xl/workbook.xml"] = (
        f'<workbook xmlns="{MAIN}" xmlns:r="{RELATIONSHIPS}">'
        f'<workbookPr date1904="{date1904:d}"/><sheets>{tabs}</sheets></workbook>'
    ).encode()
    parts["xl/_rels/workbook.xml.rels"] = _relationships(links)
    parts["_rels/.rels"] = _relationships([("book", "officeDocument", "xl/workbook.xml")])
    parts["[Content_Types].xml"] = f'<Types xmlns="{_PACKAGE}/content-types"/>'.encode()
    # The engine takes a copy of the file, so a large one is worth the time to compress it.
    is_large = sum(map(size, parts.values())) > _LARGE
    return pack(parts, zipfile.ZIP_DEFLATED if is_large else zipfile.ZIP_STORED)


def _relationships(links: Sequence[tuple[str, str, str]]) -> bytes:
    items = "".join(
        f'<Relationship Id="{key}" Type="{RELATIONSHIPS}/{kind}" Target="{target}"/>'
        for key, kind, target in links
    )
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{items}</Relationships>'.encode()
