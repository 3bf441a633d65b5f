"""The ``mutlib`` command. It exits with 0 on success, 1 on a failure and 2 on wrong usage."""

import argparse
import importlib.util
import io
import signal
import sys
import threading
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import mutlib
from mutlib.errors import BuildError, ClaimError, InputError
from mutlib.texts import TEXTS

_SIGNALLED = 128  # plus the signal's number, as in a shell


class _Stopped(BaseException):
    """A signal asks the command to end. Like `KeyboardInterrupt`, no library catches it."""


@contextmanager
def _stopping_tidily() -> Iterator[None]:
    """Let SIGTERM and SIGHUP raise, as Ctrl-C does, so that work in progress is undone."""

    def stop(number: int, _frame: Any) -> None:
        raise _Stopped(signal.Signals(number))

    is_main_thread = threading.current_thread() is threading.main_thread()  # no other may do this
    numbers = [
        number
        for number in signal.Signals
        if number.name in ("SIGTERM", "SIGHUP") and is_main_thread
        if signal.getsignal(number) == signal.SIG_DFL  # under nohup, SIGHUP stays ignored
    ]
    for number in numbers:
        signal.signal(number, stop)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)


def _jobs(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number, 1 or more; got {text!r}")
    return int(text)


def _reproduce(arguments: argparse.Namespace) -> None:
    from mutlib.claims import VERDICTS
    from mutlib.publishing.reproduction import reproduce

    with _stopping_tidily():
        entries = reproduce(
            arguments.papers, arguments.out, book=arguments.book, jobs=arguments.jobs
        )
    tally = Counter(entry.claim.verdict for entry in entries)
    counts = ", ".join(f"{tally[verdict]} {verdict}" for verdict in VERDICTS if tally[verdict])
    print(f"{len(entries)} claims, each with its verdict on record: {counts}")
    kinds = Counter(entry.evidence for entry in entries).most_common()
    print("Evidence:", ", ".join(f"{count} {kind}" for kind, count in kinds))
    print(f"Figures: {arguments.out / 'figures'}\nLedger:  {arguments.out / 'ledger.csv'}")
    if arguments.book:
        print(f"Site:    {arguments.out / 'html' / 'index.html'}")


def _notebooks(arguments: argparse.Namespace) -> None:
    from mutlib.publishing.page_copies import pages_left_alone
    from mutlib.publishing.working_copy import copy_notebooks

    copied, kept = copy_notebooks(arguments.folder)
    print(f"Copied {len(copied)} notebooks to {arguments.folder}")
    if kept:
        print(f"Left {len(kept)} as they are, since they were already there")
    print(f"The glossary and the guide are in {arguments.folder / 'book'}")
    for page in pages_left_alone(arguments.folder):
        print(f"Did not write {page}, since a file or a link of yours is in the way")
    if importlib.util.find_spec("jupyterlab") is None:
        print("JupyterLab is not installed here. Add it with: python -m pip install jupyterlab")
    print(f'Open them with: jupyter lab "{arguments.folder}"')


def _network(arguments: argparse.Namespace) -> None:
    from mutlib.papers.facultative.network_report import READER_OPTIONS, report

    given = vars(arguments)
    report(
        arguments.file,
        {name: given[name] for name in READER_OPTIONS if given[name] is not None},
        weighted=arguments.weighted,
        strength=arguments.strength,
        plot=arguments.plot,
        table=arguments.csv,
        force=arguments.force,
    )


def _add_network_options(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "file",
        type=Path,
        metavar="FILE",
        help="a matrix or an edge list: CSV, TSV, .xlsx, .xls or .ods",
    )
    group = command.add_argument_group("reading the file")
    add = group.add_argument
    add("--rows", choices=["plants", "pollinators"], help="what the rows are (default: plants)")
    add("--layout", choices=["matrix", "edges"], help="default: told from the file")
    add("--encoding", metavar="NAME", help="such as cp1250 (default: told from the file)")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, '.' or ','")
    add("--sheet", metavar="NAME", help="which sheet of a workbook")
    for side in ("plant", "pollinator"):
        add(
            f"--{side}",
            action="append",
            metavar="HEADING",
            help=f"the column of {side}s; repeat it to join genus and epithet",
        )
    weights = group.add_mutually_exclusive_group().add_argument
    weights(
        "--weight",
        action="append",
        metavar="HEADING",
        help="the column of weights; repeat it to sum several",
    )
    weights(
        "--no-weight", dest="weight", action="store_const", const=False, help="count each row as 1"
    )
    add("--missing", choices=["zero"], help="read NA and the like as no link (default: refuse)")
    add(
        "--names",
        action=argparse.BooleanOptionalAction,
        help="every label is a species; or a matrix has no labels, only numbers",
    )
    add("--unnamed", choices=["rows", "columns"], help="the side of a matrix that has no names")
    add(
        "--ignore",
        action="append",
        metavar="LABEL",
        help="a row or column to leave out, by label or as 'row 3'; may be repeated",
    )
    add = command.add_argument_group("the model (Wolin-Lawlor, r = A = K = p = 1)").add_argument
    add("--weighted", action="store_true", help="multiply each link's strength by its weight")
    add(
        "--strength",
        type=float,
        metavar="B",
        help="the strength of mutualism at which to solve (default: half the critical one)",
    )
    add = command.add_argument_group("files to write").add_argument
    add("--plot", type=Path, metavar="FILE", help="links and equilibrium, as .png, .pdf or .svg")
    add("--csv", type=Path, metavar="FILE", help="the equilibrium density of each species")
    add("--force", action="store_true", help="replace these files if they exist")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="mutlib", description=mutlib.__doc__)
    parser.add_argument("--version", action="version", version=f"mutlib {mutlib.__version__}")
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")

    summary = "run the notebooks afresh, and write the figures and the ledger"
    command = commands.add_parser("reproduce", help=summary, description=summary)
    command.add_argument(
        "papers", nargs="*", metavar="PAPER", help=f"any of {', '.join(TEXTS)} (default: all)"
    )
    command.add_argument(
        "--out", type=Path, default=Path("_build"), metavar="DIR", help="default: %(default)s"
    )
    command.add_argument(
        "--book", action="store_true", help="also build the site, which runs every paper"
    )
    command.add_argument(
        "--jobs", type=_jobs, metavar="N", help="notebooks to run at once (default: cores + 1)"
    )
    command.set_defaults(run=_reproduce)

    summary = "copy the notebooks and the guide to a folder; nothing of yours is overwritten"
    command = commands.add_parser("notebooks", help=summary, description=summary)
    command.add_argument("folder", type=Path, metavar="DIR", help="made if it does not exist")
    command.set_defaults(run=_notebooks)

    summary = "read a plant-pollinator network, and report on its stability"
    command = commands.add_parser("network", help=summary, description=summary)
    _add_network_options(command)
    command.set_defaults(run=_network)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit code."""
    arguments = _parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a path may hold letters that the locale lacks
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        arguments.run(arguments)
    except (InputError, BuildError, ClaimError, OSError) as error:
        print(f"mutlib: error: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except MemoryError:
        print("mutlib: error: out of memory", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("mutlib: interrupted", file=sys.stderr)
        return _SIGNALLED + signal.SIGINT
    except _Stopped as stopped:
        (number,) = stopped.args
        with suppress(OSError):  # after SIGHUP there may be no terminal
            print(f"mutlib: stopped by {number.name}", file=sys.stderr)
        return _SIGNALLED + number
    return 0
