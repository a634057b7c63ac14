"""Progress of long work."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lcc_xl.hosts.headless import Progress

#: Work shorter than this many seconds shows no progress.
_PATIENCE = 1.0


@contextmanager
def progress_line() -> Iterator[Progress]:
    """One line on a terminal, rewritten as the work goes on and wiped at its end."""
    start, width, shows = monotonic(), 0, sys.stderr.isatty()

    def show(stage: str, done: int, total: int) -> None:
        nonlocal width
        seconds = monotonic() - start
        if shows and seconds >= _PATIENCE:
            line = f"{stage}{f' {done:,} of {total:,}' if done else ''} ({seconds:.0f} s)"
            width = max(width, len(line))
            print(f"\r{line:{width}}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if width:
            print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)
