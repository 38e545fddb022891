"""Each measured figure beside its budget, as a Markdown table for docs/performance.md.

The exit status is 1 if a budget is missed or a benchmark fails.
"""

import argparse
import sys

import calls
import commands
import decisions
import large_inputs
import records
from measure import Figure, rounded, say, table

from rotorsim import RotorsimError

BENCHMARKS = {
    benchmark.__name__: benchmark
    for benchmark in (
        calls.runup,
        calls.tilt,
        calls.kinematics,
        calls.drive,
        commands.start_up,
        commands.long_run,
        large_inputs.long_log,
        large_inputs.many_bearings,
        commands.study,
        commands.large_study,
        calls.steady,
        decisions.tolerances,
        decisions.best_clearance,
        commands.report,
        records.long_record,
        commands.view,
        calls.spectra,
        calls.campbell,
        calls.rating,
        calls.hot_pads,
        calls.oil_films,
        calls.fed_rings,
        calls.heat,
        calls.air,
        calls.fuel_cell,
    )
}


def _missed(figure: Figure) -> bool:
    over = figure.most is not None and not figure.value <= figure.most
    return over or (figure.least is not None and not figure.value >= figure.least)


def _row(benchmark: str, figure: Figure) -> list[str]:
    limits = {"at most": figure.most, "at least": figure.least}
    budget = "".join(f"{words} {limit:g}" for words, limit in limits.items() if limit is not None)
    budget += ": **missed**" if _missed(figure) else ""
    return [benchmark, figure.name, f"{rounded(figure.value, 3)} {figure.unit}".strip(), budget]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    choice = ", ".join(BENCHMARKS)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{choice}; by default all")
    names = parser.parse_args().names or list(BENCHMARKS)
    if unknown := [name for name in names if name not in BENCHMARKS]:
        parser.error(f"no benchmark is called {unknown[0]}; choose from {choice}")
    rows, missed = [], False
    for name in names:
        try:
            for index, figure in enumerate(BENCHMARKS[name]()):
                rows.append(_row("" if index else f"`{name}`", figure))
                say("  ".join(rows[-1]))
                missed |= _missed(figure)
        except (SystemExit, RotorsimError) as error:  # the other figures took minutes: keep them
            say(f"{name} failed: {error}")
            rows.append([f"`{name}`", "**failed**", "", ""])
            missed = True
    print(table(["benchmark", "figure", "measured", "budget"], rows))
    sys.exit(missed)


if __name__ == "__main__":
    main()
