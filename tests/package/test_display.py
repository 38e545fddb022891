"""Results as text and as HTML."""

import numpy as np
import pytest
from signal_cases import X, made_result

import rotorsim as rs


def test_users_text_stays_text():
    name = "<img src=x> & $5"
    model = rs.load("jeffcott").replace({"name": name, "probe.<b>.at": "1 mm"})
    for page in (model._repr_html_(), rs.response(model, points=3)._repr_html_()):
        assert "&lt;b&gt;" in page and "<b>" not in page and "<img" not in page
    assert repr(model).startswith(f"{name}\n")


def test_a_model_without_a_shaft_shows_its_parts():
    bearing = rs.load("turbocharger").bearing["turbine_side"].model_copy(update={"housing": None})
    model = rs.Model(bearing={"spare": bearing}, oil=rs.load("turbocharger").oil)
    assert "bearing.spare  ball" in repr(model)


def test_a_spectrum_lists_its_lines_by_strength_and_no_side_lobes(tmp_path):
    def motion(_, angle):
        return 10 * np.exp(1j * angle) + 25 * np.exp(-0.5j * angle)

    result = made_result(tmp_path / "r.h5", [(0, 6000), (2, 6000)], motion)
    rows = [line.split() for line in repr(rs.spectrum(result, "disc")).splitlines()[2:-2]]
    assert [(row[1], row[3]) for row in rows] == [("Hz", "um")] * 2
    found = [(float(row[0]), float(row[2])) for row in rows]
    np.testing.assert_allclose(found, [(-50, 25), (100, 10)], rtol=0.01)


@pytest.mark.parametrize("analyse", [rs.waterfall, rs.track_order])
def test_a_sweep_shows_its_highest_point(analyse, tmp_path):
    def motion(time, angle):
        return 30 * np.exp(-((time - 1.7) ** 2) + 1j * angle)

    result = made_result(tmp_path / "r.h5", [(0, 6000), (4, 30000)], motion)
    (row,) = (r.split() for r in repr(analyse(result, X)).splitlines() if r.endswith("highest"))
    assert float(row[row.index("rpm") - 1]) == pytest.approx(16200, rel=0.01)
    assert float(row[row.index("um") - 1]) == pytest.approx(30, rel=0.01)


def test_a_still_signal_has_no_line(tmp_path):
    result = made_result(tmp_path / "r.h5", [(0, 6000), (1, 6000)], lambda time, _: 0j * time)
    assert "No line stands out." in repr(rs.spectrum(result, X))
