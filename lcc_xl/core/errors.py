"""How the core refuses an input."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray


class InputError(ValueError):
    """An argument has the wrong type, shape or length, or is an unknown keyword."""

    #: Which of the broadcast cases are refused; ``None`` where the whole call is.
    _cases: NDArray[np.bool_] | None = None
    #: The reason for one refused case, by its flat index in ``_cases``.
    _reason_of: Callable[[int], str] | None = None

    def __reduce__(self) -> tuple[type[InputError], tuple[str]]:
        # A closure cannot be pickled, and a process pool sends errors back that way.
        return type(self), (str(self),)


class DomainError(InputError):
    """An argument is outside the method's domain or a limit, or there is no solution."""


class NotReachedError(InputError):
    """The break-even or payback year does not come within the years given."""
