"""One pad's film against closed forms, series and its own conservation."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_bvp

from rotorsim.tribology.oil import pad_tables
from rotorsim.tribology.oil.pad_film import PadFilm
from rotorsim.tribology.oil.pad_shape import PadShape

# A strip far wider than long, on a ring so narrow that the speed is even.
WIDTH, LENGTH = 2e-3, 1e-6
SECTOR = (6 / 11, math.radians(50))


def strip(profile, split, depth=0.0, softness=0.0, crowned=False, length=LENGTH, fineness=40):
    """The film, and its figures for a unit of length, width and speed."""
    film = PadFilm(PadShape(profile, 1 - WIDTH, length, split, crowned), fineness)
    figures = film.solve(depth)
    for step in (0.5, 1.0) if softness else ():
        figures = film.solve(depth, step * softness / length)
    radius = 1 - WIDTH / 2
    return film, figures._replace(
        load=figures.load / (WIDTH * length**2 * radius**3),
        damping=figures.damping / (WIDTH * length**3 * radius**3),
        torque=figures.torque / (WIDTH * length * radius**3),
        inflow=figures.inflow / (WIDTH * radius),
    )


def slider_load(k):
    return 6 / k**2 * (math.log(1 + k) - 2 * k / (2 + k))


@pytest.mark.parametrize("k", [0.3, 1.189, 4.0])
def test_plane_slider(k):
    figures = strip("taper-land", 1.0, k)[1]
    assert figures.load == pytest.approx(slider_load(k), rel=2e-3)
    assert figures.torque == pytest.approx(4 / k * math.log(1 + k) - 6 / (2 + k), rel=1e-3)
    assert figures.inflow == pytest.approx((1 + k) / (2 + k), rel=1e-3)
    assert figures.damping == pytest.approx(2 * slider_load(k) / k, rel=2e-3)


def test_rayleighs_optimum_step():
    depth, pocket = math.sqrt(3) / 2, 2.549 / 3.549
    best = strip("step", pocket, depth)[1].load
    assert best == pytest.approx(0.20627, rel=2e-3)
    for other in [(pocket, 0.75), (pocket, 1.0), (0.68, depth), (0.76, depth)]:
        assert strip("step", *other)[1].load < best


@pytest.mark.parametrize("k", [0.6, 1.2, 3.0])
def test_a_flat_pad_tilts_until_its_centre_of_pressure_is_on_the_pivot(k):
    n = 1 + k
    centre = (n * (n + 2) * math.log(n) - k * (5 * n + 1) / 2) / (
        (n * n - 1) * math.log(n) - 2 * k * k
    )
    film, figures = strip("tilting", centre)
    assert film.tilt / figures.thinnest == pytest.approx(k, rel=4e-3)
    assert figures.load * figures.thinnest**2 == pytest.approx(slider_load(k), rel=3e-3)


def test_a_crowned_pad_meets_reynolds_condition():
    """Against the same pad integrated along the strip, with p = dp/dx = 0 where the film ends."""
    from scipy.optimize import fsolve

    crown = 2.0

    def pressure(tilt, end):
        x = np.linspace(0, end, 4001)
        h = 1 + tilt * (0.5 - x) + 4 * crown * (0.5 - x) ** 2
        slope = 6 * (h - h[-1]) / h**3
        return x, np.append(0, np.cumsum(slope[1:] + slope[:-1])) * x[1] / 2

    def misfit(unknowns):
        x, p = pressure(*unknowns)
        return p[-1], p @ (x - 0.5) / p.sum()

    tilt, end = fsolve(misfit, (2.0, 0.85))
    x, p = pressure(tilt, end)
    film, figures = strip("tilting", 0.5, crown, crowned=True, fineness=24)
    assert end < 0.95
    assert film.tilt == pytest.approx(tilt, rel=0.01)
    assert figures.load == pytest.approx(p.sum() * x[1], rel=0.01)


def test_a_soft_slider_matches_its_differential_equation():
    softness = 2.0

    def slopes(x, y, flow):
        h = 2 - x + softness * y[0]
        return np.array([6 * (h - flow[0]) / h**3, y[0]])

    x = np.linspace(0, 1, 50)
    exact = solve_bvp(slopes, lambda a, b, _: [a[0], b[0], a[1]], x, np.zeros((2, 50)), [1.3])
    load = strip("taper-land", 1.0, 1.0, softness, fineness=20)[1].load
    assert load == pytest.approx(exact.y[1, -1], rel=3e-3)
    assert load < 0.8 * slider_load(1.0)


def test_squeeze_of_a_square_plate():
    series = sum(
        1 / (m * n) ** 2 / (m * m + n * n) for m in range(1, 99, 2) for n in range(1, 99, 2)
    )
    figures = strip("taper-land", 1.0, 1e-6, length=WIDTH / (1 - WIDTH / 2))[1]
    assert figures.damping == pytest.approx(768 / math.pi**6 * series, rel=2e-3)


@pytest.mark.parametrize("profile", ["taper-land", "step", "tilting"])
def test_the_grid_converges_at_second_order(profile):
    shape = PadShape(profile, *SECTOR, 0.65)
    coarse, middle, fine = (PadFilm(shape, n).solve(1.3).load for n in (6, 12, 24))
    assert math.log2((coarse - middle) / (middle - fine)) == pytest.approx(2, abs=0.15)


@pytest.mark.parametrize(
    "shape",
    [
        PadShape("taper-land", 0.2, math.radians(110), 0.5),
        PadShape("taper-land", 0.9, math.radians(80), 0.9),
        PadShape("step", 0.4, math.radians(12), 0.7),
    ],
)
def test_tables_match_a_finer_grid_between_their_rows(shape):
    table = pad_tables.pad_table(shape, False).values
    gaps = np.linspace(pad_tables.THIN, pad_tables.THICK, pad_tables.ROWS)
    for row in (13, 25, 34):
        direct = PadFilm(shape, 36).solve(math.exp(-gaps[row]))
        assert np.exp(table[row, 0, :4]) == pytest.approx(direct[:4], rel=3e-3)
