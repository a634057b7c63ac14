"""Numbers that people type as text: "$1,200.50", "1.200,50", "(300)", " 5% "."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

_DASHES = "-‐‑‒–—−"
CURRENCY = (
    r"(?:[A-Z]{0,2}\$|[£¥€₹₩₽₺₪₫₦₱฿]|Rs\.?|kr\.?|zł|Kč|Fr\.?"
    r"|USD|EUR|GBP|CHF|JPY|CNY|RMB|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|BRL|MXN|ZAR)"
)
_SHAPE = re.compile(
    rf"(?P<before>(?:[-+(] ?|{CURRENCY} ?)*)"
    r"(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?:e(?P<exponent>[-+]?[0-9]{1,4}))?"
    rf"(?P<after>(?: ?[-)%]| ?{CURRENCY})*)",
    re.IGNORECASE,
)
_SIGNS = {"|": 1, "+|": 1, "-|": -1, "|-": -1, "(|)": -1}
_TIDY = str.maketrans(dict.fromkeys(_DASHES, "-") | {"’": "'"})
_BLANKS = frozenset(("", *_DASHES))
_LONGEST = 400
_SIGN_OF = {"USD": "$", "US$": "$", "EUR": "€", "GBP": "£", "INR": "₹", "RS": "₹", "JPY": "¥"}


def is_blank(text: str) -> bool:
    """Whether the text stands for an empty cell: nothing, spaces, or a lone dash."""
    return text.strip() in _BLANKS


@lru_cache(1 << 14)  # Each cell of a data file is read several times.
def readings(text: str) -> Mapping[str, float]:
    """The number that the text is under each decimal mark, "." and ",", that can read it."""
    if len(text) <= 15 and text.isascii() and text.isdigit():
        return dict.fromkeys(".,", float(text))
    # Superscripts and fractions would turn into plain digits, and so into another number.
    if len(text) > _LONGEST or any(unicodedata.category(sign) == "No" for sign in text):
        return {}
    tidy = " ".join(unicodedata.normalize("NFKC", text).translate(_TIDY).split())
    match = _SHAPE.fullmatch(tidy)
    if not match:
        return {}
    around = f"{match['before']}|{match['after']}"
    sign = _SIGNS.get(re.sub(r"[^-+()|]", "", around))
    percent = around.count("%")
    if sign is None or percent > 1:
        return {}
    exponent = int(match["exponent"] or 0) - 2 * percent
    found = {}
    for mark, other in (".,", ",."):
        whole, _, fraction = match["digits"].partition(mark)
        # Nobody groups thousands in front of an exponent, or in a percentage with one separator.
        plain_only = match["exponent"] or (percent and len(re.findall("[.,]", tidy)) == 1)
        if _is_whole(whole, "" if plain_only else other) and re.fullmatch("[0-9]*", fraction):
            digits = re.sub("[^0-9]", "", whole)
            if digits or fraction:
                found[mark] = sign * float(f"{digits or 0}.{fraction or 0}e{exponent}") + 0.0
    return found


def currency_of(text: str) -> str:
    """The currency that a number's text names, as its sign where it has one; else ""."""
    found = re.search(CURRENCY, text, re.IGNORECASE) if readings(text) else None
    name = found[0].upper().rstrip(".") if found else ""
    return _SIGN_OF.get(name, name)


def _is_whole(digits: str, separator: str) -> bool:
    """Whether these are plain digits, or digits in threes (or in lakhs and crores)."""
    mark = f"([{separator}' ])"
    grouped = rf"[1-9][0-9]{{0,2}}{mark}[0-9]{{3}}(?:\1[0-9]{{3}})*"
    indian = r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}" if separator == "," else ""
    return re.fullmatch(f"[0-9]*|{grouped}{indian}", digits) is not None


def read_number(text: str, decimal_mark: str | None = None) -> float:
    """The number that the text means; ``ValueError`` says why if there is none, or two.

    ``decimal_mark`` settles a text such as "1,200", which the two marks read differently.
    """
    found = readings(text)
    shown = quoted(text)
    if not found:
        raise ValueError(f"{shown} is not a number: type a number")
    if len(set(found.values())) > 1 and decimal_mark is None:
        low, high = sorted(found.values(), key=abs)
        raise ValueError(f"{shown} could be {high:.15g} or {low:.15g}: type it as a plain number")
    number = found.get(decimal_mark or ".", next(iter(found.values())))
    if not math.isfinite(number):
        raise ValueError(f"{shown} is too large: type a smaller number")
    return number


def quoted(text: str) -> str:
    """A user's text as a reason shows it: on one line, and not too long."""
    line = " ".join(text.split())
    return f'"{line if len(line) <= 40 else line[:39] + "…"}"'
