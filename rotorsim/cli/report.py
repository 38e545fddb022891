"""`rotorsim report`"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from rotorsim.cli import terminal
from rotorsim.cli.options import Force, Json


def report(
    results: Annotated[
        list[Path], Argument(metavar="R.h5...", help="Results. Several are compared to the first.")
    ],
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="R.html", help="The page. Default: beside the result."),
    ] = None,
    force: Force = False,
    json: Json = False,
) -> None:
    """Write one self-contained HTML page about a result, or compare several."""
    from rotorsim.pages.run_report import write_report

    output = (
        output or results[0].parent / f"{'comparison' if results[1:] else results[0].stem}.html"
    )
    runs = write_report(results, output, force)
    if json:
        about = [{"result": str(run.result.path)} | run.summary.to_dict() for run in runs]
        terminal.say_json({"output": str(output.expanduser().absolute()), "runs": about})
    for run in runs:
        if not json:
            terminal.say(f"{run.label}: {run.headline}")
        terminal.warn(filter(None, (*run.summary.warnings, run.instability)))
    terminal.tell(f"Wrote {output}")
