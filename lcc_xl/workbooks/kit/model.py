"""A workbook as a template declares it: sheets that are filled from the top down.

Text that starts with ``=`` in a label, a unit or a header is a formula, and so is text with a
``{...}`` in it, which stands for an expression. Inputs' values are never read that way.

A formula refers to an input or a public result by its defined name, and to anything else with
square brackets, which `rendering.references` resolves.

Most records that are never copied with changes are named tuples, which are quicker to define.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from lcc_xl.workbooks.kit.charts import Chart
from lcc_xl.workbooks.kit.rules import MAX_LIFE, MONEY, PLAIN, WHOLE, Number, Rule

#: What a sheet is for, which gives its tab a colour and a place.
Role: TypeAlias = Literal["inputs", "results", "workings"]
#: Excel takes no longer text between the quotation marks of a formula.
_LONGEST_LITERAL = 255


@dataclass(frozen=True)
class Pair:
    """A result as an add-in call, and as built-in formulas. The checks sheet compares the two."""

    addin: str
    builtin: str
    #: It may be a word, such as "never".
    may_be_text: bool = False
    #: The built-in side comes from an iteration that a spreadsheet stops early.
    iterated: bool = False
    #: The size against which a difference counts, where the two sides are near 0.
    scale: str = "1"


class Stored(NamedTuple):
    """A result with no built-in form: the no-add-in flavour holds its value."""

    formula: str


@dataclass(frozen=True)
class Calculated:
    """A formula that stands in an input's cell."""

    formula: str


#: A formula is written without its ``=``. One in braces is an array formula. Only the add-in
#: side may use those: by default, LibreOffice does not update the cells that depend on one.
Formula: TypeAlias = str | Pair | Stored
Value: TypeAlias = float | str | None
Record: TypeAlias = Mapping[str, Value | Calculated]


@dataclass(frozen=True)
class Input:
    """A column of inputs. ``name`` is its defined name, and ``key`` its name in a data file."""

    key: str
    header: str
    rule: Rule
    name: str
    required: bool = False
    width: float = 0
    #: The formula for what a blank cell reads as. Without one it reads as empty text.
    blank: str = ""
    #: Whether a blank has to be told from that value typed in, which takes a further column.
    blank_differs: bool = True


@dataclass(frozen=True)
class Calc:
    """A column of formulas; a function gives each row its own, by its index from 0."""

    key: str
    header: str
    formula: Formula | Callable[[int], Formula]
    format: str = MONEY
    #: A defined name makes the column a public result.
    name: str = ""
    #: Whether the column holds words.
    text: bool = False
    total: bool = False
    width: float = 0
    #: Whether the formula applies in unused rows too.
    always: bool = False
    #: One array formula fills this many whole columns; those after the first are ``spanned``.
    spans: int = 0
    spanned: bool = False
    #: A faster way for the add-in flavour: in each row, this one array formula fills all the
    #: neighbouring columns that have it.
    together: str = ""
    #: Each row's own number format, where they differ.
    formats: Sequence[str] = ()
    #: Only a chart reads it. Such columns come last.
    hidden: bool = False

    def formula_at(self, index: int) -> Formula:
        return self.formula(index) if callable(self.formula) else self.formula


class Fixed(NamedTuple):
    """A column of constants that are not for the user to change."""

    key: str
    header: str
    values: Sequence[Value]
    format: str = PLAIN
    width: float = 0


Column: TypeAlias = Input | Calc | Fixed


@dataclass
class Table:
    """Rows under a header. Formulas give a blank in the rows where ``unused`` is true."""

    key: str
    columns: Sequence[Column]
    size: int
    unused: str = ""
    records: Sequence[Record] = ()
    freeze: bool = False
    #: Its rows are the user's to insert, delete, move and sort. A closing row marks its end.
    editable: bool = False

    @property
    def has_totals(self) -> bool:
        return any(isinstance(column, Calc) and column.total for column in self.columns)

    @property
    def inputs(self) -> list[Input]:
        return [column for column in self.columns if isinstance(column, Input)]


class Entry(NamedTuple):
    """One input, with its label and unit."""

    name: str
    label: str
    value: Value
    rule: Rule
    unit: str


class Figure(NamedTuple):
    """One calculated cell, with its label and unit."""

    key: str
    label: str
    formula: Formula
    format: str
    unit: str
    public: bool


class Paragraph(NamedTuple):
    """Text across the sheet, in a style of `styles`."""

    text: str
    style: str
    #: For a formula, whose length cannot be seen here.
    lines: int = 0
    name: str = ""
    #: What the no-add-in flavour says, if that differs.
    without_addin: str = ""
    #: For a formula, the most that it may say, which sets the height.
    longest: str = ""
    #: Formulas refer to it as ``[key]``.
    key: str = ""
    #: Only other formulas read it.
    hidden: bool = False


class Link(NamedTuple):
    """A line of the contents list."""

    sheet: str
    role: Role
    about: str


class Charts(NamedTuple):
    """Charts side by side."""

    charts: Sequence[Chart]
    rows: int


Block: TypeAlias = Table | Entry | Figure | Paragraph | Link | Charts


@dataclass
class Sheet:
    """A title, and blocks under it."""

    name: str
    title: str
    role: Role = "results"
    #: Its line in the contents list.
    about: str = ""
    blocks: list[Block] = field(default_factory=list)
    #: Only the add-in flavour has it.
    addin_only: bool = False
    #: Long workings print their first page alone.
    prints_in_full: bool = True

    def heading(self, text: str) -> None:
        self.blocks.append(Paragraph(text, "heading", 1))

    def text(self, text: str, style: str = "note", lines: int = 0) -> None:
        self.blocks.append(Paragraph(text, style, lines))

    def answer(self, sentence: str, name: str = "") -> None:
        """The sheet's finding, with ``{...}`` for its figures."""
        invalid = as_formula("An input is not valid, so there is no answer. {[first_fault]}.")
        formula = f"=IF(ISNA(input_check),{invalid},{as_formula(sentence)})"
        self.blocks.append(Paragraph(formula, "answer", 3, name))

    def input(self, name: str, label: str, value: Value, rule: Rule, unit: str) -> None:
        self.blocks.append(Entry(name, label, value, rule, unit))

    def figure(
        self, key: str, label: str, formula: Formula, format: str = MONEY, unit: str = ""
    ) -> None:
        """A calculated cell that formulas refer to as ``[key]``."""
        self.blocks.append(Figure(key, label, formula, format, unit, public=False))

    def result(
        self, name: str, label: str, formula: Formula, format: str = MONEY, unit: str = ""
    ) -> None:
        """A calculated cell with a defined name, which is public and must stay."""
        self.blocks.append(Figure(name, label, formula, format, unit, public=True))

    def table(
        self,
        key: str,
        columns: Sequence[Column],
        size: int,
        *,
        unused: str = "",
        records: Sequence[Record] = (),
        freeze: bool = False,
    ) -> None:
        self.blocks.append(Table(key, columns, size, unused, records, freeze))

    def input_table(
        self,
        key: str,
        columns: Sequence[Column],
        size: int,
        *,
        unused: str = "",
        records: Sequence[Record] = (),
        freeze: bool = False,
    ) -> None:
        """A table with `Input` columns. Formulas see the copy of it that `rows_read` describes."""
        self.blocks.append(Table(key, columns, size, unused, records, freeze, editable=True))

    def years(
        self, key: str, last: str, columns: Sequence[Column], first: int = 0, most: int = MAX_LIFE
    ) -> None:
        """A table with a row for each year from ``first`` to the formula ``last``."""

        def year(index: int) -> str:
            return f'IF([^year]="","",IF([^year]<{last},[^year]+1,""))' if index else str(first)

        counter = Calc("year", "Year", year, WHOLE, always=True, width=8)
        self.table(key, [counter, *columns], most + 1 - first, unused='[@year]=""', freeze=True)

    def charts(self, *charts: Chart, rows: int = 17) -> None:
        self.blocks.append(Charts(charts, rows))


class Identity(NamedTuple):
    """Two routes to one number."""

    label: str
    left: str
    right: str
    #: The size against which a difference counts, where the two sides are near 0.
    scale: str = "1"
    addin_only: bool = False
    #: A side rests on an iteration that a spreadsheet stops early.
    iterated: bool = False


class Condition(NamedTuple):
    """A demand on the inputs beyond their own rules: ``faults`` counts the breaches of it."""

    label: str
    demand: str
    faults: str
    #: The formula for the sheet's row that holds the first breach.
    row: str = ""


@dataclass(frozen=True)
class Term:
    """A sentence that stands beside the answer while the formula ``when`` is true, or always."""

    sentence: str
    when: str = ""
    #: For the rest, see `Book.term_on`.
    names: str = ""
    test: str = ""
    least: int = 1
    label: Callable[[str], str] | None = None


@dataclass
class Book:
    """A template, for both flavours."""

    title: str
    sheets: list[Sheet] = field(default_factory=list)
    identities: list[Identity] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)
    terms: list[Term] = field(default_factory=list)
    #: The notes sheet: paragraphs under their headings.
    notes: dict[str, list[str]] = field(default_factory=dict)

    def sheet(self, name: str, title: str, role: Role = "results", about: str = "") -> Sheet:
        self.sheets.append(Sheet(name, title, role, about))
        return self.sheets[-1]

    def term(self, sentence: str, when: str = "") -> None:
        """Say beside the answer what it leaves out, or what could turn it."""
        self.terms.append(Term(sentence, when))

    def term_on(
        self,
        names: str,
        test: str,
        sentence: str,
        when: str = "",
        least: int = 1,
        label: Callable[[str], str] | None = None,
    ) -> None:
        """A term on the rows in which a test of whole columns holds, if there are ``least``.

        Its ``{}`` lists their ``names``, or what ``label`` makes of each row's number.
        """
        self.terms.append(Term(sentence, when, names, test, least, label))

    def summary(self, answer: str) -> Sheet:
        """The first sheet, which opens with the answer in a sentence and the checks' verdict."""
        sheet = self.sheet("Summary", self.title)
        sheet.answer(answer, name="answer")
        sheet.text("=check_status", "status", 1)
        return sheet


def as_formula(text: str) -> str:
    """The formula that joins the words of ``text`` and the expressions in its braces."""
    parts = enumerate(re.split(r"[{}]", text))
    # Every operator that the sentences use binds more tightly than &.
    return "&".join(part if index % 2 else quoted(part) for index, part in parts if part)


def quoted(text: str) -> str:
    """Text as a formula holds it."""
    pieces = [text[at : at + _LONGEST_LITERAL] for at in range(0, len(text) or 1, _LONGEST_LITERAL)]
    return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces)


def room(records: Sequence[object], least: int) -> int:
    """The rows of a table that holds these records and some spare ones."""
    return max(least, len(records) + min(max(5, len(records) // 10), 20))


def records(keys: str, *rows: Sequence[Value | Calculated]) -> list[Record]:
    """Rows of values under space-separated keys; a short row leaves the rest blank."""
    return [dict(zip(keys.split(), row, strict=False)) for row in rows]


def picker(size: int) -> Number:
    """The rule of an input that picks one of a table's rows by its number."""
    return Number(WHOLE, 1, size, whole=True)


def picked(choice: str, names: str) -> str:
    """The formula for the row that ``choice`` picks, or for the first used row if that is empty."""
    return f'IF(INDEX({names},{choice})="",SUMPRODUCT(MATCH(TRUE,{names}<>"",0)),{choice})'
