"""``lcc-xl new``: write templates."""

from __future__ import annotations

import argparse
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from lcc_xl.commands import Subcommands
from lcc_xl.commands.progress import progress_line
from lcc_xl.errors import UserError
from lcc_xl.files import check_writable, write_whole
from lcc_xl.workbooks.registry import TEMPLATES, Template, build

if TYPE_CHECKING:
    from lcc_xl.hosts.headless import Recalculation
    from lcc_xl.workbooks.kit.forms import Data


def register(commands: Subcommands) -> None:
    listed = [f"  {name:15}{template.title}" for name, template in TEMPLATES.items()]
    parser = commands.add_parser(
        "new",
        help="write template workbooks",
        description="Write NAME.xlsx for each template named, or for all, and print its results.",
        epilog="\n".join(["templates:", *listed]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help="a template (default: all)")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        default=Path(),
        metavar="DIR",
        help="the folder to write in (default: the current one)",
    )
    parser.add_argument("--no-addin", action="store_true", help="use built-in formulas only")
    parser.add_argument("--force", action="store_true", help="replace files that exist")
    data = parser.add_argument_group("your own table")
    data.add_argument(
        "--data", type=Path, metavar="FILE", help="fill one template from a .csv or .xlsx file"
    )
    data.add_argument(
        "--decimal",
        choices=[".", ","],
        metavar="MARK",
        help="its decimal mark, . or , where its numbers do not show it",
    )
    data.add_argument("--encoding", help="its code page, such as cp1250, where it is not Unicode")
    data.add_argument("--sheet", help="its sheet, where several hold a table")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    names = _names(arguments.names)
    targets = {name: arguments.output / f"{name}.xlsx" for name in names}
    data = _data(arguments, names)
    _make_way(arguments, list(targets.values()))
    status = 0
    for name, target in targets.items():
        with progress_line() as progress:
            result = build(name, not arguments.no_addin, data, progress)
        write_whole(target, result.data)
        print(f"Wrote {target}")
        for line in _report(TEMPLATES[name], result, is_example=data is None):
            print(f"  {line}".rstrip())
        print(flush=True)
        status = status or int(bool(result.errors))
    return status


def _names(given: list[str]) -> list[str]:
    names = [name.lower().removesuffix(".xlsx").replace("_", "-") for name in given]
    for name in names:
        if name not in TEMPLATES:
            raise UserError(f"there is no template {name!r}: choose from {', '.join(TEMPLATES)}")
    return list(dict.fromkeys(names or TEMPLATES))


def _data(arguments: argparse.Namespace, names: list[str]) -> Data | None:
    from lcc_xl.workbooks.data.tables import Hints, read_data

    hints = Hints(arguments.encoding, arguments.decimal, arguments.sheet)
    if arguments.data is None:
        if hints != Hints():
            raise UserError("--decimal, --encoding and --sheet describe a file: add --data FILE")
        return None
    form = TEMPLATES[names[0]].form
    if len(names) > 1 or form is None:
        choices = ", ".join(name for name, template in TEMPLATES.items() if template.form)
        raise UserError(f"--data fills one template: name one of {choices}")
    data, warnings = read_data(arguments.data, form, hints)
    for warning in warnings:
        print(f"lcc-xl: warning: {warning}", file=sys.stderr)
    return data


def _make_way(arguments: argparse.Namespace, targets: list[Path]) -> None:
    """Refuse before anything is written, so that a run gives all its files or none."""
    taken = [target for target in targets if target.exists() or target.is_symlink()]
    if arguments.data and any(t.exists() and t.samefile(arguments.data) for t in taken):
        raise UserError(f"{arguments.data} would be written over: choose another folder with -o")
    if taken and not arguments.force:
        raise UserError(
            f"{', '.join(map(str, taken))} exist{'s' * (len(taken) == 1)} already: "
            "add --force to replace, or choose another folder with -o"
        )
    try:
        arguments.output.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UserError(f"cannot make the folder {arguments.output}: {error.strerror}") from error
    for target in targets:
        check_writable(target)


def _report(template: Template, result: Recalculation, *, is_example: bool) -> Iterator[str]:
    from lcc_xl.hosts.headless import report

    def shown(name: str) -> str:
        return report.summary(result.names[name])

    yield from textwrap.wrap(shown("answer"), 96)
    rows = [[name, shown(name)] for name in template.headlines]
    if template.labels:
        columns = [result.names[name] for name in (template.labels, *template.headlines)]
        rows = [["", *template.headlines]] + [
            [report.summary(cell) for (cell,) in cells]
            for cells in zip(
                *(column for column in columns if isinstance(column, list)), strict=True
            )
            if cells[0] != [None]
        ]
    yield from report.table(rows)
    yield f"{shown('check_status')}."
    yield from (f"error: {error}" for error in result.errors[:3])
    if not is_example:
        kept = [
            f"{name} {shown(name)}"
            for name in ("discount_rate", "life", "currency")
            if name in result.names
        ]
        yield f"The other inputs are still the example's: check {', '.join(kept)}."
