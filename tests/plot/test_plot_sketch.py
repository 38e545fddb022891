import io
from itertools import combinations

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

from rotorsim import plot
from rotorsim.cli.text_sketch import text_sketch
from rotorsim.errors import InputError
from rotorsim.input.examples import examples
from rotorsim.model.reading import load

CROWD = {f"probe._sensor $^{n}$$ <b>": {"at": f"{40 + n / 10} mm"} for n in range(25)}


def assert_labels_are_clear(ax):
    ax.figure.savefig(io.BytesIO(), format="raw")
    boxes = [text.get_window_extent() for text in ax.texts]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    assert all(ax.bbox.padded(2).contains(*corner) for box in boxes for corner in box.corners())
    assert not any(box.overlaps(part.get_window_extent()) for box in boxes for part in ax.patches)


@pytest.mark.parametrize("name", examples())
def test_every_part_has_a_clear_label(name):
    model = load(name)
    ax = plot.sketch(model)
    parts = (model.wheel, model.unbalance, model.probe, model.housing, model.elements)
    assert len(ax.texts) == sum(map(len, parts))
    assert_labels_are_clear(ax)


def test_a_crowd_of_odd_names_fits_small_axes():
    settings = matplotlib.rcParams.copy()
    ax = Figure(figsize=(8, 4)).add_subplot(1, 2, 2)
    assert plot.sketch(load("turbocharger", CROWD), ax=ax) is ax
    assert "_sensor $^3$$ <b>\nprobe" in [text.get_text() for text in ax.texts]
    assert_labels_are_clear(ax)
    assert dict.__eq__(matplotlib.rcParams, settings)


def test_a_solid_wheel_is_drawn_at_its_own_size():
    mass, radius, width = 2.0, 0.04, 0.03
    wheel = {
        "at": 0.02,
        "mass": mass,
        "polar_inertia": mass * radius**2 / 2,
        "diametral_inertia": mass * (3 * radius**2 + width**2) / 12,
    }
    ax = plot.sketch(load("turbocharger", {"wheel.disc": wheel}))
    outlines = [part.get_path().get_extents().extents for part in ax.patches]
    assert any(np.allclose(outline, (5, -40, 35, 40)) for outline in outlines)
    assert any(np.allclose(outline, (0, 0, 100, 5)) for outline in outlines)
    assert ax.get_aspect() == 1


NESTED = {
    "housing.casing": {"at": "50 mm", "mass": "4 kg", "diametral_inertia": 0.01},
    "damper.film.outer": "casing",
    "support.left": {"housing": "casing", "at": "25 mm", "stiffness": 1e7},
    "support.right": {"housing": "casing", "at": "80 mm", "stiffness": 1e7},
    "wheel.disc": {"at": "12 mm", "diameter": "30 mm", "width": "4 mm", "bore": "10 mm"},
    "bearing.seal": {"type": "linear", "at": "13 mm", "on": "disc", "kxy": 1e4},
    "probe.case": {"at": "70 mm", "housing": "casing", "angle": "45 deg"},
    "probe.gap": {"at": "92 mm", "relative_to": "casing"},
    "force.side": {"at": "95 mm", "direction": "y", "amount": "-20 N"},
    "force.shake": {"at": "60 mm", "housing": "casing", "direction": "x", "amount": 5, "order": 2},
}


def test_a_casing_surrounds_its_cartridge_and_a_disc_has_its_true_size():
    model = load("turbocharger", NESTED)
    ax = plot.sketch(model)
    assert_labels_are_clear(ax)
    polygons = [part.get_xy() for part in ax.patches if hasattr(part, "get_xy")]
    outlines = np.array([[*corners.min(axis=0), *corners.max(axis=0)] for corners in polygons])
    assert any(np.allclose(outline, (10, 5, 14, 15)) for outline in outlines)
    film = 1e3 * model.damper["film"].diameter / 2
    assert any(left < 25 and right > 80 and low > film for left, low, right, _ in outlines)
    assert "side\nforce along y" in [text.get_text() for text in ax.texts]
    for listing in (str(model), text_sketch(model)):
        for words in ("in casing", "on casing, at 45 deg", "relative to casing", "x at order 2"):
            assert words in listing


def test_saving_checks_the_format_and_spares_a_file(tmp_path):
    ax = plot.sketch(load("jeffcott"))
    plot.save(ax, tmp_path / "rotor.PDF")
    assert (tmp_path / "rotor.PDF").read_bytes().startswith(b"%PDF")
    for name, words in (("rotor.PDF", "exists"), ("rotor.txt", "must end in")):
        with pytest.raises(InputError, match=words):
            plot.save(ax, tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == ["rotor.PDF"]
