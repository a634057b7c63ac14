"""``python -m lcc_xl`` is ``lcc-xl``."""

from lcc_xl.cli import start

start()
