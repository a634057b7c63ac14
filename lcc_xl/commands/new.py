"""``lcc-xl new``: write templates."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from lcc_xl.commands import Subcommands
from lcc_xl.commands.pairs import pairs
from lcc_xl.commands.progress import progress_line
from lcc_xl.errors import UserError
from lcc_xl.files import check_writable, write_whole
from lcc_xl.functions.collector import without_collection
from lcc_xl.workbooks import function_list
from lcc_xl.workbooks.registry import TEMPLATES, build

if TYPE_CHECKING:
    from lcc_xl.workbooks.kit.forms import Data


def register(commands: Subcommands) -> None:
    listed = [f"  {name:17}{template.title}" for name, template in TEMPLATES.items()]
    listed.append(f"  {function_list.NAME:17}{function_list.TITLE}")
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
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="change an input, such as discount_rate=5%%; may be repeated",
    )
    data = parser.add_argument_group("your own table")
    data.add_argument(
        "--data",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="fill one template from a .csv or .xlsx file; repeat it for price paths or rates",
    )
    data.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="OURS=THEIRS",
        help="the file's header for one of the template's columns, such as capital=CAPEX",
    )
    data.add_argument(
        "--scale",
        action="append",
        default=[],
        metavar="COLUMN=FACTOR",
        help="multiply a column, such as capital=1000 for amounts in thousands",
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


@without_collection(freeze=True)
def run(arguments: argparse.Namespace) -> int:
    from lcc_xl.hosts.headless import Entry
    from lcc_xl.workbooks.digest import digest

    names = _names(arguments)
    targets = {name: arguments.output / f"{name}.xlsx" for name in names}
    settings = pairs(arguments.set, "--set", "NAME=VALUE", "life=30")
    data = _data(arguments, names)
    given = {name.strip().lower() for name in settings}
    if data and data.currency and "currency" not in given:
        settings["currency"] = f"'{data.currency}"
        given.add("currency")
    inputs = {name: Entry(text) for name, text in settings.items()}
    _check_free(arguments, list(targets.values()))
    # All are calculated before any is written, so that a run gives all its files or none.
    built = {}
    for name in names:
        if name == function_list.NAME:
            built[name] = _function_list()
            continue
        with progress_line() as progress:
            try:
                result = build(name, not arguments.no_addin, data, progress, inputs)
            except UserError as error:
                raise UserError(f"{name}: {error}") from error
            lines = list(digest(TEMPLATES[name], result, given if data else None))
            built[name] = result.data, lines, bool(result.errors)
    _make_way(arguments.output, list(targets.values()))
    for name, (content, lines, _) in built.items():
        write_whole(targets[name], content)
        print(f"Wrote {targets[name]}", *(f"  {line}".rstrip() for line in lines), "", sep="\n")
    return int(any(has_errors for *_, has_errors in built.values()))


def _names(arguments: argparse.Namespace) -> list[str]:
    names = [name.lower().removesuffix(".xlsx").replace("_", "-") for name in arguments.names]
    known = [*TEMPLATES, function_list.NAME]
    for name in names:
        if name not in known:
            raise UserError(f"there is no template {name!r}: choose from {', '.join(known)}")
    if arguments.no_addin or arguments.set or arguments.data:
        if function_list.NAME in names:
            raise UserError(
                f"{function_list.NAME} has no inputs and needs no add-in: "
                "write it without --set, --data and --no-addin"
            )
        known.remove(function_list.NAME)
    return list(dict.fromkeys(names or known))


def _function_list() -> tuple[bytes, list[str], bool]:
    from lcc_xl.hosts.embedded import PROGRAMS
    from lcc_xl.workbooks.function_list import listing

    result = listing.build()
    line = f"It carries {len(result.functions)} functions, and needs {PROGRAMS}."
    return result.data, [line], bool(result.calculated.errors)


def _data(arguments: argparse.Namespace, names: list[str]) -> Data | None:
    from lcc_xl.workbooks.data.hints import Hints
    from lcc_xl.workbooks.data.tables import read_data

    hints = Hints(
        arguments.encoding,
        arguments.decimal,
        arguments.sheet,
        pairs(arguments.column, "--column", "OURS=THEIRS", "capital=CAPEX"),
        pairs(arguments.scale, "--scale", "COLUMN=FACTOR", "capital=1000"),
    )
    if not arguments.data:
        if hints != Hints():
            raise UserError(
                "--column, --scale, --decimal, --encoding and --sheet describe a file: "
                "add --data FILE"
            )
        return None
    form = TEMPLATES[names[0]].form
    if len(names) > 1 or form is None:
        choices = ", ".join(name for name, template in TEMPLATES.items() if template.form)
        raise UserError(f"--data fills one template: name one of {choices}")
    data, warnings = read_data(arguments.data[0], form, hints, *arguments.data[1:])
    for warning in warnings:
        print(f"lcc-xl: warning: {warning}", file=sys.stderr)
    return data


def _check_free(arguments: argparse.Namespace, targets: list[Path]) -> None:
    taken = [target for target in targets if target.exists() or target.is_symlink()]
    for file in arguments.data:
        if any(target.exists() and target.samefile(file) for target in taken):
            raise UserError(f"{file} would be written over: choose another folder with -o")
    if taken and not arguments.force:
        raise UserError(
            f"{', '.join(map(str, taken))} exist{'s' * (len(taken) == 1)} already: "
            "add --force to replace, or choose another folder with -o"
        )


def _make_way(folder: Path, targets: list[Path]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UserError(f"cannot make the folder {folder}: {error.strerror}") from error
    for target in targets:
        check_writable(target)
