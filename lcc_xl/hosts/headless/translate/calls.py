"""Calls of functions: ours, the workbook's own, and the built-in ones."""

from __future__ import annotations

from lcc_xl.functions.values import VALUE, CellError
from lcc_xl.hosts.headless.builtins import call_text, signatures
from lcc_xl.hosts.headless.builtins.callbacks import catalogue
from lcc_xl.hosts.headless.builtins.replacements import own_name
from lcc_xl.hosts.headless.translate import (
    operators,
    places,
    references,
    subtotals,
    unrolling,
    variables,
)
from lcc_xl.hosts.headless.translate.draft import Draft
from lcc_xl.hosts.headless.translate.syntax import Node, function_name
from lcc_xl.hosts.headless.translate.terms import SUM, UNARY, Plain, Scope, Term
from lcc_xl.hosts.headless.translate.translation import Cut
from lcc_xl.xlsx.areas import Area, whole_sheet
from lcc_xl.xlsx.references import NAME, REF, CannotCalculate

_GIVE_REFERENCES = {"INDEX": places.index, "OFFSET": places.offset, "INDIRECT": places.indirect}
#: With a first argument that is lost, as an INDIRECT to nowhere is, they need no calculating.
_NEED_THEIR_FIRST = frozenset({"INDEX", "SUMIFS"})
#: Common enough to be refused without the time that it takes to load our own functions.
_NEED_EXCEL = frozenset({"CELL", "GETPIVOTDATA", "INFO"})
_CHOOSING = frozenset({"CHOOSE", "IF", "IFERROR", "IFNA", "IFS", "SWITCH"})
_PLAIN_RESULTS = {
    **dict.fromkeys(signatures.GIVES_WHOLE_NUMBER, Plain.WHOLE),
    **dict.fromkeys(signatures.GIVES_TEXT, Plain.WRITTEN),
}


def call(draft: Draft, node: Node, kind: str, scope: Scope) -> Term:
    name, arguments = function_name(node), node["args"]
    if name in unrolling.TAKE_MANY_RANGES and (each := unrolling.unrolled(draft, node, scope)):
        return each
    if name in signatures.SIGNATURES:
        return _builtin(draft, name, arguments, kind, scope)
    if name in _NEED_EXCEL:
        raise CannotCalculate(f"the engine has no function {name}", NAME)
    if own := variables.own_function(draft, node):
        return variables.call(draft, own, arguments, kind, scope)
    if name == "LET" and len(arguments) % 2:
        return variables.let(draft, arguments, kind, scope)
    if name == "ISOMITTED" and len(arguments) == 1:
        return variables.is_omitted(arguments[0], scope)
    if name in ("SINGLE", "ANCHORARRAY") and len(arguments) == 1:
        return operators.unary(draft, "@" if name == "SINGLE" else "#", arguments[0], kind, scope)
    if name in catalogue():
        draft.result.calls_catalogue = True
        inner = scope._replace(cut=Cut.UNMEANT)
        texts = [f",{draft.term(item, 'r', inner).text or 'X_BLANK()'}" for item in arguments]
        return Term(f'X_OURS({draft.tag},"{name}"{"".join(texts)})', True, is_ours=True)
    raise CannotCalculate(f"the engine has no function {name}{_hint(name)}", NAME)


def _builtin(draft: Draft, name: str, arguments: list[Node], kind: str, scope: Scope) -> Term:
    kinds = signatures.parameter_kinds(name, len(arguments))
    if len(kinds) < len(arguments):
        return draft.fault(CellError(VALUE, f"{name} has too many arguments"))
    if name in ("ROW", "COLUMN", "ROWS", "COLUMNS"):
        return places.position(draft, name, arguments, scope)
    if name == "ISFORMULA" and arguments:
        return places.is_formula(draft, arguments[0], scope)
    if name == "MMULT" and len(arguments) == 2 and (turned := _transposed(arguments[0])):
        # The engine takes ten times as long over a row as over a column.
        left, right = (_argument(draft, n, "a", kind, scope).text for n in (turned, arguments[1]))
        return Term(f"{own_name('MMULT_TRANSPOSE')}({left},{references.once(right)})", True)
    if name == "INDIRECT" and len(arguments) == 1:
        if fixed := places.fixed_indirect(draft, arguments[0], kind, scope):
            return fixed
    elif name == "INDEX" and kind == "R":
        kinds = "R" + kinds[1:]
    terms = [
        (_branch if at and name in _CHOOSING else _argument)(draft, argument, letter, kind, scope)
        for at, (argument, letter) in enumerate(zip(arguments, kinds, strict=True))
    ]
    if name in _NEED_THEIR_FIRST and kind != "R" and terms and terms[0].text == REF:
        return Term(REF)
    if "c" in kinds:
        return _conditional(draft, name, kinds, terms, kind, scope)
    if name == "COUNT":
        terms = list(map(_counted, terms))
    elif name in ("SUBTOTAL", "AGGREGATE"):
        terms = subtotals.shown_only(draft, name, terms)
    elif name == "SUMPRODUCT" and len(terms) == 1 and terms[0].many:
        name = "SUM"  # The engine's own, which is quicker than ours.
    elif name == "SUMPRODUCT" and _are_long_numbers(draft, terms):
        ranges = [term.text for term in terms if term.area]
        return Term(call_text.sum_product([term.text for term in terms], ranges))
    return _applied(draft, name, kinds, terms, kind, scope)


def _transposed(node: Node) -> Node | None:
    """What a call of TRANSPOSE is given."""
    is_one = node["node_type"] == "Function" and function_name(node) == "TRANSPOSE"
    return node["args"][0] if is_one and len(node["args"]) == 1 else None


def _are_long_numbers(draft: Draft, terms: list[Term]) -> bool:
    """Whether these are ranges or arithmetic on arrays, all long and of one size."""
    extents = [t.extent for t in terms if t.extent and (t.area or SUM <= t.rank <= UNARY)]
    return (
        len(extents) == len(terms) > 1
        and draft.ask(operators.is_long, extents[0])
        and all(draft.ask(operators.same_size, extents[0], other) for other in extents[1:])
    )


def _counted(term: Term) -> Term:
    """An argument of COUNT. The engine's passes on a single error."""
    if term.many:
        return term
    return Term(f'IF(ISNUMBER({term.text}),1,"")' if term.area else f'IFERROR({term.text},"")')


def _argument(draft: Draft, node: Node, letter: str, outer: str, scope: Scope) -> Term:
    if letter == "t":
        return operators.as_text(draft, draft.term(node, "v", scope))
    if letter == "T":
        return operators.as_text(draft, _argument(draft, node, "r", outer, scope))
    if letter == "c":
        return draft.term(node, "v", scope._replace(exact=True))
    if letter in "aU":
        return draft.term(node, "u" if letter == "U" else "a", scope._replace(array=True))
    if letter in "rmuR" and scope.cut == Cut.USUAL:
        scope = scope._replace(cut=Cut.DOUBTFUL)
    if letter == "p":
        letter = "r" if outer in "mu" else outer
    return draft.term(node, letter, scope)


def _branch(draft: Draft, node: Node, letter: str, outer: str, scope: Scope) -> Term:
    """An argument that may never be needed. If it is beyond the engine, it is refused only then."""
    try:
        return _argument(draft, node, letter, outer, scope)
    except CannotCalculate as refusal:
        return Term(call_text.refusal(draft.tag, refusal.error))


def _applied(
    draft: Draft, name: str, kinds: str, terms: list[Term], kind: str, scope: Scope
) -> Term:
    """A built-in function, on single values or on each value of its arrays."""
    plain = _PLAIN_RESULTS.get(name, Plain.NOTHING)
    pairs = list(zip(kinds, terms, strict=True))
    varying = [term for letter, term in pairs if term.many and letter in "vtc"]
    if name in signatures.TAKES_ARRAYS:
        # Given one value first, it passes on one of the others whole.
        terms, extent = operators.aligned(draft, terms) if varying else (terms, None)
        text = call_text.call(name, [term.text for term in terms], draft.tag, draft.book.date1904)
        return Term(text, any(term.many for term in terms), extent=extent)
    single = name in ("OFFSET", "INDIRECT") or name in signatures.GIVES_ARRAY or kind == "R"
    if varying and (name == "XLOOKUP" or not single):
        texts = [
            references.address(draft, draft.derive(draft.cells.bounded, term.area))
            if term.area and not draft.spelling(term.area)
            else term.text or "X_BLANK()"
            for term in terms
        ]
        letters = "".join(letter if term.text else "-" for letter, term in pairs)
        extent = None if "p" in kinds else operators.aligned(draft, varying)[1]
        text = f'X_EACH({draft.tag},"{name}","{letters}",{",".join(texts)})'
        return Term(text, True, plain=plain, extent=extent)
    texts = [f"X_ONE({draft.tag},{t.text})" if t.many and k in "vtc" else t.text for k, t in pairs]
    if name in _GIVE_REFERENCES and terms:
        return _GIVE_REFERENCES[name](draft, terms, texts, kind, scope)
    many = name in signatures.GIVES_ARRAY or any(t.many for k, t in pairs if k == "p")
    if name == "XLOOKUP" and terms[2:] and (keys := terms[1].extent) and (found := terms[2].extent):
        many = any(t.many for t in terms[3:]) or not draft.ask(operators.same_size, keys, found)
    return Term(call_text.call(name, texts, draft.tag, draft.book.date1904), many, plain=plain)


def _conditional(
    draft: Draft, name: str, kinds: str, terms: list[Term], kind: str, scope: Scope
) -> Term:
    """A total or count on conditions, whose ranges have to agree. SUMIF stretches its last."""
    areas = {at: t.area for at, t in enumerate(terms) if kinds[at] == "R" and t.area}
    if not areas:
        return _applied(draft, name, kinds, terms, kind, scope)
    first, *others = areas.values()
    if not all(draft.ask(operators.same_size, first, other) for other in others):
        if name.endswith("IFS"):
            return draft.fault(CellError(VALUE, f"the ranges in {name} differ in size"))
        areas[2] = draft.derive(_stretched, areas[2], first)
        draft.reads.append(areas[2])
    blanks = 0
    if len(areas) == kinds.count("R") and not any(map(draft.spelling, areas.values())):
        cut = draft.derive(draft.cells.bounded, first)
        areas = {at: draft.derive(_stretched, area, cut) for at, area in areas.items()}
        blanks = draft.ask(lambda whole, part: whole.size - part.size, first, cut)
    for at, area in areas.items():
        terms[at] = Term(references.address(draft, area), True, True, area)
    term = _applied(draft, name, kinds, terms, kind, scope)
    if not (blanks and name.startswith("COUNT")):
        return term
    # The blank cells past those in use add nothing to a total, but they may to a count.
    for at, area in areas.items():
        last = draft.derive(lambda area: area._replace(top=area.bottom, left=area.right), area)
        terms[at] = Term(references.address(draft, last), False, True, last)
    rest = _applied(draft, name, kinds, terms, kind, scope)
    return term._replace(text=f"({term.text}+{blanks}*{rest.text})")


def _stretched(area: Area, model: Area) -> Area:
    area = Area.at(area.corner, model.height, model.width)
    return area.overlap(whole_sheet(area.sheet)) or area


def _hint(name: str) -> str:
    from difflib import get_close_matches

    close = get_close_matches(name, catalogue(), n=1, cutoff=0.8)
    return f" (did you mean {close[0]}?)" if close else ""
