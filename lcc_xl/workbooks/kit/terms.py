"""The sentences that stand beside the answer, and the hidden cells that put them together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from lcc_xl.workbooks.kit.common import MOST_NAMED, count, in_a_row, row_where
from lcc_xl.workbooks.kit.model import Paragraph, Sheet, Term, as_formula

#: The letters for which a list of names is given room.
_LIST_LENGTH = 70


def add_terms(sheet: Sheet, terms: Sequence[Term]) -> None:
    """Each term has a cell of its own, as Excel limits the length of a formula."""
    sheet.heading("The terms that apply to the answer")
    joined = "&".join(f"[term{number}]" for number in range(len(terms))) or '""'
    longest = " ".join(term.sentence.replace("{}", "x" * _LIST_LENGTH) for term in terms)
    sheet.blocks.append(Paragraph(f"=TRIM({joined})", "terms", name="terms", longest=longest))
    for number, declared in enumerate(terms):
        term = _with_list(sheet, f"found{number}", declared) if declared.names else declared
        words = as_formula(term.sentence + " ")
        _cell(sheet, f"term{number}", _while(term.when, words, '""'))


def _with_list(sheet: Sheet, key: str, term: Term) -> Term:
    """The term with its names. One cell counts its rows, and those below find the first few."""
    found, keys = f"[{key}]", [f"{key}_{place}" for place in range(MOST_NAMED)]
    _cell(sheet, key, _while(term.when, count(term.test), "0"))
    place = f"ROW()-ROW({found})"
    for each in keys:
        _cell(sheet, each, f"IF({place}>{found},0,{row_where(term.test, term.names, place)})")
    label = term.label or (lambda row: f"INDEX({term.names},{row})")
    names = in_a_row([label(f"[{each}]") for each in keys], found)
    sentence = term.sentence.replace("{}", f"{{{names}}}")
    return replace(term, sentence=sentence, when=f"{found}>={term.least}")


def _while(when: str, formula: str, otherwise: str) -> str:
    """Nothing applies while an input is not valid."""
    formula = f"IF({when},{formula},{otherwise})" if when else formula
    return f"IF(ISNA(input_check),{otherwise},{formula})"


def _cell(sheet: Sheet, key: str, formula: str) -> None:
    sheet.blocks.append(Paragraph(f"={formula}", "note", key=key, hidden=True))
