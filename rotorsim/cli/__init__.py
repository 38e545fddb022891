"""The command line: thin commands over the Python API.

To add a command, write a function in a module of its own and list it in `COMMANDS`. Import the
rest of rotorsim inside the function, so that `--help` stays quick.
"""

import atexit
import gc
import sys
from collections.abc import Sequence
from pkgutil import resolve_name
from typing import Annotated

import typer

from rotorsim.cli import terminal
from rotorsim.cli.failures import guarded
from rotorsim.startup import shorten_imports
from rotorsim.version import __version__

#: Each command's module and function.
COMMANDS = {
    "example": "example:example",
    "check": "check:check",
    "run": "run:run",
    "static": "static:static",
    "modes": "linear:modes",
    "campbell": "linear:campbell",
    "map": "linear:critical_speed_map",
    "response": "linear:response",
    "transmissibility": "linear:transmissibility",
    "steady": "steady:steady",
    "waterfall": "figures:waterfall",
    "plot": "figures:plot",
    "report": "report:report",
    "view": "view:view",
    "study": "study:study",
    "optimize": "optimize:optimize",
    "fit": "fit:fit",
    "rate": "rate:rate",
    "cooler": "cooler:cooler",
    "heat": "heat:heat",
    "import": "exchange:import_file",
    "export": "exchange:export",
}


def _print_version(wanted: bool) -> None:
    if wanted:
        terminal.say(f"rotorsim {__version__}")
        raise typer.Exit


def _rotorsim(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version and exit.", callback=_print_version),
    ] = False,
) -> None:
    """Turbocharger rotors in time: flexible shafts, ball bearings and squeeze films.

    Start with: rotorsim run turbocharger --figure results/turbocharger.png
    """


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    if arguments is None:  # the process is ours
        # Imports make a great many lasting objects, which are not worth searching for cycles.
        gc.set_threshold(500_000)
        atexit.register(gc.freeze)
        shorten_imports()
    # Plain help loads faster than rich's, and never reads what the user typed as markup.
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_rotorsim)
    asked = (sys.argv[1:] if arguments is None else arguments)[:1]
    for name in COMMANDS.keys() & asked or COMMANDS:  # building them all takes a while
        app.command(name)(guarded(resolve_name(f"rotorsim.cli.{COMMANDS[name]}")))
    try:
        with terminal.prepared():
            typer.main.get_command(app).main(arguments, prog_name="rotorsim")
    except SystemExit as end:
        return int(end.code or 0)
    return 0
