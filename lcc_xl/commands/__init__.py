"""The subcommands of ``lcc-xl``.

Each module has ``register(commands)``, which adds its parsers and sets ``run`` on each: a
function from the parsed arguments to the exit status. A module imports its heavy libraries
inside ``run``, so that no command pays for another's.
"""

from __future__ import annotations

import argparse
from typing import TypeAlias

Subcommands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
