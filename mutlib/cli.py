"""The ``mutlib`` command. It exits with 0 on success, 1 on a failure and 2 on wrong usage."""

import argparse
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import mutlib
from mutlib.claims import PAPERS, VERDICTS
from mutlib.errors import BuildError, ClaimError, InputError

_INTERRUPTED = 130


def _jobs(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number, 1 or more; got {text!r}")
    return int(text)


def _reproduce(arguments: argparse.Namespace) -> None:
    from mutlib.build.reproduction import reproduce

    entries = reproduce(arguments.papers, arguments.out, book=arguments.book, jobs=arguments.jobs)
    tally = Counter(entry.claim.verdict for entry in entries)
    counts = ", ".join(f"{tally[verdict]} {verdict}" for verdict in VERDICTS if tally[verdict])
    print(f"{len(entries)} claims, each with its verdict on record: {counts}")
    print(f"Figures: {arguments.out / 'figures'}\nLedger:  {arguments.out / 'ledger.csv'}")
    if arguments.book:
        print(f"Site:    {arguments.out / 'html' / 'index.html'}")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="mutlib", description=mutlib.__doc__)
    parser.add_argument("--version", action="version", version=f"mutlib {mutlib.__version__}")
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")

    summary = "run the notebooks afresh, and write the figures and the ledger"
    command = commands.add_parser("reproduce", help=summary, description=summary)
    command.add_argument(
        "papers", nargs="*", metavar="PAPER", help=f"any of {', '.join(PAPERS)} (default: all)"
    )
    command.add_argument(
        "--out", type=Path, default=Path("_build"), metavar="DIR", help="default: %(default)s"
    )
    command.add_argument(
        "--book", action="store_true", help="also build the site, which runs every paper"
    )
    command.add_argument(
        "--jobs", type=_jobs, metavar="N", help="notebooks to run at once (default: one per core)"
    )
    command.set_defaults(run=_reproduce)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit code."""
    arguments = _parser().parse_args(argv)
    try:
        arguments.run(arguments)
    except (InputError, BuildError, ClaimError, OSError) as error:
        print(f"mutlib: error: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        print("mutlib: interrupted", file=sys.stderr)
        return _INTERRUPTED
    return 0
