import io
from itertools import combinations

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

from rotorsim import plot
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


def test_saving_checks_the_format_and_spares_a_file(tmp_path):
    ax = plot.sketch(load("jeffcott"))
    plot.save(ax, tmp_path / "rotor.PDF")
    assert (tmp_path / "rotor.PDF").read_bytes().startswith(b"%PDF")
    for name, words in (("rotor.PDF", "exists"), ("rotor.txt", "must end in")):
        with pytest.raises(InputError, match=words):
            plot.save(ax, tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == ["rotor.PDF"]
