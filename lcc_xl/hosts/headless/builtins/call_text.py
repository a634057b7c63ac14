"""The text of a call to a built-in function, written round the engine's faults.

The tests in ``test_engine_faults.py`` fail when the engine no longer needs one of these.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Container
from typing import TypeAlias

from lcc_xl.functions.values import CellError
from lcc_xl.hosts.headless.builtins import replacements
from lcc_xl.hosts.headless.builtins.replacements import number_formats, own_name
from lcc_xl.hosts.headless.builtins.replacements.conditions import is_beyond_engine
from lcc_xl.xlsx.areas import LAST_ROW
from lcc_xl.xlsx.references import CannotCalculate

_Rewrite: TypeAlias = Callable[[str, list[str]], str]

_NUMBER = re.compile(r"-?[0-9.]+")
_TEXT = re.compile(r'"([^"]*)"')
_EXACT = ("", "0", "FALSE")
#: How the ranges begin that may turn out to be an error, and no range at all.
_MAY_BE_ERRORS = ("#", "INDEX(", "INDIRECT(", "OFFSET(")

#: The arguments in which the engine misreads text, a blank, TRUE or FALSE as a number.
NEED_A_NUMBER: dict[str, Container[int]] = {
    **dict.fromkeys(("FV", "NPER", "PDURATION", "PMT", "PV", "RATE", "RRI"), range(6)),
    **dict.fromkeys(("EFFECT", "ISPMT", "NOMINAL", "SLN", "SYD"), range(4)),
    **dict.fromkeys(("DAY", "MONTH", "NPV", "WEEKDAY", "YEAR"), (0,)),
    **dict.fromkeys(("DATEDIF", "EDATE", "EOMONTH", "YEARFRAC"), (0, 1)),
    "ADDRESS": (0, 1, 2),
    "CHOOSE": (0,),
    "HLOOKUP": (2,),
    "LEFT": (1,),
    "MATCH": (2,),
    "MID": (1, 2),
    "RIGHT": (1,),
    "VLOOKUP": (2,),
}
#: What an argument that is skipped stands for. A function of ours would be given 0.
_SKIPPED = {
    **{name: {2: "TRUE"} for name in ("LINEST", "LOGEST")},
    **{name: {3: "TRUE"} for name in ("GROWTH", "TREND")},
    **{name: {1: "1"} for name in ("CEILING.MATH", "FLOOR.MATH")},
    **{name: {2: "1"} for name in ("NETWORKDAYS.INTL", "WORKDAY.INTL")},
    "ADDRESS": {2: "1", 3: "TRUE"},
    "AGGREGATE": {1: "0"},
    "IRR": {1: "0.1"},
    "REPLACE": {3: '""'},
    "TAKE": {1: str(LAST_ROW), 2: str(LAST_ROW)},
    "VDB": {5: "2"},
    "XIRR": {2: "0.1"},
    "XLOOKUP": {0: "X_BLANK()", 4: "0", 5: "1"},
    "XMATCH": {0: "X_BLANK()", 2: "0", 3: "1"},
}
_RANKING = ("LARGE", "SMALL", "PERCENTILE", "QUARTILE", "PERCENTILE.EXC", "QUARTILE.EXC")
FIRST_RANKING = 14
_MIDDLES = {"12": "MEDIAN", "13": "MODE"}


def call(name: str, arguments: list[str], tag: str, date1904: bool) -> str:
    """``tag`` gives the number by which callbacks know the formula."""
    skipped, numeric = _SKIPPED.get(name, {}), NEED_A_NUMBER.get(name, ())
    arguments = [
        (_as_number(text) if at in numeric else text) or skipped.get(at, "")
        for at, text in enumerate(arguments)
    ]
    if name == "TEXT" and len(arguments) == 2:
        value, code = arguments
        if not ((literal := _TEXT.fullmatch(code)) and number_formats.is_known(literal[1])):
            code = f"X_FORMAT({tag},{code})"
        return _own(name, [value, code, str(date1904).upper()])
    if name == "CONVERT":
        lacking = CannotCalculate("the engine's CONVERT lacks one of these units").error
        value = "".join(arguments[:1]) or "0"
        return f"IFNA({_own(name, arguments)},IF(ISNA({value}),#N/A,{refusal(tag, lacking)}))"
    if name in replacements.ALWAYS:
        return _own(name, arguments)
    return REWRITES.get(name, _plain)(name, arguments) if arguments else _plain(name, arguments)


def refusal(tag: str, error: CellError) -> str:
    """A call that refuses the whole formula, if the engine comes to it."""
    reason = error.reason.replace('"', '""')
    return f'X_REFUSE({tag},"{error.code}","{reason}")'


def _plain(name: str, arguments: list[str]) -> str:
    return f"{name}({','.join(arguments)})"


def _own(name: str, arguments: list[str]) -> str:
    return _plain(own_name(name), arguments)


def _as_number(text: str) -> str:
    if not text or _NUMBER.fullmatch(text):
        return text
    return {"FALSE": "0", "TRUE": "1"}.get(text, f"({text})*1")


def _never_nan(name: str, arguments: list[str]) -> str:
    return f"({_plain(name, arguments)}*1)"  # Arithmetic turns it into #NUM!.


def _payment(name: str, arguments: list[str]) -> str:
    """The engine gives a payment at a rate of -100% or less."""
    return f"IF({arguments[0] or 0}>-1,{_never_nan(name, arguments)},#NUM!)"


def power(base: str, exponent: str, text: str) -> str:
    """``text`` raises one to the other. The engine has no odd root of a negative number."""
    return f"IFERROR({text},{_own('POWER', [base, exponent])})"


def sum_product(arrays: list[str], ranges: list[str]) -> str:
    """The engine's is many times quicker than ours, but reads TRUE and "5" as numbers."""
    # It multiplies arrays that it has had to work out in half the time that SUMPRODUCT takes.
    product = "*".join(f"({array})" for array in arrays)
    text = _plain("SUMPRODUCT", arrays) if len(ranges) == len(arrays) else f"SUM({product})"
    cells = ",".join(ranges)
    own = _own("SUMPRODUCT", arrays)
    return f"IF(IFERROR(COUNT({cells})=COUNTA({cells}),FALSE),{text},{own})" if ranges else text


def _month_end(name: str, arguments: list[str]) -> str:
    """A blank date is in January 1900. The engine has it in the month before."""
    day = arguments[0] or "0"
    return _plain(name, [f"{day}+({day}=0)", *arguments[1:]])


def _fitted(name: str, arguments: list[str]) -> str:
    """The known x, if it is skipped, counts 1, 2, 3. So does the new x, like the known."""
    y, arguments = arguments[0], arguments.copy()
    if arguments[1:2] == [""]:
        arguments[1] = f"SEQUENCE(ROWS({y}),COLUMNS({y}))"
    if arguments[2:3] == [""]:
        arguments[2] = arguments[1]
    return _plain(name, arguments)


def _address(name: str, arguments: list[str]) -> str:
    """The engine quotes a sheet's name only if it has a space."""
    if not any(arguments[4:]):
        return _plain(name, arguments)
    return f"(X_SHEET({arguments[4]})&{_plain(name, arguments[:4])})"


def _binomial(name: str, arguments: list[str]) -> str:
    """The engine gives no number for what is certain, with a chance of 0 or 1."""
    text = _plain(name, arguments)
    if len(arguments) != 4 or not all(arguments):
        return text
    count, trials, chance, is_total = (f"({argument})" for argument in arguments)
    surplus = f"(TRUNC({count})-TRUNC({trials})*{chance})"
    certain = f"IF({is_total},{surplus}>=0,{surplus}=0)*1"
    return f"IF(ISNUMBER({text})*({chance}*(1-{chance})=0),{certain},{text})"


def _offset(name: str, arguments: list[str]) -> str:
    """A height or a width below 0 reaches back."""
    arguments = arguments.copy()
    for at, size in enumerate(arguments[3:5], 3):
        if size and not size.isdigit():
            arguments[at - 2] = f"TRUNC({arguments[at - 2] or 0})+MIN(0,TRUNC({size})+1)"
            arguments[at] = f"ABS({size})"
    return _plain(name, arguments)


def _search(name: str, arguments: list[str]) -> str:
    """The engine finds nothing among keys that are out of order, or in a range that is an error."""
    text, mode = _plain(name, arguments), arguments[2 if name == "MATCH" else 3 :]
    may_be_error = name == "MATCH" and "".join(arguments[1:2]).startswith(_MAY_BE_ERRORS)
    own = _own(name, arguments)
    if mode and mode[0] in _EXACT:
        return f"IFNA({text},IF(ISREF({arguments[1]}),#N/A,{own}))" if may_be_error else text
    return f"IFNA({text},{own})"


def _lookup(name: str, arguments: list[str]) -> str:
    if len(arguments) != 3 or "(" in arguments[1] + arguments[2]:
        return _own(name, arguments)
    sought, keys, results = arguments
    return f"IFERROR(INDEX({results},MATCH({sought},{keys},1)),{_own(name, arguments)})"


def _nearest(name: str, arguments: list[str]) -> str:
    """The engine's XLOOKUP and XMATCH are sound only in an exact search from the top."""
    modes = arguments[4 if name == "XLOOKUP" else 2 :]
    if modes in ([], ["0"], ["0", "1"]):
        return _plain(name, arguments)
    if name == "XMATCH":
        return _own(name, arguments)
    sought, keys, results, otherwise = arguments[:4]
    text = _own(name, [sought, keys, results, *modes])
    if not otherwise:
        return text
    is_missing = f"ISNA({_own('XMATCH', [sought, keys, *modes])})>ISNA({sought})"
    return f"IF({is_missing},{otherwise},{text})"


def _conditional(name: str, arguments: list[str]) -> str:
    """The engine passes over an error among the amounts, and misreads some conditions."""
    if len(arguments) < 2:
        return _plain(name, arguments)
    if arguments[2:] == [""]:
        arguments = arguments[:2]
    counts, general = name.startswith("COUNT"), arguments
    if not counts and not name.endswith("S"):
        general = [arguments[2] if any(arguments[2:]) else arguments[0], *arguments[:2]]
    own = _own(name.removesuffix("S") + "S", general)
    doubts = [] if counts else [f"SUM({general[0]})"]
    doubts += (f"SUM({r})" for r in general[1 - counts :: 2] if r.startswith(_MAY_BE_ERRORS))
    for condition in general[2 - counts :: 2]:
        if literal := _TEXT.fullmatch(condition):
            if is_beyond_engine(literal[1]):
                return own
        elif not _NUMBER.fullmatch(condition):
            doubts.append(condition)
    if name == "COUNTIFS" and len(arguments) == 2:
        name = "COUNTIF"
    elif name == "COUNTIFS":
        # It stops at the sheet's last row in use, which matters if blanks meet every condition.
        blanks = [text if at % 2 else "X_BLANK()" for at, text in enumerate(arguments)]
        doubts.append(f"1/(1-{_own(name, blanks)})")
    text = _plain(name, arguments)
    return f"IF(X_BEYOND({','.join(doubts)}),{own},{text})" if doubts else text


def _aggregate(name: str, arguments: list[str]) -> str:
    """The engine lacks the median, the mode and the functions that take a rank."""
    if arguments[0] in _MIDDLES and arguments[2:] and arguments[1].isdigit():
        joined = f"X_JOINED({','.join(arguments[2:])})"
        values = f"X_NO_ERRORS({joined})" if int(arguments[1]) & 2 else joined
        return f"{_MIDDLES[arguments[0]]}({values})"
    rankings = {str(number): ranking for number, ranking in enumerate(_RANKING, FIRST_RANKING)}
    if len(arguments) != 4 or arguments[0] not in rankings or not arguments[1].isdigit():
        return _plain(name, arguments)
    function, option, values, rank = arguments
    skips_errors = int(option) & 2
    return _plain(rankings[function], [f"X_NO_ERRORS({values})" if skips_errors else values, rank])


REWRITES: dict[str, _Rewrite] = {
    **dict.fromkeys(("FV", "NPER", "PV", "RRI"), _never_nan),
    **dict.fromkeys(("HLOOKUP", "MATCH", "VLOOKUP"), _search),
    **dict.fromkeys(("XLOOKUP", "XMATCH"), _nearest),
    **dict.fromkeys(("AVERAGEIF", "COUNTIF", "SUMIF"), _conditional),
    **dict.fromkeys(("AVERAGEIFS", "COUNTIFS", "MAXIFS", "MINIFS", "SUMIFS"), _conditional),
    **dict.fromkeys(("BINOM.DIST", "BINOMDIST"), _binomial),
    **dict.fromkeys(("GROWTH", "LINEST", "LOGEST", "TREND"), _fitted),
    "ADDRESS": _address,
    "AGGREGATE": _aggregate,
    "DATE": lambda name, arguments: f"X_DATE({_plain(name, arguments)})",
    "EOMONTH": _month_end,
    "HYPERLINK": lambda name, arguments: f"({arguments[-1] or arguments[0] or 0})",
    "INT": lambda name, arguments: f"INT(X_SHOWN({','.join(arguments[:1])}))",
    "LOOKUP": _lookup,
    "OFFSET": _offset,
    "PMT": _payment,
    "TYPE": lambda name, arguments: f"IFERROR({_plain(name, arguments)},16)",
}
