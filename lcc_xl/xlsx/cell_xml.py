"""One cell's value, to and from the XML of a sheet."""

from __future__ import annotations

import html
import math
import re
from functools import lru_cache
from typing import TypeAlias

from lcc_xl.functions.values import NOT_AVAILABLE, NUM, VALUE, Cell, CellError

#: The codes that a file may hold. Excel stores newer ones, such as #SPILL!, as #VALUE!.
STORABLE_ERRORS = ("#NULL!", "#DIV/0!", VALUE, "#REF!", "#NAME?", NUM, NOT_AVAILABLE)

_CODED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_NEEDS_CODING = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


#: What goes into a cell: its attributes, but for address and style, and its children.
Content: TypeAlias = tuple[bytes, bytes]
EMPTY: Content = b"", b""


def escape(text: str) -> bytes:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").encode()


def unescape(data: bytes) -> str:
    text = data.decode(errors="replace")
    if "&" in text:
        text = text.replace("&lt;", "<").replace("&gt;", ">")
    if "&" not in text:
        return text
    if "&#" in text:
        return html.unescape(text)
    return text.replace("&quot;", '"').replace("&apos;", "'").replace("&amp;", "&")


def encode_text(text: str) -> str:
    """Write the characters that XML cannot hold as ``_xHHHH_``."""
    return _NEEDS_CODING.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def decode_text(text: str) -> str:
    return _CODED.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def finite_number(text: str | bytes) -> float:
    """Read a stored number. Raises `ValueError`."""
    if not math.isfinite(number := float(text)):
        raise ValueError(text)
    return number


def stored_code(error: CellError) -> str:
    return error.code if error.code in STORABLE_ERRORS else VALUE


def number_text(number: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(number) + 0.0).removesuffix(".0")


def calculated(value: Cell, element: bytes = b"", attributes: bytes = b"") -> Content:
    """A result, after the ``<f>`` element that gave it if the cell has one."""
    if value is None:
        return attributes, element
    kind, result = _result(value)
    return kind + attributes, element + result


@lru_cache(1 << 12, typed=True)
def _result(value: Cell) -> Content:
    if isinstance(value, bool):
        kind, text = b' t="b"', b"1" if value else b"0"
    elif isinstance(value, str):
        kind, text = b' t="str"', escape(encode_text(value))
    elif isinstance(value, CellError):
        kind, text = b' t="e"', stored_code(value).encode()
    else:
        kind, text = b"", number_text(value or 0).encode()
    return kind, b"<v>%s</v>" % text


def formula(text: str) -> Content:
    """A formula with no value yet."""
    return b"", b"<f>" + escape(text) + b"</f>"


def constant(value: Cell) -> Content:
    """A value as if it were typed. Text is text, whatever it begins with."""
    if isinstance(value, str):
        text = escape(encode_text(value))
        return b' t="inlineStr"', b'<is><t xml:space="preserve">%s</t></is>' % text
    return calculated(value)
