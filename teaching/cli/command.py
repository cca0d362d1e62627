"""The `coursework` command.

To add a subcommand, give it a parser with ``set_defaults(run=function)``. The function
takes the parsed arguments, imports what it needs, and may return an exit status.
"""

import argparse
import io
import sys
from collections.abc import Sequence

from ..homework import commands as homework
from ..homework.files import HomeworkError
from . import workspace

_INTERRUPTED = 130  # the exit status that shells give to Ctrl-C


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="coursework", description="Tools for the population dynamics course."
    )
    commands = parser.add_subparsers(
        title="commands", dest="command", metavar="COMMAND", required=True
    )
    workspace.add_commands(commands)
    homework.add_commands(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a subcommand, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a Windows pipe cannot show every name
    parser = build_parser()
    given, others = parser.parse_known_args(arguments)
    if (
        "passed_on" in given
    ):  # `start` hands the options that it does not know to JupyterLab
        given.passed_on = others
    elif others:
        parser.error(f"unrecognised arguments: {' '.join(others)}")
    try:
        return given.run(given) or 0
    except (HomeworkError, OSError) as error:
        print(f"coursework: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\nInterrupted. Run the same command again to carry on.", file=sys.stderr)
        return _INTERRUPTED
