"""The functions that give a reference, or tell where one is."""

from __future__ import annotations

from functools import lru_cache, partial
from operator import add

from lcc_xl.functions.values import CellError
from lcc_xl.hosts.headless.builtins import call_text, corrections
from lcc_xl.hosts.headless.builtins.callbacks import indirect_target
from lcc_xl.hosts.headless.translate import references
from lcc_xl.hosts.headless.translate.draft import Draft
from lcc_xl.hosts.headless.translate.patterns import Known
from lcc_xl.hosts.headless.translate.syntax import Node, literal_value
from lcc_xl.hosts.headless.translate.terms import Plain, Scope, Term
from lcc_xl.hosts.headless.translate.translation import Cut
from lcc_xl.xlsx.areas import LAST_COLUMN, LAST_ROW, Area, whole_sheet
from lcc_xl.xlsx.references import REF, CannotCalculate
from lcc_xl.xlsx.sheet import Formula


def index(draft: Draft, terms: list[Term], texts: list[str], kind: str, scope: Scope) -> Term:
    source = terms[0]
    if texts[3:] in (["1"], [""]):
        texts = texts[:3]  # The number of an area, which the engine does not take.
    elif texts[3:]:
        raise CannotCalculate("the engine's INDEX does not choose among areas")
    if not source.is_reference:
        if source.text.startswith("X_") and all(texts):
            texts = [f"X_WIDENED({','.join(texts[:3])})", *texts[1:]]
        return Term(f"INDEX({','.join(texts)})", many=True)
    if source.area and not draft.spelling(source.area):
        texts = [references.address(draft, draft.derive(_indexable, source.area)), *texts[1:]]
    term = Term(f"INDEX({','.join(texts)})", True, True)
    return references.computed(draft, term, kind, scope, any(t in ("", "0") for t in texts[1:]))


def _indexable(area: Area) -> Area:
    """Whole columns or rows but for their last cell, or INDEX fails past the cells in use."""
    if area.height == LAST_ROW:
        area = area._replace(bottom=LAST_ROW - 1)
    return area._replace(right=LAST_COLUMN - 1) if area.width == LAST_COLUMN else area


def offset(draft: Draft, terms: list[Term], texts: list[str], kind: str, scope: Scope) -> Term:
    source = terms[0]
    many = source.many or any(text not in ("", "1") for text in texts[3:])
    sheet = source.area and (whole_sheet(source.area.value.sheet),)
    draft.may_read += map(Known, sheet or draft.cells.everywhere)
    term = Term(call_text.call("OFFSET", texts, draft.tag, draft.book.date1904), many, True)
    return references.computed(draft, term, kind, scope, many)


def indirect(draft: Draft, terms: list[Term], texts: list[str], kind: str, scope: Scope) -> Term:
    style = f",IF({texts[1] or 0},TRUE,FALSE)" if texts[1:] else ""
    term = Term(f"INDIRECT(X_ADDRESS({draft.tag},{texts[0]}{style}))", True, True)
    return references.computed(draft, term, kind, scope)


def fixed_indirect(draft: Draft, node: Node, kind: str, scope: Scope) -> Term | None:
    """The cells that INDIRECT gives, if its text is made of constants alone.

    The engine then knows from the start what the formula reads, which is quicker and surer.
    """
    known = len(draft.reads)
    if text := _constant_text(draft, node, scope):
        book, sheet = draft.book, draft.formula.value.place[0]

        @lru_cache(1024)
        def find(text: str) -> Area | CellError | None:
            """``None`` for a target that rests on the formula's place, or is out of reach."""
            try:
                here, there = (indirect_target(book, text, (sheet, n, n)) for n in (1, 2))
            except CannotCalculate:
                return None
            by_place = text.lstrip()[:1] == "[" or "@" in text or "#" in text
            return here if here == there and not by_place else None

        target = draft.derive(find, text)
        draft.ask(_sheet_or_error, target)
        if isinstance(target.value, CellError):
            return draft.fault(CellError(REF, target.value.reason))
        if target.value and not draft.ask(_holds_formula, target, draft.formula):
            # The width of its result is no sign of a formula that should have been an array.
            quiet = scope._replace(cut=Cut.NONE)
            return references.cells(draft, Known(target.value, target.slot), kind, quiet)
    del draft.reads[known:]
    return None


def _sheet_or_error(target: Area | CellError | None) -> object:
    if isinstance(target, Area):
        return target.sheet
    return target and target.reason


def _holds_formula(area: Area, formula: Formula) -> bool:
    return area.holds(formula.place)


def _constant_text(draft: Draft, node: Node, scope: Scope) -> Known[str] | None:
    match node["node_type"]:
        case "Literal" if not isinstance(value := literal_value(node), CellError):
            return Known(corrections.text_of(value))
        case "BinaryOp" if node["operator"] == "&":
            left = _constant_text(draft, node["left"], scope)
            right = left and _constant_text(draft, node["right"], scope)
            return draft.derive(add, left, right) if left and right else None
        case "Reference":
            term = draft.term(node, "r", scope)
            if term.area and not term.many and draft.ask(draft.cells.is_constant, term.area):
                return draft.derive(draft.cells.text, term.area)
    return None


def position(draft: Draft, name: str, arguments: list[Node], scope: Scope) -> Term:
    """ROW, COLUMN, ROWS or COLUMNS, which read no value: they may name their own cell."""
    counts, down = name.endswith("S"), name.startswith("ROW")
    if not arguments:
        area = draft.derive(_own_cells, draft.formula)
    else:
        term = references.placed(draft, arguments[0], scope._replace(array=scope.array or counts))
        if term.area is None:
            if counts:
                return Term(f"{name}({term.text})", plain=Plain.WHOLE)
            start = f"X_FIRST({name}({term.text}))"
            if not (scope.array and term.many):
                return Term(start, plain=Plain.WHOLE)
            return _sequence(down, f"{name}S({term.text})", start)
        area = term.area
    if counts:
        return Term(draft.write(partial(_length, down), area), plain=Plain.WHOLE)
    first = draft.write(lambda area: area.top if down else area.left, area)
    several = draft.ask(lambda area: _length(down, area) > 1, area)
    if not (several and scope.array):
        draft.note_cut(scope.cut if several else Cut.NONE)
        # The engine loads a column many times as fast if its formulas have the same text.
        is_own_row = down and not arguments and draft.formula.value.is_in_cell
        return Term("ROW()" if is_own_row else first, plain=Plain.WHOLE)
    area = draft.derive(draft.cells.bounded, area)
    line = draft.derive(lambda a: a._replace(right=a.left) if down else a._replace(top=a[3]), area)
    return _sequence(down, draft.write(partial(_length, down), area), first)._replace(extent=line)


def is_formula(draft: Draft, node: Node, scope: Scope) -> Term:
    """ISFORMULA, which the file answers: no calculation changes where the formulas are."""
    term = draft.term(node, "v", scope)
    if term.area is None:
        if term.text.startswith("#"):
            return term
        raise CannotCalculate("the engine's ISFORMULA needs cells that are named, not computed")
    references.forget(draft, term)
    text = draft.write(draft.cells.formula_flags, term.area)
    return Term(text, term.many, plain=Plain.EVERYTHING, extent=term.extent)


def _own_cells(formula: Formula) -> Area:
    return formula.area if formula.kind == "array" else Area.at(formula.place)


def _length(down: bool, area: Area) -> int:
    return area.height if down else area.width


def _sequence(down: bool, count: str, first: str) -> Term:
    """The numbers that ROW or COLUMN gives for a range."""
    shape = f"{count},1" if down else f"1,{count}"
    return Term(f"SEQUENCE({shape},{first})", many=True, plain=Plain.WHOLE)
