import json
from pathlib import Path

import numpy as np
import pytest
from damper_cases import TEXTBOOK

import rotorsim as rs

FIGURES = Path(__file__).parents[1] / "data" / "runup"


@pytest.mark.parametrize(
    ("name", "shaft"), [("turbocharger", "beam"), ("turbocharger_rigid", "rigid")]
)
def test_the_run_up_matches_a_separate_program(name, shaft):
    result = rs.simulate(rs.load("turbocharger", {**TEXTBOOK, "shaft.model": shaft}))
    figures = json.loads((FIGURES / f"{name}.json").read_text())
    for path, expected in figures.items():
        parts = np.array_split(result[path], 10)[1:]
        found = [p.std() if path.endswith("x") else np.sqrt(np.mean(p**2)) for p in parts]
        assert found == pytest.approx(expected, rel=0.02), path
    nose = max(figures["probe/compressor_nose/x"][2:]) * np.sqrt(2)
    peak = result.summary(above="40000 rpm")["probe/compressor_nose/amplitude"]
    assert peak.value == pytest.approx(nose, rel=0.05)
    assert result.attributes["evaluations"] < 800_000
