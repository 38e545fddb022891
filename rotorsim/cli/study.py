"""`rotorsim study`"""

from pathlib import Path
from typing import Annotated

from typer import Option

from rotorsim.cli import terminal
from rotorsim.cli.options import Json, Settings, Source, load_model
from rotorsim.errors import InputError, SolverError

_VARY = (
    'A key and its values: "damper.film.clearance=50, 80, 90 um", or a range such as '
    '"50 to 120 um step 10" or "50 to 120 um count 8". Several keys are crossed.'
)


def study(
    source: Source,
    vary: Annotated[list[str], Option(metavar="KEY=VALUES", help=_VARY)],
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="DIR", help="The folder. Default: results/MODEL-study"),
    ] = None,
    above: Annotated[
        str | None, Option(metavar="Q", help="Compare only the speeds from this one up.")
    ] = None,
    after: Annotated[
        str | None, Option(metavar="TIME", help="Compare only the runs from this time on.")
    ] = None,
    best: Annotated[
        str | None, Option(metavar="MEASURE", help="What decides. Default: amplitude.")
    ] = None,
    limit: Annotated[
        list[str] | None,
        Option(metavar="RULE", help='Such as "eccentricity < 0.8". May be repeated.'),
    ] = None,
    summaries_only: Annotated[
        bool, Option("--summaries-only", help="Keep no result files.")
    ] = False,
    report: Annotated[bool, Option(help="Write report.html into the folder.")] = True,
    workers: Annotated[int | None, Option(metavar="N", help="Default: one a core.")] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    ] = None,
    settings: Settings = None,
    force: Annotated[bool, Option("--force", help="Run finished cases afresh too.")] = False,
    json: Json = False,
) -> None:
    """Run a grid of variants of a model, and compare them."""
    pairs = [(key, values) for key, _, values in (text.partition("=") for text in vary)]
    for text, (key, values) in zip(vary, pairs, strict=True):
        if not key.strip() or not values.strip():
            raise InputError(
                f'"{text}" must be KEY=VALUES, as in "damper.film.clearance=50, 90 um"'
            )
    model = load_model(source, settings)
    output = output or Path("results", f"{Path(source).stem}-study")

    from rotorsim.studies import running

    found = running.study(
        model,
        pairs,
        output,
        above=above,
        after=after,
        best=best,
        limits=limit,
        summaries_only=summaries_only,
        report=report,
        workers=workers,
        scheduler=scheduler,
        force=force,
        progress=True,
    )
    chosen = found.best()
    if json:
        facts = {"output": str(found.folder), "best": chosen.number if chosen else None}
        terminal.say_json({**facts, "verdict": found.verdict, "cases": list(found.rows())})
    else:
        terminal.say(found)
    names = [path.name for path in found.written]
    terminal.tell(f"{' and '.join(names)} {'are' if report else 'is'} in {output}")
    if found.failed:
        raise SolverError(f"{len(found.failed)} of {len(found)} cases failed; {names[0]} says why")
