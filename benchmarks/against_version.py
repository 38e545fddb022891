"""This checkout's run times over those of another, such as the last release.

    git worktree add ../earlier COMMIT
    python benchmarks/against_version.py ../earlier

Both run the other's bundled models, each with its own default laws.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path

from measure import rounded, table

_HERE = Path(__file__).resolve().parents[1]
_MODELS = ("turbocharger", "turbocharger_floating_ring", "jeffcott")
_TURNS = 5
_TIMED = """
import sys, time
import rotorsim as rs
changes = dict(each.split("=") for each in sys.argv[3:])
model = rs.load(sys.argv[1], {"run.solver": sys.argv[2], **changes})
rs.simulate(model.replace({"run.duration": "1 ms"}))
began = time.process_time()
rs.simulate(model)
print(time.process_time() - began)
"""


def seconds(checkout: Path, model: Path, solver: str, *settings: str) -> float:
    command = [sys.executable, "-c", _TIMED, str(model), solver, *settings]
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    return float(subprocess.check_output(command, cwd=checkout, env=environment))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("checkout", type=Path)
    parser.add_argument("models", nargs="*", default=_MODELS)
    parser.add_argument("--set", action="append", default=[], help="KEY=VALUE, for this one alone")
    options = parser.parse_args()
    other, rows = options.checkout.resolve(), []
    for name in options.models:
        for solver in ("lsoda", "native"):
            case = other / "models" / f"{name}.toml", solver
            # In turns, so that a change in the computer's load meets both.
            turns = [
                (seconds(other, *case), seconds(_HERE, *case, *options.set)) for _ in range(_TURNS)
            ]
            then, now = map(min, zip(*turns, strict=True))
            times = (f"{rounded(each, 3)} s" for each in (then, now))
            rows.append([f"`{name}`", solver, *times, f"{now / then:.2f}"])
    print(table(["model", "solver", "the other", "this one", "ratio"], rows))


if __name__ == "__main__":
    main()
