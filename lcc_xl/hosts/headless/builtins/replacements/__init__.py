"""Built-in functions written again, because the engine lacks them or gives another answer.

They take and give the engine's values, in which an error is a dict and an array a list of rows.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from lcc_xl.hosts.headless.builtins.replacements import (
    arithmetic,
    conditions,
    depreciation,
    finance,
    lookup,
    text,
    units,
)
from lcc_xl.hosts.headless.builtins.replacements.arguments import checked

#: Those that the engine's own never stands in for.
ALWAYS = (
    arithmetic.FUNCTIONS
    | depreciation.FUNCTIONS
    | finance.FUNCTIONS
    | text.FUNCTIONS
    | units.FUNCTIONS
)
#: Those that take over only where the engine's own, which are quicker, go wrong.
IN_RESERVE = conditions.FUNCTIONS | lookup.FUNCTIONS


def own_name(builtin: str) -> str:
    """What to call in the engine for our version of a built-in function."""
    return f"X_OWN_{builtin}"


FUNCTIONS: dict[str, Callable[..., Any]] = {
    own_name(name): checked(function)
    for name, function in (ALWAYS | IN_RESERVE | arithmetic.FUSED).items()
}
