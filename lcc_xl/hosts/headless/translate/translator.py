"""Rewrite a workbook's formula as one that the engine calculates as Excel would.

Names, tables and shared formulas become plain addresses. Where the engine differs from Excel,
the formula is made to call one of the functions in `builtins.callbacks`.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

from lcc_xl.functions.values import NUM
from lcc_xl.hosts.headless.engine import sheet_name
from lcc_xl.hosts.headless.translate import calls, operators, references
from lcc_xl.hosts.headless.translate.cells import Cells, plain_value
from lcc_xl.hosts.headless.translate.draft import Draft
from lcc_xl.hosts.headless.translate.patterns import GAP, Pattern
from lcc_xl.hosts.headless.translate.syntax import (
    Node,
    literal_text,
    literal_value,
    parse,
    verify,
)
from lcc_xl.hosts.headless.translate.terms import Scope, Term
from lcc_xl.hosts.headless.translate.translation import Cut, Translation
from lcc_xl.xlsx.areas import Area, Place
from lcc_xl.xlsx.book import Book
from lcc_xl.xlsx.references import NAME, CannotCalculate
from lcc_xl.xlsx.sheet import Formula

__all__ = ["Cut", "Translation", "Translator"]

#: A formula with fewer terms is within the depths that the engine's parser takes.
_SURELY_SHALLOW = 20


class Translator:
    """Translates the formulas of one workbook.

    ``arrays`` has the cells that each array fills. A translation may rest on the value of any
    constant cell that is not among the ``settable``.
    """

    def __init__(self, book: Book, arrays: Mapping[Place, Area], settable: list[Place]) -> None:
        self.book = book
        self._cells = Cells(book, arrays, settable)
        self.bounded = self._cells.bounded

    def translate(self, formula: Formula, tag: str, *, array: bool) -> Translation:
        """``tag`` gives the number by which callbacks know it. Raises `CannotCalculate`."""
        if formula.kind == "data table":
            raise CannotCalculate("it is a what-if data table")
        tree = self._cells.tree(formula.text) if formula.kind == "shared" else parse(formula.text)
        return self.pattern(tree, [formula, tag], array=array)[1]

    def pattern(
        self, tree: Node, given: Sequence[Any], *, array: bool
    ) -> tuple[Pattern, Translation]:
        """A formula's translation, and the pattern for others like it. See `Draft`."""
        draft = _Walk(self.book, self._cells, given)
        try:
            term = operators.outermost(draft, tree, Scope(array, Cut.USUAL, {}, ()))
        except RecursionError:
            raise CannotCalculate("the formula is nested too deeply") from None
        model = draft.result
        model.text, model.may_be_array = term.text, term.many
        model.roams = references.roams(term.text)
        if term.is_ours:
            model.text = f"X_KEEP_{term.text[2:]}"  # The commonest case, in one callback.
        elif term.many:
            model.text = f"X_KEEP({draft.tag},{references.once(term.text)})"
        formula = draft.formula.value
        if formula.is_in_cell and not (model.roams or f"{GAP}:" in model.text):
            # The engine is quicker without the formula's own sheet. But what roams is calculated
            # on other sheets too, and A1:INDEX(...) is misread unless A1 has its sheet.
            model.text = model.text.replace(f"{sheet_name(formula.place[0])}!{GAP}", GAP)
        pattern = Pattern(draft.steps, model, draft.reads, draft.may_read)
        translation = pattern.filled(draft.values)
        if draft.count > _SURELY_SHALLOW:
            verify(f"X_BLOCKED({translation.text})")
        return pattern, translation


class _Walk(Draft):
    def term(self, node: Node, kind: str, scope: Scope) -> Term:
        self.count += 1
        match node["node_type"]:
            case "Reference":
                return references.reference(self, node, kind, scope)
            case "Literal":
                value = literal_value(node)
                if isinstance(value, float) and math.isinf(value):
                    return Term(NUM)
                return Term(literal_text(value), plain=plain_value(value))
            case "Function":
                return calls.call(self, node, kind, scope)
            case "BinaryOp":
                return operators.binary(self, node, kind, scope)
            case "UnaryOp":
                return operators.unary(self, node["operator"], node["operand"], kind, scope)
            case "Array":
                rows = [[self.term(item, "v", scope).text for item in row] for row in node["rows"]]
                extent = self.derive(lambda: Area(0, 1, 1, len(rows), len(rows[0])))
                return Term("{" + ";".join(map(",".join, rows)) + "}", True, extent=extent)
            case "Done":  # No parser gives one: see `unrolling`.
                return Term(node["text"])
            case "Omitted":
                # As a LAMBDA's argument, it has to be a value.
                return Term("X_BLANK()" if node.get("is_argument") else "")
        raise CannotCalculate("the engine calls a LAMBDA only by its name", NAME)
