"""How a run's cost grows with modes, balls and duration."""

from pathlib import Path

import charts
from measure import rounded, table
from trials import squeezed, timed_run

import rotorsim as rs
from rotorsim.machine.system import System
from rotorsim.machine.warm_run import running_machine

_SOLVERS = ("lsoda", "native")
_MODES, _BALLS, _MULTIPLES = (4, 8, 16), (11, 22, 44, 88), (1, 3, 10, 30)


def section(duration: float, figures: Path) -> str:
    series = {
        "modes a plane": {n: squeezed(duration, {"shaft.modes": n}) for n in _MODES},
        "balls a bearing": {n: _with_balls(squeezed(duration), n) for n in _BALLS},
        "duration (s)": {n * duration: squeezed(n * duration) for n in _MULTIPLES},
    }
    rows, curves = [], {}
    for name, models in series.items():
        curves[name] = {solver: {} for solver in _SOLVERS}
        for value, model in models.items():
            row = [name, f"{value:g}", System(running_machine(model), model.spin).size]
            for solver in _SOLVERS:
                seconds, result = timed_run(model, solver)
                curves[name][solver][value] = seconds
                row += [f"{rounded(seconds)} s", rounded(result.attributes["steps"])]
            rows.append(row)
    charts.growth(curves, figures / "performance-growth.png")
    header = ["varied", "value", "states"]
    header += [column for solver in _SOLVERS for column in (solver, "its steps")]
    return (
        "### Growth of cost\n\n"
        f"The reference run-up at the default tolerance, in {duration:g} s unless that is varied:"
        f"\n\n{table(header, rows)}\n\n"
        '<img src="performance-growth.png" width="800" alt="CPU time by modes, balls and duration">'
    )


def _with_balls(model: rs.Model, count: int) -> rs.Model:
    """The balls shrink to fill the same share of the pitch circle."""
    changes = {}
    for name, bearing in model.bearing.items():
        changes[f"bearing.{name}.balls"] = count
        changes[f"bearing.{name}.ball_diameter"] = bearing.ball_diameter * bearing.balls / count
    return model.replace(changes)
