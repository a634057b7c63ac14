"""The checks sheet, which follows from a template's inputs, pairs and identities."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from lcc_xl.workbooks.kit.model import (
    Book,
    Calc,
    Column,
    Condition,
    Entry,
    Figure,
    Fixed,
    Identity,
    Pair,
    Paragraph,
    Sheet,
    Table,
    as_formula,
    quoted,
)
from lcc_xl.workbooks.kit.rows_read import passes
from lcc_xl.workbooks.kit.rules import PLAIN, WHOLE, Choice, Number
from lcc_xl.workbooks.kit.terms import add_terms

#: What a check says when it fails; a cell that starts with it turns red.
FAILED = "CHECK"
_COMPARED = "#,##0.000000"


def checks_sheet(
    book: Book, sheets: Sequence[Sheet], demands: Sequence[Condition], *, addin: bool
) -> Sheet:
    """The checks of these sheets of the book, with the ``demands`` on their tables' rows."""
    sheet = Sheet(
        "Checks", "Checks", about="Each input against its rule, and results by two routes"
    )
    blocks = [(each, block) for each in sheets for block in each.blocks]
    figures = [
        b for _, b in blocks if addin and isinstance(b, Figure) and isinstance(b.formula, Pair)
    ]
    identities = [identity for identity in book.identities if addin or not identity.addin_only]
    mirrors = [(s, b) for s, b in blocks if addin and isinstance(b, Table) and _paired(b)]
    tables = [
        "identities",
        *(["pairs"] * bool(figures)),
        *(f"{table.key}_check" for _, table in mirrors),
    ]
    failures = "+".join(f'COUNTIF([{table}.verdict],"{FAILED}")' for table in tables)
    sheet.result(
        "check_status",
        "Verdict",
        f'IF(ISNA(input_check),"{FAILED}: an input is not valid",IF({failures}=0,'
        f'"All checks pass","{FAILED}: two routes to one result differ"))',
        PLAIN,
    )
    sheet.result(
        "input_check",
        "Guard on the results",
        "IF(SUM([demands.faults])=0,0,NA())",
        WHOLE,
        "Added to each result: 0, or #N/A while an input is not valid.",
    )
    tolerance = Number("0E+00", 0, 1)
    sheet.input("check_tolerance", "Tolerance", 1e-9, tolerance, "relative")
    if figures:
        sheet.heading("The add-in against built-in formulas")
        _pairs(sheet, figures)
    sheet.heading("Two routes to one number")
    _identities(sheet, identities)
    sheet.heading("Inputs")
    entries = [demand for source, block in blocks for demand in _demands(source, block)]
    _inputs(sheet, [*entries, *demands, *book.conditions])
    add_terms(sheet, book.terms)
    for source, table in mirrors:
        sheet.heading(f"{source.name}: its add-in columns again, in built-in formulas")
        _mirror(sheet, table)
    return sheet


def _agree(left: str, right: str, routes: Pair | Identity) -> str:
    tolerance = "SQRT(check_tolerance)" if routes.iterated else "check_tolerance"
    close = f"ABS({left}-{right})<={tolerance}*MAX({routes.scale},ABS({left}))"
    return f"IF(ISNUMBER({left}),{close},{left}={right})"


def _verdict(passes: str) -> str:
    return f'IFERROR(IF({passes},"OK","{FAILED}"),"{FAILED}")'


def _comparison(
    sheet: Sheet, key: str, headers: tuple[str, str], rows: Sequence[tuple[str, str, str, str]]
) -> None:
    """Rows of label, two formulas, and the test that they agree."""
    columns: list[Column] = [
        Calc("label", "Result", lambda row: rows[row][0], PLAIN, text=True, width=58),
        Calc("left", headers[0], lambda row: rows[row][1], _COMPARED, width=24),
        Calc("right", headers[1], lambda row: rows[row][2], _COMPARED, width=24),
        Calc("verdict", "Verdict", lambda row: _verdict(rows[row][3]), PLAIN),
    ]
    sheet.table(key, columns, len(rows))


def _pairs(sheet: Sheet, figures: Sequence[Figure]) -> None:
    rows = []
    for figure in figures:
        assert isinstance(figure.formula, Pair)
        test = _agree("[@left]", "[@right]", figure.formula)
        rows.append((as_formula(figure.label), f"[{figure.key}]", figure.formula.builtin, test))
    _comparison(sheet, "pairs", ("Add-in", "Built-in"), rows)


def _identities(sheet: Sheet, identities: Sequence[Identity]) -> None:
    rows = [
        (quoted(each.label), each.left, each.right, _agree("[@left]", "[@right]", each))
        for each in identities
    ]
    _comparison(sheet, "identities", ("One route", "The other"), rows)


def _pair_at(column: Column, row: int) -> Pair | None:
    if not isinstance(column, Calc):
        return None
    formula = column.formula_at(row)
    return formula if isinstance(formula, Pair) else None


def _paired(table: Table) -> list[Calc]:
    return [c for c in table.columns if isinstance(c, Calc) and _pair_at(c, 0)]


def _mirror(sheet: Sheet, table: Table) -> None:
    def from_afar(formula: str) -> str:
        return re.sub(r"\[([@^:])(?=\w+[]:])", rf"[\1{table.key}.", formula)

    def builtin(column: Calc) -> Calc:
        def formula(row: int) -> str:
            pair = _pair_at(column, row)
            return from_afar(pair.builtin) if pair else f"[@{table.key}.{column.key}]"

        return Calc(
            column.key, column.header, formula, column.format, text=column.text, width=column.width
        )

    first, paired = table.columns[0], _paired(table)
    tests = [
        _agree(
            f"[@{table.key}.{column.key}]",
            f"[@{column.key}]",
            replace(pair, scale=from_afar(pair.scale)),
        )
        for column in paired
        if (pair := _pair_at(column, 0))
    ]
    columns = [
        Calc("row_label", first.header, f"[@{table.key}.{first.key}]", PLAIN, text=True),
        Calc("verdict", "Verdict", _verdict(f"AND({','.join(tests)})"), PLAIN),
        *map(builtin, paired),
    ]
    sheet.table(f"{table.key}_check", columns, table.size, unused=from_afar(table.unused))


def _demands(sheet: Sheet, block: object) -> Iterator[Condition]:
    if isinstance(block, Entry) and isinstance(block.rule, Number | Choice):
        cell, further = block.name, "0"
        if isinstance(block.rule, Number) and block.rule.whole:
            # LibreOffice's MOD and minus pass over a stray last digit, and its arrays do not.
            further = f"IF({cell}=0,0,IF(LN({cell}/ROUND({cell},0))=0,0,1))"
        faults = f"IF({passes(cell, block.rule)},{further},1)"
        yield Condition(f"{sheet.name}: {block.name}", block.rule.wording, faults)


def _inputs(sheet: Sheet, demands: Sequence[Condition]) -> None:
    def where(row: int) -> str:
        return f'IFERROR({demands[row].row},"")' if demands[row].row else '""'

    columns: list[Column] = [
        Fixed("label", "Input, and what it must be", [f"{d.label}: {d.demand}" for d in demands]),
        Calc("faults", "Faults", lambda row: f"IFERROR({demands[row].faults},1)", WHOLE),
        Calc("verdict", "Verdict", _verdict("[@faults]=0"), PLAIN),
        Calc("row", "First in row", where, WHOLE),
    ]
    sheet.table("demands", columns, len(demands))
    first = f'MATCH("{FAILED}",[demands.verdict],0)'
    row = f"INDEX([demands.row],{first})"
    words = f'"Needed on "&INDEX([demands.label],{first})&IF({row}="",""," (row "&{row}&")")'
    sheet.blocks.append(Paragraph(f'=IFERROR({words},"")', "note", 2, key="first_fault"))
