"""The checks sheet, which follows from a template's inputs, pairs and identities."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lcc_xl.workbooks.kit.model import (
    Book,
    Calc,
    Column,
    Entry,
    Figure,
    Fixed,
    Identity,
    Input,
    Pair,
    Sheet,
    Table,
    as_formula,
    quoted,
)
from lcc_xl.workbooks.kit.rules import PLAIN, WHOLE, Choice, Number, Rule

#: What a check says when it fails; a cell that starts with it turns red.
FAILED = "CHECK"
_COMPARED = "#,##0.000000"


@dataclass(frozen=True)
class _Demand:
    label: str
    wording: str
    faults: str
    least: float | None = None
    most: float | None = None


def checks_sheet(book: Book, sheets: Sequence[Sheet], *, addin: bool) -> Sheet:
    """The checks of these sheets of the book."""
    sheet = Sheet("Checks", "Checks")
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
    demands = [demand for source, block in blocks for demand in _demands(source, block)]
    demands += [_Demand(each.label, each.demand, each.faults) for each in book.conditions]
    _inputs(sheet, demands)
    for source, table in mirrors:
        sheet.heading(f"{source.name}: its add-in columns again, in built-in formulas")
        _mirror(sheet, table)
    return sheet


def _agree(left: str, right: str, *, scale: str = "1", iterated: bool = False) -> str:
    tolerance = "SQRT(check_tolerance)" if iterated else "check_tolerance"
    close = f"ABS({left}-{right})<={tolerance}*MAX({scale},ABS({left}))"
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
        test = _agree("[@left]", "[@right]", iterated=figure.formula.iterated)
        rows.append((as_formula(figure.label), f"[{figure.key}]", figure.formula.builtin, test))
    _comparison(sheet, "pairs", ("Add-in", "Built-in"), rows)


def _identities(sheet: Sheet, identities: Sequence[Identity]) -> None:
    rows = [
        (quoted(each.label), each.left, each.right, _agree("[@left]", "[@right]", scale=each.scale))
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
        _agree(f"[@{table.key}.{column.key}]", f"[@{column.key}]", iterated=pair.iterated)
        for column in paired
        if (pair := _pair_at(column, 0))
    ]
    columns = [
        Calc("row_label", first.header, f"[@{table.key}.{first.key}]", PLAIN, text=True),
        Calc("verdict", "Verdict", _verdict(f"AND({','.join(tests)})"), PLAIN),
        *map(builtin, paired),
    ]
    sheet.table(f"{table.key}_check", columns, table.size, unused=from_afar(table.unused))


def _without_wildcards(cells: str) -> str:
    """Names as MATCH can compare them. Not every program honours its escape sign."""
    for sign, word in (("~", "<tilde>"), ("*", "<star>"), ("?", "<query>")):
        cells = f'SUBSTITUTE({cells},"{sign}","{word}")'
    return f'"_"&{cells}'


def _faults(cells: str, rule: Rule) -> str:
    """The count of the filled cells that break a rule."""
    if isinstance(rule, Number):
        least, most = rule.limits
        good = f"ISNUMBER({cells})*1"
        good += "" if least is None else f"*({cells}{'>' if rule.above else '>='}[@least])"
        good += "" if most is None else f"*({cells}<=[@most])"
        good += f"*({cells}=INT({cells}))" if rule.whole else ""
    elif isinstance(rule, Choice):
        good = "+".join(f"({cells}={quoted(option)})" for option in rule.options) + "+0"
    elif rule.among:
        found = f"MATCH({_without_wildcards(cells)},{_without_wildcards(rule.among)},0)"
        is_first = f"({found}=ROW({cells})-MIN(ROW({cells}))+1)"
        good = f'({cells}<>"")*{is_first if rule.among == cells else f"ISNUMBER({found})"}'
    else:
        return ""
    return f"ABS(COUNTA({cells})-SUMPRODUCT({good}))"


def _demand(label: str, cells: str, rule: Rule, missing: str) -> Iterator[_Demand]:
    faults = "+".join(filter(None, [_faults(cells, rule), missing]))
    limits = rule.limits if isinstance(rule, Number) else (None, None)
    if faults:
        yield _Demand(label, rule.wording + ("" if missing else ", or blank"), faults, *limits)


def _demands(sheet: Sheet, block: object) -> Iterator[_Demand]:
    if isinstance(block, Entry) and isinstance(block.rule, Number | Choice):
        label = f"{sheet.name}: {block.name}"
        yield from _demand(label, block.name, block.rule, f"COUNTBLANK({block.name})")
    elif isinstance(block, Table):
        used = "+".join(f'({column.name}<>"")' for column in block.inputs)
        column: Input
        for column in block.inputs:
            missing = f'SUMPRODUCT(({used}>0)*({column.name}=""))' if column.required else ""
            yield from _demand(f"{sheet.name}: {column.name}", column.name, column.rule, missing)


def _inputs(sheet: Sheet, demands: Sequence[_Demand]) -> None:
    columns: list[Column] = [
        Fixed("label", "Input, and what it must be", [f"{d.label}: {d.wording}" for d in demands]),
        Calc("faults", "Faults", lambda row: f"IFERROR({demands[row].faults},1)", WHOLE),
        Calc("verdict", "Verdict", _verdict("[@faults]=0"), PLAIN),
        Fixed("least", "Least", [demand.least for demand in demands]),
        Fixed("most", "Most", [demand.most for demand in demands]),
    ]
    sheet.table("demands", columns, len(demands))
