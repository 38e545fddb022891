"""The figures that docs/worked-studies.md quotes for its chosen clearance."""

import re
from pathlib import Path

import pytest

import rotorsim as rs

PAGE = (Path(__file__).parents[2] / "docs" / "worked-studies.md").read_text("utf-8")


def rows(name):
    found = re.findall(rf"^\| {name} \|(.*)\|$", PAGE, re.M)
    return [[float(cell) for cell in row.split("|")] for row in found]


def test_the_page_quotes_its_best_run_and_the_rub_at_its_start():
    best = float(re.search(r"vibrates least with \*\*(\d+) um", PAGE)[1])
    column, amplitudes = rows("clearance, um")[0].index(best), rows("nose amplitude, um")[0]
    assert amplitudes[column] == min(amplitudes)
    changes = {"damper.film.clearance": f"{best} um", "run.solver": "native"}
    result = rs.simulate(rs.load("turbocharger", changes))
    running, whole = result.summary(above="20000 rpm"), result.summary()
    amplitude = 1e6 * running["probe/compressor_nose/amplitude"].value
    assert amplitude == pytest.approx(amplitudes[column], abs=0.15)
    found = [summary["damper/film/eccentricity"].value for summary in (running, whole)]
    assert found == pytest.approx([row[column] for row in rows("damper eccentricity")], abs=0.01)
    assert any("on its wall" in str(warning) for warning in whole.warnings)
