"""Arithmetic, comparison and ``&``, corrected only where a value may need it."""

from __future__ import annotations

from collections.abc import Sequence

from lcc_xl.hosts.headless.builtins import call_text
from lcc_xl.hosts.headless.translate import references
from lcc_xl.hosts.headless.translate.draft import Draft
from lcc_xl.hosts.headless.translate.patterns import Known
from lcc_xl.hosts.headless.translate.syntax import Node
from lcc_xl.hosts.headless.translate.terms import (
    ATOM,
    COMPARISON,
    JOIN,
    PRODUCT,
    RANKS,
    SUM,
    UNARY,
    Plain,
    Scope,
    Term,
)
from lcc_xl.hosts.headless.translate.translation import Cut
from lcc_xl.xlsx.areas import Area

_ON_REFERENCES = {":": references.between, ",": references.union, " ": references.intersection}
_LONG = 100
_PLAIN_RESULTS = {COMPARISON: Plain.EVERYTHING, JOIN: Plain.WRITTEN}


def outermost(draft: Draft, node: Node, scope: Scope) -> Term:
    """A whole formula. Its last addition gives 0 where the terms all but cancel."""
    if node["node_type"] != "BinaryOp" or RANKS.get(node["operator"]) != SUM:
        return draft.term(node, "v", scope)
    left, right = (draft.term(node[side], "v", scope) for side in ("left", "right"))
    if left.many or right.many:
        return _infix(draft, left, node["operator"], right)
    sign = f"{node['operator']}1"
    return Term(f"X_ADD({left.operand(PRODUCT)}*1,{right.operand(PRODUCT)}*{sign})")


def binary(draft: Draft, node: Node, kind: str, scope: Scope) -> Term:
    operator = node["operator"]
    if operator not in RANKS:
        return _ON_REFERENCES[operator](draft, node, kind, scope)
    left, right = draft.term(node["left"], "v", scope), draft.term(node["right"], "v", scope)
    if operator == "&" and not scope.exact:
        left, right = as_text(draft, left), as_text(draft, right)
    elif RANKS[operator] == COMPARISON:
        left, right = _compared(draft, left, right)
    term = _infix(draft, left, operator, right)
    if operator == "^" and right.text.startswith("1/") and not term.many:
        return Term(call_text.power(left.text, right.text, term.text))
    return term


def unary(draft: Draft, operator: str, node: Node, kind: str, scope: Scope) -> Term:
    if operator == "#":
        return references.spill(draft, node, kind, scope)
    if operator == "@":
        term = draft.term(node, "v", scope._replace(array=False, cut=Cut.NONE))
        return Term(f"X_FIRST({term.text})") if term.many else term
    term = draft.term(node, "v", scope)
    if operator == "+":
        return term
    text = f"{term.operand(ATOM)}%" if operator == "%" else f"-{term.operand(ATOM)}"
    return Term(text, term.many, rank=UNARY, extent=term.extent)


def as_text(draft: Draft, term: Term) -> Term:
    if not term.text or Plain.WRITTEN in plainness(draft, term):
        return term
    return Term(f"X_WRITTEN({term.text})", term.many, plain=Plain.WRITTEN, extent=term.extent)


def plainness(draft: Draft, term: Term) -> Plain:
    return draft.ask(draft.cells.plain, term.area) if term.area else term.plain


def _compared(draft: Draft, *terms: Term) -> Sequence[Term]:
    # The cheapest to look at comes first, since it may settle the matter.
    for term in sorted(terms, key=lambda term: (term.area is not None, term.many)):
        if Plain.ALWAYS_COMPARED in plainness(draft, term):
            return terms
    # Correcting a whole range costs enough to be worth tracing the one cell that it is held to.
    for term, other in (terms, terms[::-1]):
        is_costly = other.many > term.many and Plain.COMPARED not in plainness(draft, other)
        if term.area and is_costly and draft.ask(draft.cells.is_label, term.area):
            return terms
    return [_to_compare(draft, term, other) for term, other in (terms, terms[::-1])]


def _to_compare(draft: Draft, term: Term, other: Term) -> Term:
    if Plain.COMPARED in plainness(draft, term):
        return term
    text = f"X_COMPARED({term.text})"
    if term.area and other.area and term.many > other.many and draft.ask(is_long, term.area):
        text = f"IF(X_IS_LABEL({other.text}),{term.text},{text})"
    return Term(text, term.many, extent=term.extent)


def _infix(draft: Draft, left: Term, operator: str, right: Term) -> Term:
    rank, extent = RANKS[operator], None
    if many := left.many or right.many:
        (left, right), extent = aligned(draft, [left, right])
    text = f"{left.operand(rank)}{operator}{right.operand(rank + 1)}"
    return Term(text, many, False, None, rank, _PLAIN_RESULTS.get(rank, Plain.NOTHING), extent)


def aligned(draft: Draft, terms: list[Term]) -> tuple[list[Term], Known[Area] | None]:
    """Arrays that are taken value by value, and their result's extent if that is known.

    Excel fills out the smaller with #N/A. The engine would give one #VALUE! for the whole.
    """
    extents = [term.extent for term in terms if term.extent]
    is_known = len(extents) == sum(term.many for term in terms)
    if all(draft.ask(same_size, extents[0], other) for other in extents[1:]):
        return terms, extents[0] if extents and is_known else None
    whole = draft.derive(_largest, *extents)
    terms = [
        Term(f"X_PADDED({term.text},{draft.write(_size, whole)})", True)
        if term.extent and draft.ask(_falls_short, term.extent, whole)
        else term
        for term in terms
    ]
    return terms, whole if is_known else None


def is_long(area: Area) -> bool:
    """Whether so many values are worth a test that may keep them out of Python."""
    return area.size > _LONG


def same_size(one: Area, other: Area) -> bool:
    return one[3] - one[1] == other[3] - other[1] and one[4] - one[2] == other[4] - other[2]


def _largest(*areas: Area) -> Area:
    return Area(0, 1, 1, max(area.height for area in areas), max(area.width for area in areas))


def _falls_short(area: Area, whole: Area) -> bool:
    return 1 < area.height < whole.height or 1 < area.width < whole.width


def _size(area: Area) -> str:
    return f"{area.height},{area.width}"
