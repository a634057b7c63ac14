"""The copy of the input tables that formulas read, so that the tables themselves can be edited.

A reference to a cell follows that cell when it is moved, and breaks when it is deleted; a range
misses a row that is inserted at its edge. So nothing refers to an input row. Each column is read
by position from a range that runs from its header to its closing row, into a copy whose size
never changes. The copy takes the table's key, and its columns take the place of the defined names.

Row 3 of the copy is row 3 of the table. For each filled row that has been pushed past the copy's
size, one of the last empty rows is passed over. Where the first column is `Fixed`, rows are found
by that label instead.

A blank reads as empty text, or as its column's ``blank``. A whole number loses what a formula such
as 0.3/0.1 leaves in its last digit. The copy has further columns:

===========  ==================================================================
``a_typed``  column ``a`` as it was typed, where it has a ``blank`` that differs
``a_row``    where ``a`` holds names, the row of the list with the same name, or 0
===========  ==================================================================
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from lcc_xl.workbooks.kit.common import count, filled
from lcc_xl.workbooks.kit.model import (
    Block,
    Calc,
    Column,
    Condition,
    Fixed,
    Input,
    Sheet,
    Table,
    quoted,
)
from lcc_xl.workbooks.kit.rules import PLAIN, WHOLE, Choice, Number, Text


class RowsRead:
    """A book's sheets, with each input table split into the user's cells and their copy."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        #: The column of the copy that stands for each input column's defined name.
        self.aliases = {
            column.name: f"[{block.key}.{column.key}]"
            for sheet in sheets
            for block in sheet.blocks
            if isinstance(block, Table) and block.editable
            for column in block.inputs
        }
        self.demands: list[Condition] = []
        self._copies = Sheet(
            "Rows read",
            "The input tables, as the formulas read them",
            "workings",
            "A copy of each input table, which lets its rows be inserted, moved and sorted",
            prints_in_full=False,
        )
        self.sheets = [
            replace(sheet, blocks=[self._split(sheet, block) for block in sheet.blocks])
            for sheet in sheets
        ]
        self.sheets += [self._copies] * bool(self._copies.blocks)

    def _split(self, sheet: Sheet, block: Block) -> Block:
        if not (isinstance(block, Table) and block.editable):
            return block
        reader = _Reader(block)
        self._copies.heading(f"{sheet.name}: {block.key.replace('_', ' ')}")
        finders = reader.finders(self._copies)
        further = [each for column in block.inputs for each in self._further(reader, column)]
        columns = [*map(reader.copied, block.columns), *further, *finders, reader.faults()]
        self._copies.table(block.key, columns, block.size, unused=block.unused)
        self.demands += reader.demands(sheet.name)
        shown = [
            reader.echo(column) if isinstance(column, Calc) else column
            for column in block.columns
            if not (isinstance(column, Calc) and column.hidden)
        ]
        return replace(block, key=reader.entry, columns=shown, unused="")

    def _further(self, reader: _Reader, column: Input) -> Iterator[Calc]:
        if _typed(column) != column.key:
            typed = reader.read(replace(column, header=f"{column.key}, as typed", blank=""))
            yield replace(typed, key=_typed(column))
        if isinstance(column.rule, Text) and column.rule.among:
            own = f"[@{_typed(column)}]"
            sought = _without_wildcards(own)
            if column.rule.among == column.name:
                plain, words = f"{column.key}_plain", f'IF({own}="","",{sought})'
                yield Calc(plain, "Name to match", words, PLAIN, text=True, always=True)
                sought = f"[@{plain}]"
            names = self.aliases[column.rule.among].replace("]", "_plain]")
            found = f'IF({own}="",0,IFERROR(MATCH({sought},{names},0),0))'
            yield Calc(f"{column.key}_row", "Its row in the list", found, WHOLE, always=True)


def passes(cell: str, rule: Number | Choice, *, required: bool = True) -> str:
    """The formula for whether a cell keeps to a rule. A blank does, unless it is ``required``."""
    if isinstance(rule, Choice):
        options = rule.options if required else ("", *rule.options)
        return f"OR({','.join(f'{cell}={quoted(option)}' for option in options)})"
    least, most = rule.limits
    tests = [f"{cell}{'>' if rule.above else '>='}{least:.15G}"] if least is not None else []
    tests += [f"{cell}<={most:.15G}"] if most is not None else []
    # To "=", which compares 15 digits, 0.1*3*10 is whole. To MOD and INDEX it is not.
    tests += [f"MOD({cell},1)=0"] * rule.whole
    number, otherwise = f"ISNUMBER({cell})", "FALSE" if required else f'{cell}=""'
    if not tests:
        return number if required else f"OR({number},{otherwise})"
    return f"IF({number},AND({','.join(tests)}),{otherwise})"


def _is_valid(column: Input) -> str:
    """The formula for whether a row's cell in this column keeps to its rule."""
    cell, rule = f"[@{_typed(column)}]", column.rule
    if not isinstance(rule, Text):
        return passes(cell, rule, required=column.required)
    if rule.among == column.name:
        test = f"[@{column.key}_row]=ROWS([:{column.key}])"
    else:
        test = f"[@{column.key}_row]>0" if rule.among else f'{cell}<>""'
    return test if column.required else f'OR({cell}="",{test})'


def _typed(column: Input) -> str:
    return f"{column.key}_typed" if column.blank and column.blank_differs else column.key


def _if_blank(column: Input) -> str:
    """What the column that `_typed` names holds for a blank."""
    return column.blank if column.blank and not column.blank_differs else '""'


def _without_wildcards(cell: str) -> str:
    """A name as MATCH can compare it. Not every program honours its escape sign."""
    for sign, word in (("~", "<tilde>"), ("*", "<star>"), ("?", "<query>")):
        cell = f'SUBSTITUTE({cell},"{sign}","{word}")'
    return f'"_"&{cell}'


class _Reader:
    """The formulas that read one table. A position in it counts from 1 at the header."""

    def __init__(self, table: Table) -> None:
        self.table, self.entry = table, f"{table.key}_entry"
        first = table.columns[0]
        self.label = first if isinstance(first, Fixed) else None
        self.header = f"ROW([{self.entry}.{table.inputs[0].key}#0])"

    def whole(self, column: Column) -> str:
        return f"[{self.entry}.{column.key}#*]"

    def cell(self, column: Input) -> str:
        cell = f"INDEX({self.whole(column)},[@position])"
        value = cell
        if isinstance(column.rule, Number) and column.rule.whole:
            value = f"IF(ISNUMBER({cell}),ROUND({cell},9),{cell})"
        blank = _if_blank(column)
        return f'IF([@position]="",{blank},IF({cell}="",{blank},{value}))'

    def read(self, column: Input) -> Calc:
        typed, rule = f"[@{_typed(column)}]", column.rule
        is_direct = _typed(column) == column.key
        formula = self.cell(column) if is_direct else f'IF({typed}="",{column.blank},{typed})'
        format = rule.format if isinstance(rule, Number) else PLAIN
        text = not isinstance(rule, Number)
        return Calc(column.key, column.header, formula, format, text=text, always=True)

    def copied(self, column: Column) -> Column:
        if isinstance(column, Input):
            return self.read(column)
        return replace(column, hidden=False) if isinstance(column, Calc) else column

    def finders(self, sheet: Sheet) -> list[Column]:
        """The columns that say which row of the table each row of the copy reads."""
        title = "Read from position"
        if self.label:
            found = f'IFERROR(MATCH([@{self.label.key}],{self.whole(self.label)},0),"")'
            return [Calc("position", title, found, WHOLE, always=True)]
        key, inputs, last = self.table.key, self.table.inputs, self.table.size + 1
        first, beyond, gap = self.whole(inputs[0]), f"[{key}_beyond]", f"[{key}_gap]"
        positions = f"(ROW({first})-{self.header}+1)"
        # The 0 makes a number of a lone column's test: in Excel, FALSE is more than 0.
        used = "(0+" + "+".join(f'({self.whole(column)}<>"")' for column in inputs) + ">0)"
        past = count(f"{used}*({positions}>{last})")
        sheet.figure(f"{key}_beyond", "Filled rows past its size", f"IFERROR({past},0)", WHOLE)
        gaps = f"(1-{used})*({positions}<={last})*{positions}"
        start = f"IF({beyond}=0,{last + 1},IFERROR(SUMPRODUCT(LARGE({gaps},{beyond})),0))"
        sheet.figure(f"{key}_gap", "Rows close up from position", start, WHOLE)
        moved = f"SUMPRODUCT(LARGE({used}*{positions},{last + 1}-[@own]))"
        position = f'IF([@own]-ROWS({first})>0,"",IF([@own]-{gap}<0,[@own],{moved}))'
        return [
            Fixed("own", "Its own position", range(2, last + 1), WHOLE),
            Calc("position", title, position, WHOLE, always=True),
        ]

    def faults(self) -> Calc:
        """The number of the first input in this row that breaks its rule."""
        inputs, formula = self.table.inputs, '""'
        for number, column in reversed(list(enumerate(inputs, 1))):
            formula = f"IF(IFERROR({_is_valid(column)},0),{formula},{number})"
        if not self.label:
            blanks = ",".join(f"[@{_typed(column)}]={_if_blank(column)}" for column in inputs)
            formula = f'IF(IFERROR(AND({blanks}),0),"",{formula})'
        return Calc("fault", "First input not valid", formula, WHOLE, always=True)

    def demands(self, sheet: str) -> Iterator[Condition]:
        key, inputs = self.table.key, self.table.inputs
        for number, column in enumerate(inputs, 1):
            wording = column.rule.wording + ("" if column.required else ", or blank")
            first = f"MATCH({number},[{key}.fault],0)"
            yield Condition(
                f"{sheet}: {column.name}",
                wording,
                f"COUNTIF([{key}.fault],{number})",
                f"INDEX([{key}.position],{first})+{self.header}-1",
            )
        unread = "+".join(
            f'ABS({filled(self.whole(column))}-([{self.entry}.{column.key}#0]<>"")'
            f"-{filled(f'[{key}.{_typed(column)}]')})"
            for column in inputs
            if column.blank_differs
        )
        demand = f"its header, and at most {self.table.size} filled rows"
        if self.label:
            top, *_, last = self.label.values
            demand = f"its header, and only {top} to {last}, each once"
        yield Condition(f"{sheet}: the table of {key.replace('_', ' ')}", demand, unread)

    def echo(self, column: Calc) -> Calc:
        """A calculated column, shown beside whichever inputs stand in its row now."""
        key = self.table.key
        found = f"MATCH(ROW()-{self.header}+1,[{key}.position],0)"
        formula = f'IF(ISNA({found}),"",INDEX([{key}.{column.key}],{found}))'
        return replace(column, formula=formula, name="")
